# Written by `make species` from fitting/traits.yaml. Do not edit it here.
# [fitted] To class 1 of the yield tables of Albert et al. (2021), and open-grown crowns (Hasenauer
#   1997). On average it misses top_height_m -1% (at worst -1%), total_volume_m3_ha +1% (at worst
#   +3%), open-grown crown width -2% (at worst -5%).
# [IPCC 2003] Good Practice Guidance for LULUCF, table 3A.1.9-1. Basic density, or a mean of kin.
# [3-PG] Published parameters of the 3-PG model, as gathered by Trotsiuk et al. for r3PG. The median
#   of the species' sets, but for extinction the greatest, since theirs counts the gaps between
#   crowns.
# [ForestGALES] Forest Research's package fgr. For anchorage, the middle of its free-draining soils.
# [GLOPNET] Wright et al. (2004). The median of the genus, and for a sun leaf's mass its upper
#   quartile. Birch has no record of respiration there, and takes that of poplar, another pioneer.
# [BAAD] Falster et al. (2015). Sapwood at the crown's base, or else at breast height, in the
#   species or in its nearest kin there.
# [typical] A typical value, not checked against a source.
# [habit] A stated trait of its look or habit.
description: 'European beech (Fagus sylvatica), which bears deep shade'
extend: shared

wood:
  density_kg_m3: 580              # [IPCC 2003]
  strength_pa: 6.5e+7             # [ForestGALES]
  stiffness_pa: 9.8e+9            # [ForestGALES]

mechanics:
  anchorage_n_m_kg: 215           # [ForestGALES]

leaves:
  mass_per_area_kg_m2: 0.072      # [GLOPNET]
  lifespan_yr: 1                  # [GLOPNET]
  drag_coefficient: 0.045         # [typical]
  shade_share: 0.1                # [typical]
  extinction: 0.63                # [3-PG]
  sapwood_m2_per_kg: 0.0034       # [BAAD]

income:
  capacity_umol_m2_s: 11          # [typical]
  leaf_respiration: 0.07          # [typical]
  dry_soil_share: 0.3             # [typical]
  home_c: 8.5                     # [typical]
  active_days_yr: 130             # [fitted]

seeds:
  mass_kg: 0.00022                # [typical]

branching:
  flow_power: 0.283               # [fitted]
  old_control: 0.4                # [habit]
  control_m: 7                    # [habit]
  buds_per_node: 1                # [habit]
  dormant_buds_per_m: 2           # [habit]
  angle_deg: 40                   # [habit]
  resting_deg: 65                 # [habit]
  noise: 0.35                     # [habit]
  shoot_m_yr: 1.4                 # [fitted]
  reach_m: 50.9                   # [fitted]
  juvenile_m: 8.32                # [fitted]

shedding:
  self_pruning_per_m: 0           # [habit]

thickening:
  stress_pa_per_m: 2.18e+9        # [fitted]

look: {leaf_shape: elliptic, leaf_length_m: 0.08, leaf_colour: '#548c2c', spring_colour: '#92c63e', autumn_colour: '#c8752a',
  droop: 0.0, twig_habit: level, twig_length_m: 0.8, twig_colour: '#5f463a', twig_diameter_m: 0.015, bark_pattern: smooth,
  bark_colour: '#8f908c', contrast: 0.6, flare: 0.55, dead_branch_yr: 6}
