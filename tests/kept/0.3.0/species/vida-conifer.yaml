# Every number is from Hammond (2011), In the Garden of Vida, Cornell University, appendix F.
# Keys that are left out have their defaults, which docs/reference.md lists.
description: Vida's generic conifer; species B of the patch experiments
nameSpecies: Generic Gymnosperm
makeSeeds: true
densityStem: 764.30                    # Density of wood, for buckling alone (kg/m3)
densityLeaf: 923.43                    # Density of leaf tissue (kg/m3)
densitySeed: 479.0                     # Density of a seed (kg/m3)
youngsModulusStem: 7.3263158           # Stiffness of wood (GPa)
photoConstant: 0.58408                 # Yearly mass fixed per lit area, by 1 kg of leaves (kg/m2)
photoExponent: -0.45767                # Its exponent, on leaf mass
speciesConstant1: 0.72400752           # Stem mass made from 1 kg fixed (kg)
speciesExponent1: 1.04357385           # Its exponent
speciesConstant2: 0.29023803           # A young tree's leaf mass at 1 kg of stem (kg)
speciesExponent2: 0.97153097           # Its exponent
speciesConstant3: 0.38547077           # A mature tree's leaf mass at 1 kg of stem (kg)
speciesExponent3: 0.7092191            # Its exponent
speciesConstant20: 0.03034632          # Diameter at 1 kg of stem (m)
speciesExponent20: 0.4030135           # Its exponent
speciesConstant7: 80.2588695           # A young tree's height at 1 m of diameter (m)
speciesExponent7: 0.92930453           # Its exponent
heightStemMax: 30.112785               # A mature tree's height at 1 m of diameter; no cap (m)
speciesConstant8: 8.4941704            # Its slope on the natural logarithm of diameter (m)
reproductionConstant: 0.08543487       # Seed crop from 1 kg fixed (kg)
reproductionExponent: 1.09777536       # Its exponent
massSeedMax: 0.085                     # Mass of a ripe seed: a whole cone or fruit (kg)
fractionSeedMassToPlant: 0.000317647   # Share of a seed's mass that becomes seedling
# For pictures alone: hue, saturation and brightness.
colourLeaf: [175, 0.55, 0.75]
colourStem: [30, 0.4, 0.75]
