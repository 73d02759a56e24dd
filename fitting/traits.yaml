# Each species' own numbers, but for the six that are fitted. A value comes with its source.
# The fit starts from the habit's `flow_power`.
# `broadleaf` and `conifer` take the means of their kin, and their own habit.
sources:
  IPCC 2003: Good Practice Guidance for LULUCF, table 3A.1.9-1. Basic density, or a mean of kin.
  Meier: The Wood Database, by Eric Meier. The basic density of Eucalyptus grandis.
  3-PG: >-
    Published parameters of the 3-PG model, as gathered by Trotsiuk et al. for r3PG. The median of
    the species' sets, but for extinction the greatest, since theirs counts the gaps between crowns.
  ForestGALES: Forest Research's package fgr. For anchorage, the middle of its free-draining soils.
  GLOPNET: >-
    Wright et al. (2004). The median of the genus, and for a sun leaf's mass its upper quartile.
    Birch has no record of respiration there, and takes that of poplar, another pioneer.
  BAAD: >-
    Falster et al. (2015). Sapwood at the crown's base, or else at breast height, in the species or
    in its nearest kin there.
  needle sets: About 3 in Scots pine (European Journal of Forest Research 125:397), and 6 in spruce.
  typical: A typical value, not checked against a source.
  habit: A stated trait of its look or habit.

