# Written by `make species` from fitting/traits.yaml. Do not edit it here.
# [fitted] To class 1 of the yield tables of Albert et al. (2021), and open-grown crowns (Hasenauer
#   1997). On average it misses top_height_m +0% (at worst +1%), total_volume_m3_ha +1% (at worst
#   +5%), open-grown crown width +4% (at worst +7%).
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
description: 'Scots pine (Pinus sylvestris), light-crowned and flat-topped with age'
extend: shared

wood:
  density_kg_m3: 420              # [IPCC 2003]
  strength_pa: 4.6e+7             # [ForestGALES]
  stiffness_pa: 7.3e+9            # [ForestGALES]

mechanics:
  anchorage_n_m_kg: 152           # [ForestGALES]

leaves:
  mass_per_area_kg_m2: 0.297      # [GLOPNET]
  lifespan_yr: 3                  # [needle sets]
  drag_coefficient: 0.09          # [typical]
  shade_share: 0.6                # [typical]
  extinction: 0.6                 # [3-PG]
  sapwood_m2_per_kg: 0.002        # [BAAD]

income:
  capacity_umol_m2_s: 10.6        # [GLOPNET]
  leaf_respiration: 0.18          # [GLOPNET]
  dry_soil_share: 0.25            # [typical]
  home_c: 8.5                     # [typical]
  active_days_yr: 179             # [fitted]

seeds:
  mass_kg: 6e-06                  # [typical]

branching:
  flow_power: 0.323               # [fitted]
  old_control: 0.4                # [habit]
  control_m: 6                    # [habit]
  buds_per_node: 3                # [habit]
  dormant_buds_per_m: 0           # [habit]
  angle_deg: 62                   # [habit]
  resting_deg: 80                 # [habit]
  noise: 0.4                      # [habit]
  shoot_m_yr: 1.13                # [fitted]
  reach_m: 42.3                   # [fitted]
  juvenile_m: 2.77                # [fitted]

shedding:
  self_pruning_per_m: 0.06        # [habit]

thickening:
  stress_pa_per_m: 6.75e+8        # [fitted]

look: {foliage: needles, needle_shape: tufts, leaf_length_m: 0.16, needle_length_m: 0.055, leaf_colour: '#4a6e52',
  droop: 0.0, twig_habit: upturned, twig_length_m: 0.4, twig_colour: '#574d40', twig_diameter_m: 0.025,
  bark_pattern: plated, bark_colour: '#b87a4c', old_bark_colour: '#66574e', old_bark_diameter_m: 0.07,
  old_bark_height: 0.35, contrast: 0.7, flare: 0.25, dead_branch_yr: 20}
