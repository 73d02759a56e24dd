# Written by `make species` from fitting/traits.yaml. Do not edit it here.
# [fitted] To class 1 of the yield tables of Albert et al. (2021), and open-grown crowns (Hasenauer
#   1997). On average it misses top_height_m -1% (at worst -4%), total_volume_m3_ha -0% (at worst
#   -2%), open-grown crown width +1% (at worst +7%).
# [3-PG] Published parameters of the 3-PG model, as gathered by Trotsiuk et al. for r3PG. The median
#   of the species' sets, but for extinction the greatest, since theirs counts the gaps between
#   crowns.
# [GLOPNET] Wright et al. (2004). The median of the genus, and for a sun leaf's mass its upper
#   quartile. Birch has no record of respiration there, and takes that of poplar, another pioneer.
# [BAAD] Falster et al. (2015). Sapwood at the crown's base, or else at breast height, in the
#   species or in its nearest kin there.
# [typical] A typical value, not checked against a source.
# [habit] A stated trait of its look or habit.
description: 'Douglas fir (Pseudotsuga menziesii), tall and fast'
extend: shared

wood:
  density_kg_m3: 440              # [3-PG]
  strength_pa: 4.5e+7             # [typical]
  stiffness_pa: 1.0e+10           # [typical]

mechanics:
  anchorage_n_m_kg: 140           # [typical]

leaves:
  mass_per_area_kg_m2: 0.2        # [3-PG]
  lifespan_yr: 5.4                # [GLOPNET]
  drag_coefficient: 0.09          # [typical]
  shade_share: 0.45               # [typical]
  extinction: 0.62                # [3-PG]
  sapwood_m2_per_kg: 0.00074      # [BAAD]

income:
  capacity_umol_m2_s: 9           # [typical]
  leaf_respiration: 0.07          # [typical]
  dry_soil_share: 0.3             # [typical]
  home_c: 8.5                     # [typical]
  active_days_yr: 160             # [fitted]

seeds:
  mass_kg: 1.1e-05                # [typical]

branching:
  flow_power: 0.449               # [fitted]
  old_control: 4                  # [habit]
  control_m: 35                   # [habit]
  buds_per_node: 3                # [habit]
  dormant_buds_per_m: 0           # [habit]
  angle_deg: 66                   # [habit]
  resting_deg: 88                 # [habit]
  noise: 0.2                      # [habit]
  shoot_m_yr: 2.36                # [fitted]
  reach_m: 58                     # [fitted]
  juvenile_m: 7.91                # [fitted]

shedding:
  self_pruning_per_m: 0           # [habit]

thickening:
  stress_pa_per_m: 1.68e+9        # [fitted]

look: {foliage: needles, needle_shape: comb, leaf_length_m: 0.17, needle_length_m: 0.028, leaf_colour: '#3b6e4a',
  spring_colour: '#4f8646', droop: 0.1, twig_habit: drooping, twig_length_m: 0.65, twig_colour: '#574c3c',
  bark_pattern: furrowed, bark_colour: '#77766c', old_bark_colour: '#705442', old_bark_diameter_m: 0.22,
  old_bark_height: 0.7, contrast: 1, flare: 0.35, dead_branch_yr: 45}
