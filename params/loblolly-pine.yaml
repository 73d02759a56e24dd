# Written by `make species` from fitting/traits.yaml. Do not edit it here.
# [fitted] To heights (Kung 1986) and stands (McCarthy et al. 2010), and open-grown crowns
#   (Hasenauer 1997). On average it misses top_height_m -0% (at worst -3%), wood_t_ha +3% (at worst
#   +12%), open-grown crown width -3% (at worst -4%).
# [3-PG] Published parameters of the 3-PG model, as gathered by Trotsiuk et al. for r3PG. The median
#   of the species' sets, but for extinction the greatest, since theirs counts the gaps between
#   crowns.
# [GLOPNET] Wright et al. (2004). The median of the genus, and for a sun leaf's mass its upper
#   quartile. Birch has no record of respiration there, and takes that of poplar, another pioneer.
# [BAAD] Falster et al. (2015). Sapwood at the crown's base, or else at breast height, in the
#   species or in its nearest kin there.
# [typical] A typical value, not checked against a source.
# [habit] A stated trait of its look or habit.
description: 'Loblolly pine (Pinus taeda), in plantations'
extend: shared

wood:
  density_kg_m3: 480              # [3-PG]
  strength_pa: 4.6e+7             # [typical]
  stiffness_pa: 9.0e+9            # [typical]

mechanics:
  anchorage_n_m_kg: 150           # [typical]

leaves:
  mass_per_area_kg_m2: 0.203      # [3-PG]
  lifespan_yr: 2                  # [typical]
  drag_coefficient: 0.09          # [typical]
  shade_share: 0.6                # [typical]
  extinction: 0.69                # [3-PG]
  sapwood_m2_per_kg: 0.0017       # [BAAD]

income:
  capacity_umol_m2_s: 10.6        # [GLOPNET]
  leaf_respiration: 0.18          # [GLOPNET]
  dry_soil_share: 0.25            # [typical]
  home_c: 16                      # [typical]
  active_days_yr: 266             # [fitted]

seeds:
  mass_kg: 2.5e-05                # [typical]

branching:
  flow_power: 0.371               # [fitted]
  old_control: 0.35               # [habit]
  control_m: 6                    # [habit]
  buds_per_node: 3                # [habit]
  dormant_buds_per_m: 0           # [habit]
  angle_deg: 62                   # [habit]
  resting_deg: 78                 # [habit]
  noise: 0.3                      # [habit]
  flushes_per_yr: 2               # [habit]
  shoot_m_yr: 3.93                # [fitted]
  reach_m: 28.3                   # [fitted]
  juvenile_m: 7.96                # [fitted]

shedding:
  self_pruning_per_m: 0.06        # [habit]

thickening:
  stress_pa_per_m: 7.41e+8        # [fitted]

look: {foliage: needles, needle_shape: plumes, leaf_length_m: 0.32, needle_length_m: 0.19, leaf_colour: '#5f8738',
  droop: 0.0, twig_habit: upturned, twig_length_m: 0.45, twig_colour: '#5f503f', bark_pattern: plated,
  bark_colour: '#5f5249', old_bark_colour: '#80604e', old_bark_diameter_m: 0.25, old_bark_height: 0.8,
  contrast: 1, flare: 0.25, dead_branch_yr: 7}
