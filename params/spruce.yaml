# Written by `make species` from fitting/traits.yaml. Do not edit it here.
# [fitted] To class 1 of the yield tables of Albert et al. (2021), and open-grown crowns (Hasenauer
#   1997). On average it misses top_height_m -2% (at worst -4%), total_volume_m3_ha +0% (at worst
#   +1%), open-grown crown width -4% (at worst -6%).
# [IPCC 2003] Good Practice Guidance for LULUCF, table 3A.1.9-1. Basic density, or a mean of kin.
# [3-PG] Published parameters of the 3-PG model, as gathered by Trotsiuk et al. for r3PG. The median
#   of the species' sets, but for extinction the greatest, since theirs counts the gaps between
#   crowns.
# [ForestGALES] Forest Research's package fgr. For anchorage, the middle of its free-draining soils.
# [GLOPNET] Wright et al. (2004). The median of the genus, and for a sun leaf's mass its upper
#   quartile. Birch has no record of respiration there, and takes that of poplar, another pioneer.
# [BAAD] Falster et al. (2015). Sapwood at the crown's base, or else at breast height, in the
#   species or in its nearest kin there.
# [needle sets] About 3 in Scots pine (European Journal of Forest Research 125:397), and 6 in
#   spruce.
# [typical] A typical value, not checked against a source.
# [habit] A stated trait of its look or habit.
description: 'Norway spruce (Picea abies), a dense spire'
extend: shared

wood:
  density_kg_m3: 400              # [IPCC 2003]
  strength_pa: 3.6e+7             # [ForestGALES]
  stiffness_pa: 6.3e+9            # [ForestGALES]

mechanics:
  anchorage_n_m_kg: 137           # [ForestGALES]

leaves:
  mass_per_area_kg_m2: 0.285      # [GLOPNET]
  lifespan_yr: 6                  # [needle sets]
  drag_coefficient: 0.09          # [typical]
  shade_share: 0.3                # [typical]
  extinction: 0.64                # [3-PG]
  sapwood_m2_per_kg: 0.0014       # [BAAD]

income:
  capacity_umol_m2_s: 9           # [typical]
  leaf_respiration: 0.07          # [typical]
  dry_soil_share: 0.4             # [typical]
  home_c: 8.5                     # [typical]
  active_days_yr: 133             # [fitted]

seeds:
  mass_kg: 7e-06                  # [typical]

branching:
  flow_power: 0.411               # [fitted]
  old_control: 8                  # [habit]
  control_m: 30                   # [habit]
  buds_per_node: 3                # [habit]
  dormant_buds_per_m: 0           # [habit]
  angle_deg: 72                   # [habit]
  resting_deg: 92                 # [habit]
  noise: 0.2                      # [habit]
  shoot_m_yr: 1.82                # [fitted]
  reach_m: 47.9                   # [fitted]
  juvenile_m: 8.5                 # [fitted]

shedding:
  self_pruning_per_m: 0           # [habit]

thickening:
  stress_pa_per_m: 9.19e+8        # [fitted]

look: {foliage: needles, needle_shape: brush, leaf_length_m: 0.14, needle_length_m: 0.018, leaf_colour: '#36582d',
  spring_colour: '#477033', droop: 0.2, twig_habit: curtains, twig_length_m: 0.6, twig_colour: '#54452f',
  bark_pattern: scaly, bark_colour: '#6f5242', old_bark_colour: '#6d5f56', old_bark_diameter_m: 0.35,
  old_bark_height: 0.4, contrast: 0.8, flare: 0.45, dead_branch_yr: 45}