species:
  oak:
    wood.density_kg_m3: [580, IPCC 2003]
    wood.strength_pa: [5.9e+7, ForestGALES]
    wood.stiffness_pa: [8.3e+9, ForestGALES]
    mechanics.anchorage_n_m_kg: [215, ForestGALES]
    leaves.mass_per_area_kg_m2: [0.098, GLOPNET]
    leaves.lifespan_yr: [1, GLOPNET]
    leaves.drag_coefficient: [0.045, typical]
    leaves.shade_share: [0.3, typical]
    leaves.extinction: [0.62, 3-PG]
    leaves.sapwood_m2_per_kg: [0.003, BAAD]
    income.capacity_umol_m2_s: [12.6, GLOPNET]
    income.leaf_respiration: [0.07, GLOPNET]
    income.dry_soil_share: [0.25, typical]
    income.home_c: [8.5, typical]
    seeds.mass_kg: [2.5e-03, typical]
    habit: {flow_power: 0.25, old_control: 0.4, control_m: 3.2, buds_per_node: 1, dormant_buds_per_m: 15, angle_deg: 58, resting_deg: 65, noise: 0.9, shedding.self_pruning_per_m: 0.01}
  beech:
    wood.density_kg_m3: [580, IPCC 2003]
    wood.strength_pa: [6.5e+7, ForestGALES]
    wood.stiffness_pa: [9.8e+9, ForestGALES]
    mechanics.anchorage_n_m_kg: [215, ForestGALES]
    leaves.mass_per_area_kg_m2: [0.072, GLOPNET]
    leaves.lifespan_yr: [1, GLOPNET]
    leaves.drag_coefficient: [0.045, typical]
    leaves.shade_share: [0.1, typical]
    leaves.extinction: [0.63, 3-PG]
    leaves.sapwood_m2_per_kg: [0.0034, BAAD]
    income.capacity_umol_m2_s: [11, typical]
    income.leaf_respiration: [0.07, typical]
    income.dry_soil_share: [0.3, typical]
    income.home_c: [8.5, typical]
    seeds.mass_kg: [2.2e-04, typical]
    habit: {flow_power: 0.22, old_control: 0.4, control_m: 7, buds_per_node: 1, dormant_buds_per_m: 2, angle_deg: 40, resting_deg: 65, noise: 0.35, shedding.self_pruning_per_m: 0}
  birch:
    wood.density_kg_m3: [510, IPCC 2003]
    wood.strength_pa: [6.3e+7, ForestGALES]
    wood.stiffness_pa: [9.9e+9, ForestGALES]
    mechanics.anchorage_n_m_kg: [140, ForestGALES]
    leaves.mass_per_area_kg_m2: [0.074, GLOPNET]
    leaves.lifespan_yr: [1, GLOPNET]
    leaves.drag_coefficient: [0.045, typical]
    leaves.shade_share: [0.6, typical]
    leaves.extinction: [0.59, 3-PG]
    leaves.sapwood_m2_per_kg: [0.0034, BAAD]
    income.capacity_umol_m2_s: [9.1, GLOPNET]
    income.leaf_respiration: [0.12, GLOPNET]
    income.dry_soil_share: [0.4, typical]
    income.home_c: [8.5, typical]
    seeds.mass_kg: [2.0e-07, typical]
    habit: {flow_power: 0.3, old_control: 0.7, control_m: 9, buds_per_node: 1, dormant_buds_per_m: 12, angle_deg: 40, resting_deg: 55, noise: 0.35, shedding.self_pruning_per_m: 0.01}
  poplar:
    wood.density_kg_m3: [355, 3-PG]
    wood.strength_pa: [3.6e+7, typical]
    wood.stiffness_pa: [7.0e+9, typical]
    mechanics.anchorage_n_m_kg: [170, typical]
    leaves.mass_per_area_kg_m2: [0.091, GLOPNET]
    leaves.lifespan_yr: [1, GLOPNET]
    leaves.drag_coefficient: [0.045, typical]
    leaves.shade_share: [0.6, typical]
    leaves.extinction: [0.78, 3-PG]
    leaves.sapwood_m2_per_kg: [0.0034, BAAD]
    income.capacity_umol_m2_s: [13.7, GLOPNET]
    income.leaf_respiration: [0.12, GLOPNET]
    income.dry_soil_share: [0.4, typical]
    income.home_c: [10.5, typical]
    seeds.mass_kg: [6.0e-07, typical]
    habit: {flow_power: 0.3, old_control: 0.7, control_m: 10, buds_per_node: 1, dormant_buds_per_m: 20, angle_deg: 48, resting_deg: 52, noise: 0.4, flushes_per_yr: 3, shedding.self_pruning_per_m: 0.02}
  eucalyptus:
    wood.density_kg_m3: [480, Meier]
    wood.strength_pa: [5.5e+7, typical]
    wood.stiffness_pa: [1.25e+10, typical]
    mechanics.anchorage_n_m_kg: [210, typical]
    leaves.mass_per_area_kg_m2: [0.132, 3-PG]
    leaves.lifespan_yr: [1.2, 3-PG]
    leaves.drag_coefficient: [0.045, typical]
    leaves.shade_share: [0.6, typical]
    leaves.extinction: [0.5, 3-PG]
    leaves.sapwood_m2_per_kg: [0.0011, BAAD]
    income.capacity_umol_m2_s: [18, typical]
    income.leaf_respiration: [0.07, typical]
    income.dry_soil_share: [0.3, typical]
    income.home_c: [22, typical]
    seeds.mass_kg: [1.5e-06, typical]
    habit: {flow_power: 0.35, old_control: 0.35, control_m: 8, buds_per_node: 1, dormant_buds_per_m: 15, angle_deg: 50, resting_deg: 60, noise: 0.3, flushes_per_yr: 8, shedding.self_pruning_per_m: 0.06}
  pine:
    wood.density_kg_m3: [420, IPCC 2003]
    wood.strength_pa: [4.6e+7, ForestGALES]
    wood.stiffness_pa: [7.3e+9, ForestGALES]
    mechanics.anchorage_n_m_kg: [152, ForestGALES]
    leaves.mass_per_area_kg_m2: [0.297, GLOPNET]
    leaves.lifespan_yr: [3, needle sets]
    leaves.drag_coefficient: [0.09, typical]
    leaves.shade_share: [0.6, typical]
    leaves.extinction: [0.6, 3-PG]
    leaves.sapwood_m2_per_kg: [0.002, BAAD]
    income.capacity_umol_m2_s: [10.6, GLOPNET]
    income.leaf_respiration: [0.18, GLOPNET]
    income.dry_soil_share: [0.25, typical]
    income.home_c: [8.5, typical]
    seeds.mass_kg: [6.0e-06, typical]
    habit: {flow_power: 0.3, old_control: 0.4, control_m: 6, buds_per_node: 3, dormant_buds_per_m: 0, angle_deg: 62, resting_deg: 80, noise: 0.4, shedding.self_pruning_per_m: 0.06}
  loblolly-pine:
    wood.density_kg_m3: [480, 3-PG]
    wood.strength_pa: [4.6e+7, typical]
    wood.stiffness_pa: [9.0e+9, typical]
    mechanics.anchorage_n_m_kg: [150, typical]
    leaves.mass_per_area_kg_m2: [0.203, 3-PG]
    leaves.lifespan_yr: [2, typical]
    leaves.drag_coefficient: [0.09, typical]
    leaves.shade_share: [0.6, typical]
    leaves.extinction: [0.69, 3-PG]
    leaves.sapwood_m2_per_kg: [0.0017, BAAD]
    income.capacity_umol_m2_s: [10.6, GLOPNET]
    income.leaf_respiration: [0.18, GLOPNET]
    income.dry_soil_share: [0.25, typical]
    income.home_c: [16, typical]
    seeds.mass_kg: [2.5e-05, typical]
    habit: {flow_power: 0.33, old_control: 0.35, control_m: 6, buds_per_node: 3, dormant_buds_per_m: 0, angle_deg: 62, resting_deg: 78, noise: 0.3, flushes_per_yr: 2, shedding.self_pruning_per_m: 0.06}
  spruce:
    wood.density_kg_m3: [400, IPCC 2003]
    wood.strength_pa: [3.6e+7, ForestGALES]
    wood.stiffness_pa: [6.3e+9, ForestGALES]
    mechanics.anchorage_n_m_kg: [137, ForestGALES]
    leaves.mass_per_area_kg_m2: [0.285, GLOPNET]
    leaves.lifespan_yr: [6, needle sets]
    leaves.drag_coefficient: [0.09, typical]
    leaves.shade_share: [0.3, typical]
    leaves.extinction: [0.64, 3-PG]
    leaves.sapwood_m2_per_kg: [0.0014, BAAD]
    income.capacity_umol_m2_s: [9, typical]
    income.leaf_respiration: [0.07, typical]
    income.dry_soil_share: [0.4, typical]
    income.home_c: [8.5, typical]
    seeds.mass_kg: [7.0e-06, typical]
    habit: {flow_power: 0.33, old_control: 8, control_m: 30, buds_per_node: 3, dormant_buds_per_m: 0, angle_deg: 72, resting_deg: 92, noise: 0.2, shedding.self_pruning_per_m: 0}
  douglas-fir:
    wood.density_kg_m3: [440, 3-PG]
    wood.strength_pa: [4.5e+7, typical]
    wood.stiffness_pa: [1.0e+10, typical]
    mechanics.anchorage_n_m_kg: [140, typical]
    leaves.mass_per_area_kg_m2: [0.2, 3-PG]
    leaves.lifespan_yr: [5.4, GLOPNET]
    leaves.drag_coefficient: [0.09, typical]
    leaves.shade_share: [0.45, typical]
    leaves.extinction: [0.62, 3-PG]
    leaves.sapwood_m2_per_kg: [0.00074, BAAD]
    income.capacity_umol_m2_s: [9, typical]
    income.leaf_respiration: [0.07, typical]
    income.dry_soil_share: [0.3, typical]
    income.home_c: [8.5, typical]
    seeds.mass_kg: [1.1e-05, typical]
    habit: {flow_power: 0.35, old_control: 4, control_m: 35, buds_per_node: 3, dormant_buds_per_m: 0, angle_deg: 66, resting_deg: 88, noise: 0.2, shedding.self_pruning_per_m: 0}
  broadleaf:
    habit: {flow_power: 0.2, old_control: 0.5, control_m: 4, buds_per_node: 1, dormant_buds_per_m: 8, angle_deg: 48, resting_deg: 62, noise: 0.5, shedding.self_pruning_per_m: 0.01}
  conifer:
    habit: {flow_power: 0.33, old_control: 6, control_m: 30, buds_per_node: 3, dormant_buds_per_m: 0, angle_deg: 68, resting_deg: 88, noise: 0.22, shedding.self_pruning_per_m: 0}
