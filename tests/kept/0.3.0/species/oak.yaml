# Written by `make species` from fitting/traits.yaml. Do not edit it here.
# [fitted] To class 1 of the yield tables of Albert et al. (2021), and open-grown crowns (Hasenauer
#   1997). On average it misses top_height_m -0% (at worst -2%), total_volume_m3_ha +1% (at worst
#   +2%), open-grown crown width +37% (at worst +44%).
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
description: 'Oak (Quercus robur and petraea), broad and crooked'
extend: shared

wood:
  density_kg_m3: 580              # [IPCC 2003]
  strength_pa: 5.9e+7             # [ForestGALES]
  stiffness_pa: 8.3e+9            # [ForestGALES]

mechanics:
  anchorage_n_m_kg: 215           # [ForestGALES]

leaves:
  mass_per_area_kg_m2: 0.098      # [GLOPNET]
  lifespan_yr: 1                  # [GLOPNET]
  drag_coefficient: 0.045         # [typical]
  shade_share: 0.3                # [typical]
  extinction: 0.62                # [3-PG]
  sapwood_m2_per_kg: 0.003        # [BAAD]

income:
  capacity_umol_m2_s: 12.6        # [GLOPNET]
  leaf_respiration: 0.07          # [GLOPNET]
  dry_soil_share: 0.25            # [typical]
  home_c: 8.5                     # [typical]
  active_days_yr: 109             # [fitted]

seeds:
  mass_kg: 0.0025                 # [typical]

branching:
  flow_power: 0.421               # [fitted]
  old_control: 0.4                # [habit]
  control_m: 3.2                  # [habit]
  buds_per_node: 1                # [habit]
  dormant_buds_per_m: 15          # [habit]
  angle_deg: 58                   # [habit]
  resting_deg: 65                 # [habit]
  noise: 0.9                      # [habit]
  shoot_m_yr: 0.756               # [fitted]
  reach_m: 59.8                   # [fitted]
  juvenile_m: 1.23                # [fitted]

shedding:
  self_pruning_per_m: 0.01        # [habit]

thickening:
  stress_pa_per_m: 5.53e+9        # [fitted]

look: {leaf_shape: lobed, leaf_length_m: 0.11, leaf_colour: '#4a7229', spring_colour: '#93a838', autumn_colour: '#a9772f',
  droop: 0.0, twig_habit: crooked, twig_length_m: 0.45, twig_colour: '#5b4d3e', bark_pattern: furrowed,
  bark_colour: '#767063', old_bark_colour: '#5e5446', old_bark_diameter_m: 0.15, old_bark_height: 2, contrast: 1,
  flare: 0.5, dead_branch_yr: 8}
