# The rules of Echt-Wilson and Zuo, "A Detailed Computational Model of Tree Growth". The paper gives
# no values; these are the ones that its authors ran, except where another source is named.
# It needs the scale and the light of the scene `classic`.
description: The published rules, for repeating the paper. A 5 m bush in 60 years

segment:
  length_m: 0.1
  diameter_m: 0.01            # of a new segment

wood:
  density_kg_m3: 369          # dry: 900 fresh, less its water
  water_share: 0.59
  strength_pa: 5.0e+7         # for storms, which the paper lacks; typical of green hardwood, unchecked
  pliant_m: 0                 # any segment can break
  upkeep_kg_m2: 0             # wood costs nothing once it is built
  upkeep_kg_m3: 0

leaves:
  rule: young
  oldest_yr: 1                # a segment bears leaves at ages 0 and 1
  area_m2: 0.0032             # per leafy segment
  mass_per_area_kg_m2: 0.6    # 0.00192 kg dry a leaf
  water_share: 0.8            # 0.0096 kg fresh
  drag_coefficient: 0.5
  lifespan_yr: 1

photosynthesis:
  efficiency_kg_mj: 0.0015    # after Monteith (1977)
  absorbed_share: 0.8

roots:
  share: 0.4
  kept_share: 1               # roots never turn over

reserve:                      # there is none: what a year leaves unspent is lost
  seed_kg: 0
  income_share: 0

mechanics:
  rule: summed                # the stresses of gravity and wind add, whatever the wind's direction
  shelter_per_lai: 0

thickening:
  rule: explicit              # diameter += stress / stress_pa_per_m
  stress_pa_per_m: 9.5e+8

shedding:
  rule: thickening            # a branch goes when its thickening costs more than it earns

branching:
  rule: scatter
  children: 4
  young_noise: 0.1            # edge of the cube of noise that is added to a unit direction
  young_until_yr: 10
  noise: 0.5

look:                         # for pictures and meshes alone
  leaf_length_m: 0.09
  leaf_colour: "#5d9137"
  bark_colour: "#6f5a45"
