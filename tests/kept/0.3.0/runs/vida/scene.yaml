description: ""
model: vida
years: 22
seed: 0
snapshot_every: 10
plot: {width_m: 15.0, depth_m: 12.0, wrap: false}
population_limit: 20000000
world: {lightIntensity: 1.0, gravity: 9.81, maxSeedsPerPlant: 1, allowRandomDeath: true, randomDeathPlant: 0.0075,
  randomDeathSeed: 0.0075, allowSlowGrowthDeath: true, randomSlowGrowth: 0.05, ignoreGermDeathAtStart: true,
  allowOverlaps: false, allowOffWorld: false, allowEulerGreenhillViolations: false}
regions:
- {name: bog, shape: circle, size_m: 4.0, lightIntensity: 0.6}
planting:
- species: vida-angiosperm
  year: 0
  random: {count: 8}
- species: vida-conifer
  year: 0
  hex: {count: 6}
events:
- year: 2
  species:
    name: vida-conifer
    set: {photoConstant: 0.9}
- year: 3
  killzone: {shape: square, size_m: 5.0, target: all, species: all}
- year: 21
  garden: {lightIntensity: 0.9}
species:
  vida-angiosperm:
    description: Vida's generic angiosperm
    nameSpecies: Generic Angiosperm
    densityStem: 995.76
    densityLeaf: 500.0
    densitySeed: 497.88
    youngsModulusStem: 9.6543478
    heightLeafMax: 0.000296
    leafIsHemisphere: true
    photoConstant: 1.5056
    photoExponent: -0.44834
    canopyTransmittance: 0.02
    canopyTransmittanceImpactsConversion: false
    fractionMinimumSurvival: 0.2
    speciesConstant1: 0.86366077
    speciesExponent1: 1.02212979
    speciesConstant2: 0.11637722
    speciesExponent2: 0.88193255
    speciesConstant3: 0.08536206
    speciesExponent3: 0.77192318
    startMakingSeedsAge: 100
    speciesConstant20: 0.02649732
    speciesExponent20: 0.38252183
    speciesConstant7: 160.81198
    speciesExponent7: 1.0964662
    speciesConstant6: 0.0
    heightStemMax: 31.464273
    speciesConstant8: 7.7053399
    numYearsGrowthMemory: 2
    randomSlowGrowth: 0.0
    makeSeeds: true
    reproductionConstant: 0.00700713
    reproductionExponent: 1.7088611
    fractionCarbonToSeeds: 1.0
    fractionSelfishness: 0.5
    massSeedMax: 0.008
    locSeedFormation: [1.0, 0.0]
    seedDispersalMethod: [4.0, 45.0, 5.0]
    delayInGermination: 0
    fractionFailGerminate: 0.0
    fractMassSeedMaxToGerm: 0.8
    fractionSeedMassToPlant: 0.003375
    fractionCarbonToStem: 0.99
    colourLeaf: [85.0, 0.7, 1.0]
    colourStem: [30.0, 0.4, 0.75]
  vida-conifer:
    description: Vida's generic conifer; species B of the patch experiments
    nameSpecies: Generic Gymnosperm
    densityStem: 764.3
    densityLeaf: 923.43
    densitySeed: 479.0
    youngsModulusStem: 7.3263158
    heightLeafMax: 0.000296
    leafIsHemisphere: true
    photoConstant: 0.58408
    photoExponent: -0.45767
    canopyTransmittance: 0.02
    canopyTransmittanceImpactsConversion: false
    fractionMinimumSurvival: 0.2
    speciesConstant1: 0.72400752
    speciesExponent1: 1.04357385
    speciesConstant2: 0.29023803
    speciesExponent2: 0.97153097
    speciesConstant3: 0.38547077
    speciesExponent3: 0.7092191
    startMakingSeedsAge: 100
    speciesConstant20: 0.03034632
    speciesExponent20: 0.4030135
    speciesConstant7: 80.2588695
    speciesExponent7: 0.92930453
    speciesConstant6: 0.0
    heightStemMax: 30.112785
    speciesConstant8: 8.4941704
    numYearsGrowthMemory: 2
    randomSlowGrowth: 0.0
    makeSeeds: true
    reproductionConstant: 0.08543487
    reproductionExponent: 1.09777536
    fractionCarbonToSeeds: 1.0
    fractionSelfishness: 0.5
    massSeedMax: 0.085
    locSeedFormation: [1.0, 0.0]
    seedDispersalMethod: [4.0, 45.0, 5.0]
    delayInGermination: 0
    fractionFailGerminate: 0.0
    fractMassSeedMaxToGerm: 0.8
    fractionSeedMassToPlant: 0.000317647
    fractionCarbonToStem: 0.99
    colourLeaf: [175.0, 0.55, 0.75]
    colourStem: [30.0, 0.4, 0.75]
