description: ""
model: branch
years: 10
seed: 0
snapshot_every: 4
plot: {width_m: 6.0, depth_m: 5.0, wrap: true}
voxel_m: 0.5
light:
  annual_mj_m2: 4000.0
  attenuation: leaf_area
  sky: {latitude_deg: 52.0, diffuse_fraction: 0.5}
  occupied_passes: 0.2
  clump_m: 0.35
wind: {speed_m_s: 20.0, from_deg: 270.0}
site: {moisture: 0.4, lapse_c_per_m: 0.0}
timber_diameter_m: 0.15
segment_limit: 100000000
planting:
- species: oak
  year: 0
  grid: {spacing_m: 2.5, pattern: square}
- species: spruce
  year: 0
  random: {count: 3}
- species: birch
  year: 9
  at_m:
  - [0.5, 4.5]
obstacles:
- box:
    min_m: [2.0, 2.4, 0.0]
    max_m: [4.0, 2.6, 2.0]
- mesh:
    vertices_m:
    - [5.0, 0.0, 0.0]
    - [6.0, 0.0, 0.0]
    - [6.0, 1.0, 2.0]
    faces:
    - [0, 1, 2]
events:
- year: 3
  thin: {fraction: 0.3, from: random}
- year: 7
  prune: {height_m: 0.5}
- year: 9
  storm: {speed_m_s: 25.0, from_deg: 250.0}
