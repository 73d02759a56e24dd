# Written by `make species` from fitting/traits.yaml. Do not edit it here.
# [fitted] To the mean of pine and spruce in class 1 of the yield tables of Albert et al. (2021),
#   and open-grown crowns (Hasenauer 1997). On average it misses top_height_m +0% (at worst -1%),
#   total_volume_m3_ha +0% (at worst +2%), open-grown crown width -3% (at worst -4%).
# [habit] A stated trait of its look or habit.
description: 'A generic evergreen conifer, with one straight leader'
extend: shared

wood:
  density_kg_m3: 410              # [the mean of pine and spruce]
  strength_pa: 4.07e+7            # [the mean of pine and spruce]
  stiffness_pa: 6.78e+9           # [the mean of pine and spruce]

mechanics:
  anchorage_n_m_kg: 144           # [the mean of pine and spruce]

leaves:
  mass_per_area_kg_m2: 0.291      # [the mean of pine and spruce]
  lifespan_yr: 4.24               # [the mean of pine and spruce]
  drag_coefficient: 0.09          # [the mean of pine and spruce]
  shade_share: 0.424              # [the mean of pine and spruce]
  extinction: 0.62                # [the mean of pine and spruce]
  sapwood_m2_per_kg: 0.00167      # [the mean of pine and spruce]

income:
  capacity_umol_m2_s: 9.77        # [the mean of pine and spruce]
  leaf_respiration: 0.112         # [the mean of pine and spruce]
  dry_soil_share: 0.316           # [the mean of pine and spruce]
  home_c: 8.5                     # [the mean of pine and spruce]
  active_days_yr: 145             # [fitted]

seeds:
  mass_kg: 6.48e-06               # [the mean of pine and spruce]

branching:
  flow_power: 0.381               # [fitted]
  old_control: 6                  # [habit]
  control_m: 30                   # [habit]
  buds_per_node: 3                # [habit]
  dormant_buds_per_m: 0           # [habit]
  angle_deg: 68                   # [habit]
  resting_deg: 88                 # [habit]
  noise: 0.22                     # [habit]
  shoot_m_yr: 1.41                # [fitted]
  reach_m: 45.4                   # [fitted]
  juvenile_m: 5.2                 # [fitted]

shedding:
  self_pruning_per_m: 0           # [habit]

thickening:
  stress_pa_per_m: 8.5e+8         # [fitted]

look: {foliage: needles, needle_shape: comb, leaf_length_m: 0.18, needle_length_m: 0.024, leaf_colour: '#35633a',
  spring_colour: '#477a3c', twig_habit: level, bark_pattern: scaly, bark_colour: '#66503f', contrast: 0.8,
  flare: 0.35, dead_branch_yr: 45}
