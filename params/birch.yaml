# Written by `make species` from fitting/traits.yaml. Do not edit it here.
# [fitted] To the middle class of a Romanian yield table (Giurgiu and Draghiciu), and open-grown
#   crowns (Hasenauer 1997). On average it misses top_height_m -0% (at worst -2%),
#   total_volume_m3_ha +2% (at worst +4%), open-grown crown width -4% (at worst -7%).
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
description: 'Silver birch (Betula pendula), a slender pioneer'
extend: shared

wood:
  density_kg_m3: 510              # [IPCC 2003]
  strength_pa: 6.3e+7             # [ForestGALES]
  stiffness_pa: 9.9e+9            # [ForestGALES]

mechanics:
  anchorage_n_m_kg: 140           # [ForestGALES]

leaves:
  mass_per_area_kg_m2: 0.074      # [GLOPNET]
  lifespan_yr: 1                  # [GLOPNET]
  drag_coefficient: 0.045         # [typical]
  shade_share: 0.6                # [typical]
  extinction: 0.59                # [3-PG]
  sapwood_m2_per_kg: 0.0034       # [BAAD]

income:
  capacity_umol_m2_s: 9.1         # [GLOPNET]
  leaf_respiration: 0.12          # [GLOPNET]
  dry_soil_share: 0.4             # [typical]
  home_c: 8.5                     # [typical]
  active_days_yr: 118             # [fitted]

seeds:
  mass_kg: 2e-07                  # [typical]

branching:
  flow_power: 0.352               # [fitted]
  old_control: 0.7                # [habit]
  control_m: 9                    # [habit]
  buds_per_node: 1                # [habit]
  dormant_buds_per_m: 12          # [habit]
  angle_deg: 40                   # [habit]
  resting_deg: 55                 # [habit]
  noise: 0.35                     # [habit]
  shoot_m_yr: 1.74                # [fitted]
  reach_m: 32.7                   # [fitted]
  juvenile_m: 2.28                # [fitted]

shedding:
  self_pruning_per_m: 0.01        # [habit]

thickening:
  stress_pa_per_m: 1.32e+9        # [fitted]

look: {leaf_shape: triangular, leaf_length_m: 0.055, leaf_colour: '#7aa23e', spring_colour: '#a6cc52',
  autumn_colour: '#e3bd32', droop: 0.6, twig_habit: weeping, twig_length_m: 1.4, twig_colour: '#523532',
  twig_diameter_m: 0.024, bark_pattern: papery, bark_colour: '#d0cec6', old_bark_colour: '#37322e', old_bark_diameter_m: 0.3,
  old_bark_height: 0.06, contrast: 1, flare: 0.25, dead_branch_yr: 7}
