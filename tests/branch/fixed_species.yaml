# A broadleaf with the default rules, for tests that a refit of the shipped species must not move.

segment:
  length_m: 0.28
  diameter_m: 0.006

wood:
  density_kg_m3: 580
  water_share: 0.42
  strength_pa: 5.7e+7
  stiffness_pa: 8.5e+9
  pliant_m: 0.02
  upkeep_kg_m2: 0.04
  upkeep_kg_m3: 0.704

leaves:
  rule: tips
  area_m2: 0.0661
  mass_per_area_kg_m2: 0.0783
  water_share: 0.6
  drag_coefficient: 0.06
  lifespan_yr: 1
  segments: 4

photosynthesis:
  efficiency_kg_mj: 0.000542
  absorbed_share: 0.583

roots:
  share: 0.25
  kept_share: 0.36

reserve:
  seed_kg: 0.02
  income_share: 0.2

mechanics:
  rule: field
  shelter_per_lai: 0.3
  streamlining: 0.7
  sway_rad: 0.06
  anchorage_n_m_kg: 210

thickening:
  rule: all_left
  stress_pa_per_m: 3.0e+10
  sapwood_m2_per_m2_yr: 4e-06
  least_ring_m_yr: 6e-05
  butt_stress: 9

bending:
  rule: elastic
  reaction_strain: 0.001

shedding:
  rule: shade
  least_share: 0.2
  autonomy_kg: 0.125
  least_light: 0.0704

branching:
  rule: dominance
  shoot_m_yr: 0.886
  half_light_mj_m2: 800
  reach_m: 46.3
  juvenile_m: 0.489
  lateral_vigour: 0.513
  release: 0.75
  least_vigour: 0.05
  lateral_resistance: 1.54
  fork_chance: 0.02
  buds_per_node: 1
  bud_break_per_yr: 1.5
  angle_deg: 60
  resting_deg: 70
  settling_per_m: 0.5
  noise: 0.9
  leader_noise: 0.22
  vigour_spread: 0.2
  spreading: 0.415
  crowded_shade: 0.32
  stunting_m_s: 9.5
  flushes_per_yr: 1

direction:
  rule: wind_and_light
  wind_set_per_m: 0.35
  stem_share: 0.1
  toward_light_per_m: 0
