# Written by `make species` from fitting/traits.yaml. Do not edit it here.
# [fitted] To class 4 of a Hungarian yield table (Sopron), and open-grown crowns (Hasenauer 1997).
#   On average it misses top_height_m +0% (at worst +2%), total_volume_m3_ha -2% (at worst -23%),
#   open-grown crown width +2% (at worst +4%).
# [3-PG] Published parameters of the 3-PG model, as gathered by Trotsiuk et al. for r3PG. The median
#   of the species' sets, but for extinction the greatest, since theirs counts the gaps between
#   crowns.
# [GLOPNET] Wright et al. (2004). The median of the genus, and for a sun leaf's mass its upper
#   quartile. Birch has no record of respiration there, and takes that of poplar, another pioneer.
# [BAAD] Falster et al. (2015). Sapwood at the crown's base, or else at breast height, in the
#   species or in its nearest kin there.
# [typical] A typical value, not checked against a source.
# [habit] A stated trait of its look or habit.
description: 'Euramerican poplar (Populus x canadensis), in plantations'
extend: shared

wood:
  density_kg_m3: 355              # [3-PG]
  strength_pa: 3.6e+7             # [typical]
  stiffness_pa: 7.0e+9            # [typical]

mechanics:
  anchorage_n_m_kg: 170           # [typical]

leaves:
  mass_per_area_kg_m2: 0.091      # [GLOPNET]
  lifespan_yr: 1                  # [GLOPNET]
  drag_coefficient: 0.045         # [typical]
  shade_share: 0.6                # [typical]
  extinction: 0.78                # [3-PG]
  sapwood_m2_per_kg: 0.0034       # [BAAD]

income:
  capacity_umol_m2_s: 13.7        # [GLOPNET]
  leaf_respiration: 0.12          # [GLOPNET]
  dry_soil_share: 0.4             # [typical]
  home_c: 10.5                    # [typical]
  active_days_yr: 125             # [fitted]

seeds:
  mass_kg: 6e-07                  # [typical]

branching:
  flow_power: 0.346               # [fitted]
  old_control: 0.7                # [habit]
  control_m: 10                   # [habit]
  buds_per_node: 1                # [habit]
  dormant_buds_per_m: 20          # [habit]
  angle_deg: 48                   # [habit]
  resting_deg: 52                 # [habit]
  noise: 0.4                      # [habit]
  flushes_per_yr: 3               # [habit]
  shoot_m_yr: 4.25                # [fitted]
  reach_m: 32.6                   # [fitted]
  juvenile_m: 2.02                # [fitted]

shedding:
  self_pruning_per_m: 0.02        # [habit]

thickening:
  stress_pa_per_m: 5.0e+8         # [fitted]

look: {leaf_shape: heart, leaf_length_m: 0.1, leaf_colour: '#5f9444', spring_colour: '#a5a444', autumn_colour: '#d6c13f',
  droop: 0.1, twig_habit: ascending, twig_length_m: 0.7, twig_colour: '#7d7254', bark_pattern: furrowed,
  bark_colour: '#a3a58f', old_bark_colour: '#6d675c', old_bark_diameter_m: 0.25, old_bark_height: 0.45,
  contrast: 0.8, flare: 0.3, dead_branch_yr: 4}
