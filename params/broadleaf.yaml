# Written by `make species` from fitting/traits.yaml. Do not edit it here.
# [fitted] To the mean of oak and beech in class 1 of the yield tables of Albert et al. (2021), and
#   open-grown crowns (Hasenauer 1997). On average it misses top_height_m +1% (at worst +2%),
#   total_volume_m3_ha +3% (at worst +4%), open-grown crown width +19% (at worst +29%).
# [habit] A stated trait of its look or habit.
description: 'A generic deciduous broadleaf, with a rounded crown'
extend: shared

wood:
  density_kg_m3: 580              # [the mean of oak and beech]
  strength_pa: 6.19e+7            # [the mean of oak and beech]
  stiffness_pa: 9.02e+9           # [the mean of oak and beech]

mechanics:
  anchorage_n_m_kg: 215           # [the mean of oak and beech]

leaves:
  mass_per_area_kg_m2: 0.084      # [the mean of oak and beech]
  lifespan_yr: 1                  # [the mean of oak and beech]
  drag_coefficient: 0.045         # [the mean of oak and beech]
  shade_share: 0.173              # [the mean of oak and beech]
  extinction: 0.625               # [the mean of oak and beech]
  sapwood_m2_per_kg: 0.00319      # [the mean of oak and beech]

income:
  capacity_umol_m2_s: 11.8        # [the mean of oak and beech]
  leaf_respiration: 0.07          # [the mean of oak and beech]
  dry_soil_share: 0.274           # [the mean of oak and beech]
  home_c: 8.5                     # [the mean of oak and beech]
  active_days_yr: 120             # [fitted]

seeds:
  mass_kg: 0.000742               # [the mean of oak and beech]

branching:
  flow_power: 0.324               # [fitted]
  old_control: 0.5                # [habit]
  control_m: 4                    # [habit]
  buds_per_node: 1                # [habit]
  dormant_buds_per_m: 8           # [habit]
  angle_deg: 48                   # [habit]
  resting_deg: 62                 # [habit]
  noise: 0.5                      # [habit]
  shoot_m_yr: 0.93                # [fitted]
  reach_m: 57.2                   # [fitted]
  juvenile_m: 3.55                # [fitted]

shedding:
  self_pruning_per_m: 0.01        # [habit]

thickening:
  stress_pa_per_m: 3.22e+9        # [fitted]

look: {leaf_length_m: 0.09, spring_colour: '#8fbc42', autumn_colour: '#cf9a30', droop: 0.25, twig_habit: crooked,
  bark_colour: '#6b5d4e', contrast: 0.8, dead_branch_yr: 6}