species:
  oak:
    description: ""
    segment: {length_m: 0.28, diameter_m: 0.006}
    wood: {density_kg_m3: 580.0, water_share: 0.42, strength_pa: 57000000.0, stiffness_pa: 8500000000.0,
      pliant_m: 0.02, upkeep_kg_m2: 0.04, upkeep_kg_m3: 3.0}
    leaves: {rule: tips, area_m2: 0.135, mass_per_area_kg_m2: 0.0385, water_share: 0.6, drag_coefficient: 0.035,
      lifespan_yr: 1.0, segments: 4}
    photosynthesis: {efficiency_kg_mj: 0.000475, absorbed_share: 0.35, level_share: 0.8}
    roots: {share: 0.25, kept_share: 0.36}
    reserve: {seed_kg: 0.02, income_share: 0.2}
    mechanics: {rule: field, shelter_per_lai: 0.3, streamlining: 0.7, sway_rad: 0.06, anchorage_n_m_kg: 165.0}
    thickening: {rule: all_left, stress_pa_per_m: 30000000000.0, sapwood_m2_per_m2_yr: 4.0e-06, least_ring_m_yr: 6.0e-05,
      core_ring_m_yr: 0.005, core_m: 0.06, butt_stress: 25.0}
    bending: {rule: elastic, reaction_strain: 0.007}
    shedding: {rule: shade, least_share: 0.05, autonomy_kg: 0.0789, least_light: 0.09}
    branching: {rule: dominance, shoot_m_yr: 0.787, half_light_mj_m2: 800.0, reach_m: 53.0, juvenile_m: 0.31,
      lateral_vigour: 0.33, release: 0.15, least_vigour: 0.05, lateral_resistance: 1.4, fork_chance: 0.0862,
      buds_per_node: 2, bud_break_per_yr: 1.5, angle_deg: 58.0, resting_deg: 46.0, settling_per_m: 0.82,
      noise: 0.9, leader_noise: 0.6, vigour_spread: 0.22, spreading: 0.1, crowded_shade: 0.45, plasticity: 1.65,
      shyness: 0.5, seedling_m: 1.35, rivalry_per_m: 0.064, stunting_m_s: 9.5, flushes_per_yr: 1}
    direction: {rule: wind_and_light, wind_set_per_m: 0.22, stem_share: 0.1, toward_light_per_m: 0.0}
    tolerances:
      moisture: [0.1, 0.5, null]
      hardness: 0.5
      weights: {elevation_m: 0.3333333333333333, nutrients: 0.3333333333333333, co2_ppm: 0.3333333333333333}
    look: {foliage: blades, leaf_length_m: 0.1, leaf_colour: '#4f7f2c', bark_colour: '#665b4e', leaf_shape: lobed,
      needle_shape: brush, needle_length_m: 0.02, droop: 0.1, bark_pattern: furrowed, flare: 0.5}
  spruce:
    description: ""
    segment: {length_m: 0.28, diameter_m: 0.006}
    wood: {density_kg_m3: 400.0, water_share: 0.5, strength_pa: 37000000.0, stiffness_pa: 7000000000.0,
      pliant_m: 0.02, upkeep_kg_m2: 0.04, upkeep_kg_m3: 6.78}
    leaves: {rule: tips, area_m2: 0.08, mass_per_area_kg_m2: 0.218, water_share: 0.6, drag_coefficient: 0.05,
      lifespan_yr: 6.0, segments: 5}
    photosynthesis: {efficiency_kg_mj: 0.00079, absorbed_share: 0.3, level_share: 0.8}
    roots: {share: 0.25, kept_share: 0.36}
    reserve: {seed_kg: 0.02, income_share: 0.2}
    mechanics: {rule: field, shelter_per_lai: 0.3, streamlining: 0.7, sway_rad: 0.08, anchorage_n_m_kg: 115.0}
    thickening: {rule: all_left, stress_pa_per_m: 30000000000.0, sapwood_m2_per_m2_yr: 4.0e-06, least_ring_m_yr: 6.0e-05,
      core_ring_m_yr: 0.005, core_m: 0.06, butt_stress: 25.0}
    bending: {rule: elastic, reaction_strain: 0.001}
    shedding: {rule: shade, least_share: 0.103, autonomy_kg: 0.0854, least_light: 0.0356}
    branching: {rule: dominance, shoot_m_yr: 2.23, half_light_mj_m2: 800.0, reach_m: 48.8, juvenile_m: 7.0,
      lateral_vigour: 0.492, release: 0.03, least_vigour: 0.05, lateral_resistance: 1.6, fork_chance: 0.0,
      buds_per_node: 3, bud_break_per_yr: 2.0, angle_deg: 72.0, resting_deg: 96.0, settling_per_m: 0.5,
      noise: 0.25, leader_noise: 0.03, vigour_spread: 0.22, spreading: 0.304, crowded_shade: 0.205, plasticity: 1.04,
      shyness: 1.0, seedling_m: 1.02, rivalry_per_m: 0.0, stunting_m_s: 10.5, flushes_per_yr: 1}
    direction: {rule: wind_and_light, wind_set_per_m: 0.35, stem_share: 0.1, toward_light_per_m: 0.0}
    tolerances:
      moisture: [0.1, 0.5, null]
      hardness: 0.5
      weights: {elevation_m: 0.3333333333333333, nutrients: 0.3333333333333333, co2_ppm: 0.3333333333333333}
    look: {foliage: needles, leaf_length_m: 0.18, leaf_colour: '#3a6638', bark_colour: '#6b5446', leaf_shape: ovate,
      needle_shape: brush, needle_length_m: 0.018, droop: 0.5, bark_pattern: scaly, flare: 0.45}
  birch:
    description: ""
    segment: {length_m: 0.28, diameter_m: 0.006}
    wood: {density_kg_m3: 510.0, water_share: 0.42, strength_pa: 63000000.0, stiffness_pa: 9500000000.0,
      pliant_m: 0.02, upkeep_kg_m2: 0.04, upkeep_kg_m3: 23.8}
    leaves: {rule: tips, area_m2: 0.08, mass_per_area_kg_m2: 0.0471, water_share: 0.6, drag_coefficient: 0.03,
      lifespan_yr: 1.0, segments: 4}
    photosynthesis: {efficiency_kg_mj: 0.000643, absorbed_share: 0.4, level_share: 0.8}
    roots: {share: 0.25, kept_share: 0.36}
    reserve: {seed_kg: 0.02, income_share: 0.2}
    mechanics: {rule: field, shelter_per_lai: 0.3, streamlining: 0.7, sway_rad: 0.075, anchorage_n_m_kg: 150.0}
    thickening: {rule: all_left, stress_pa_per_m: 30000000000.0, sapwood_m2_per_m2_yr: 4.0e-06, least_ring_m_yr: 6.0e-05,
      core_ring_m_yr: 0.005, core_m: 0.06, butt_stress: 25.0}
    bending: {rule: elastic, reaction_strain: 0.001}
    shedding: {rule: shade, least_share: 0.16, autonomy_kg: 0.77, least_light: 0.0732}
    branching: {rule: dominance, shoot_m_yr: 1.5, half_light_mj_m2: 800.0, reach_m: 37.3, juvenile_m: 0.54,
      lateral_vigour: 0.799, release: 0.4, least_vigour: 0.05, lateral_resistance: 2.51, fork_chance: 0.0,
      buds_per_node: 2, bud_break_per_yr: 1.5, angle_deg: 40.0, resting_deg: 62.0, settling_per_m: 0.35,
      noise: 0.35, leader_noise: 0.1, vigour_spread: 0.32, spreading: 0.485, crowded_shade: 0.472, plasticity: 0.996,
      shyness: 1.0, seedling_m: 1.45, rivalry_per_m: 0.05, stunting_m_s: 9.5, flushes_per_yr: 1}
    direction: {rule: wind_and_light, wind_set_per_m: 0.22, stem_share: 0.1, toward_light_per_m: 0.0}
    tolerances:
      moisture: [0.1, 0.5, null]
      hardness: 0.5
      weights: {elevation_m: 0.3333333333333333, nutrients: 0.3333333333333333, co2_ppm: 0.3333333333333333}
    look: {foliage: blades, leaf_length_m: 0.06, leaf_colour: '#76a23c', bark_colour: '#bfbcb4', leaf_shape: triangular,
      needle_shape: brush, needle_length_m: 0.02, droop: 0.7, bark_pattern: papery, twig_colour: '#4a352e',
      flare: 0.25}
