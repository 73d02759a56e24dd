# What the species of `make species` share. Each says `extend: shared`, and adds its own traits.
#
# [design]         was chosen while the rules were designed, with the `look` data of
#                  fitting/split.yaml in view. It is the same for every species, and no fit moves it.
# [towers]         was fitted to the evapotranspiration at Hyytiälä, Sorø and Tharandt, taken to be
#                  a quarter more than was measured. Leaves have from 2.35 to 4.45 (Lin et al. 2015).
# [typical]        is a typical value, not checked against a source.
# [0.2.0]          is as in that release.

segment:
  length_m: 0.4                   # [design]
  diameter_m: 0.005               # [typical]

wood:
  water_share: 0.47               # [typical]
  pliant_m: 0.02                  # [0.2.0]
  upkeep_kg_m2: 0.04              # [typical]

leaves:
  rule: sprays
  area_m2: 0.18                   # [design]
  water_share: 0.6                # [typical]
  sapwood_renewed_per_yr: 0.015   # [typical] sapwood lasts some 65 years
  thickest_twig_m: 0.025          # [design]
  bare_shade_share: 0.25          # [typical]
  bare_season_share: 0.2          # [towers] Tharandt's spruce, from November to April

income:
  rule: sun_and_shade
  quantum_yield: 0.06             # [typical]
  root_respiration: 0.15          # [typical]
  building_respiration: 0.2       # [typical]
  height_loss: 0.5                # [design]
  stomatal_slope: 3.2             # [towers]

budget:
  rule: sapwood
  respired_per_yr: 0.02           # [typical]
  twigs_kg_m2_yr: 0.03            # [typical]
  fine_roots_kg_m2_yr: 0.07       # [typical]
  dieback_per_yr: 0.3             # [typical]
  root_starch_per_yr: 0.15        # [typical]

roots:
  share: 0.1                      # [typical] coarse roots hold about a fifth of the dry mass
  kept_share: 0.8                 # [typical]

reserve:
  seed_kg: 0.02                   # [0.2.0]
  income_share: 0.2               # [0.2.0]

seeds:
  income_share: 0.05              # [typical] of the net income, over mast years and others
  grown_share: 0.25               # [typical]

death:
  rule: slow_growth
  most_per_yr: 0.4                # [design]
  safe_kg_m2_yr: 0.4              # [design]
  rot_m2_yr: 15000                # [typical] a forest beech of 1 m and 150 years: 1.5% a year

mechanics:
  rule: field
  shelter_per_lai: 0.15           # [design] it slows the wind in a closed stand as in 0.2.0
  streamlining: 0.7               # [0.2.0]
  sway_rad: 0.06                  # [0.2.0]

thickening:
  rule: pipes_and_stress
  safe_stress_share: 0.6          # [design]
  safe_buckling_share: 0.7        # [design]
  least_ring_m_yr: 3.0e-4         # [design]
  butt_stress: 6                  # [design] it gives the butts of felled spruces (Kublin et al. 2013)

bending:
  rule: elastic
  reaction_strain: 0.002          # [typical]

shedding:
  rule: carbon_balance
  least_return: 0.15              # [design]

branching:
  rule: flow
  young_control: 8                # [design]
  half_light: 0.35                # [design]
  vigour_spread: 0.22             # [design]
  crowded_m2_m3: 0.5              # [design]
  stunting_m_s: 10                # [0.2.0]
  level_vigour: 0.3               # [0.2.0]
  settling_per_m: 0.5             # [0.2.0]
  leader_noise_share: 0.2         # [design]

direction:
  rule: wind_and_light
  wind_set_per_m: 0.25            # [0.2.0] the mean of its species
  stem_share: 0.1                 # [0.2.0]
  toward_light_per_m: 0
