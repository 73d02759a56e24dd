# Written by `make species` from fitting/traits.yaml. Do not edit it here.
# [fitted] To Brazilian inventory plots (the R package forestmangr), and open-grown crowns
#   (Hasenauer 1997). On average it misses top_height_m -2% (at worst -5%), basal_area_m2_ha -3% (at
#   worst -12%), volume_m3_ha +8% (at worst +17%), open-grown crown width +9% (at worst +16%).
# [Meier] The Wood Database, by Eric Meier. The basic density of Eucalyptus grandis.
# [3-PG] Published parameters of the 3-PG model, as gathered by Trotsiuk et al. for r3PG. The median
#   of the species' sets, but for extinction the greatest, since theirs counts the gaps between
#   crowns.
# [BAAD] Falster et al. (2015). Sapwood at the crown's base, or else at breast height, in the
#   species or in its nearest kin there.
# [typical] A typical value, not checked against a source.
# [habit] A stated trait of its look or habit.
description: 'Eucalyptus grandis and urophylla, in tropical plantations'
extend: shared

wood:
  density_kg_m3: 480              # [Meier]
  strength_pa: 5.5e+7             # [typical]
  stiffness_pa: 1.25e+10          # [typical]

mechanics:
  anchorage_n_m_kg: 210           # [typical]

leaves:
  mass_per_area_kg_m2: 0.132      # [3-PG]
  lifespan_yr: 1.2                # [3-PG]
  drag_coefficient: 0.045         # [typical]
  shade_share: 0.6                # [typical]
  extinction: 0.5                 # [3-PG]
  sapwood_m2_per_kg: 0.0011       # [BAAD]

income:
  capacity_umol_m2_s: 18          # [typical]
  leaf_respiration: 0.07          # [typical]
  dry_soil_share: 0.3             # [typical]
  home_c: 22                      # [typical]
  active_days_yr: 250             # [fitted]

seeds:
  mass_kg: 1.5e-06                # [typical]

branching:
  flow_power: 0.433               # [fitted]
  old_control: 0.35               # [habit]
  control_m: 8                    # [habit]
  buds_per_node: 1                # [habit]
  dormant_buds_per_m: 15          # [habit]
  angle_deg: 50                   # [habit]
  resting_deg: 60                 # [habit]
  noise: 0.3                      # [habit]
  flushes_per_yr: 8               # [habit]
  shoot_m_yr: 16.6                # [fitted]
  reach_m: 35.2                   # [fitted]
  juvenile_m: 0.0503              # [fitted]

shedding:
  self_pruning_per_m: 0.06        # [habit]

thickening:
  stress_pa_per_m: 5.37e+8        # [fitted]

look: {leaf_shape: lanceolate, leaf_length_m: 0.17, leaf_colour: '#6b886c', droop: 0.85, twig_habit: weeping,
  twig_length_m: 0.5, twig_colour: '#7d6650', twig_diameter_m: 0.012, bark_pattern: peeling, bark_colour: '#cfc6b2',
  old_bark_colour: '#80664e', old_bark_diameter_m: 0.2, old_bark_height: 0.06, contrast: 1, flare: 0.25,
  dead_branch_yr: 2}
