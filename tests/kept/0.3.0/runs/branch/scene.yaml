description: ""
model: branch
years: 10
seed: 0
snapshot_every: 4
plot: {width_m: 6.0, depth_m: 5.0, wrap: true}
voxel_m: 0.5
segment_scale: 1.0
light:
  annual_mj_m2: 4000.0
  attenuation: leaf_area
  sky: {latitude_deg: 52.0, diffuse_fraction: 0.5}
  occupied_passes: 0.2
  clump_m: 0.35
wind: {speed_m_s: 20.0, from_deg: 270.0}
site: {moisture: 0.4, lapse_c_per_m: 0.0}
regeneration: false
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
    segment: {length_m: 0.4, diameter_m: 0.005}
    wood: {density_kg_m3: 580.0, water_share: 0.47, strength_pa: 59000000.0, stiffness_pa: 8300000000.0,
      pliant_m: 0.02, upkeep_kg_m2: 0.04}
    leaves: {rule: sprays, area_m2: 0.18, mass_per_area_kg_m2: 0.098, water_share: 0.6, drag_coefficient: 0.045,
      lifespan_yr: 1.0, shade_share: 0.3, extinction: 0.62, sapwood_m2_per_kg: 0.003, sapwood_renewed_per_yr: 0.015,
      thickest_twig_m: 0.025, bare_shade_share: 0.25, bare_season_share: 0.2}
    income: {rule: sun_and_shade, capacity_umol_m2_s: 12.6, active_days_yr: 109.0, quantum_yield: 0.06,
      leaf_respiration: 0.07, root_respiration: 0.15, building_respiration: 0.2, height_loss: 0.5, stomatal_slope: 3.2,
      dry_soil_share: 0.25, home_c: 8.5}
    budget: {rule: sapwood, respired_per_yr: 0.02, twigs_kg_m2_yr: 0.03, fine_roots_kg_m2_yr: 0.07, dieback_per_yr: 0.3,
      root_starch_per_yr: 0.15}
    roots: {share: 0.1, kept_share: 0.8}
    reserve: {seed_kg: 0.02, income_share: 0.2}
    seeds: {mass_kg: 0.0025, income_share: 0.05, grown_share: 0.25}
    death: {rule: slow_growth, most_per_yr: 0.4, safe_kg_m2_yr: 0.4, rot_m2_yr: 15000.0}
    mechanics: {rule: field, shelter_per_lai: 0.15, streamlining: 0.7, sway_rad: 0.06, anchorage_n_m_kg: 215.0}
    thickening: {rule: pipes_and_stress, safe_stress_share: 0.6, safe_buckling_share: 0.7, stress_pa_per_m: 5530000000.0,
      least_ring_m_yr: 0.0003, butt_stress: 6.0}
    bending: {rule: elastic, reaction_strain: 0.002}
    shedding: {rule: carbon_balance, least_return: 0.15, self_pruning_per_m: 0.01}
    branching: {rule: flow, shoot_m_yr: 0.756, reach_m: 59.8, juvenile_m: 1.23, flow_power: 0.421, young_control: 8.0,
      old_control: 0.4, control_m: 3.2, half_light: 0.35, vigour_spread: 0.22, crowded_m2_m3: 0.5, stunting_m_s: 10.0,
      buds_per_node: 1, dormant_buds_per_m: 15.0, angle_deg: 58.0, resting_deg: 65.0, level_vigour: 0.3,
      settling_per_m: 0.5, noise: 0.9, leader_noise_share: 0.2, flushes_per_yr: 1}
    direction: {rule: wind_and_light, wind_set_per_m: 0.25, stem_share: 0.1, toward_light_per_m: 0.0}
    tolerances:
      moisture: [0.1, 0.5, null]
      hardness: 0.5
      weights: {elevation_m: 0.3333333333333333, nutrients: 0.3333333333333333, co2_ppm: 0.3333333333333333}
    look: {foliage: blades, leaf_length_m: 0.11, leaf_colour: '#4a7229', bark_colour: '#767063', leaf_shape: lobed,
      needle_shape: brush, needle_length_m: 0.02, droop: 0.0, bark_pattern: furrowed, twig_colour: '#5b4d3e',
      flare: 0.5, twig_habit: crooked, twig_length_m: 0.45, twig_diameter_m: 0.03, old_bark_colour: '#5e5446',
      old_bark_diameter_m: 0.15, old_bark_height: 2.0, dead_branch_yr: 8.0, contrast: 1.0, spring_colour: '#93a838',
      autumn_colour: '#a9772f'}
  spruce:
    description: ""
    segment: {length_m: 0.4, diameter_m: 0.005}
    wood: {density_kg_m3: 400.0, water_share: 0.47, strength_pa: 36000000.0, stiffness_pa: 6300000000.0,
      pliant_m: 0.02, upkeep_kg_m2: 0.04}
    leaves: {rule: sprays, area_m2: 0.18, mass_per_area_kg_m2: 0.285, water_share: 0.6, drag_coefficient: 0.09,
      lifespan_yr: 6.0, shade_share: 0.3, extinction: 0.64, sapwood_m2_per_kg: 0.0014, sapwood_renewed_per_yr: 0.015,
      thickest_twig_m: 0.025, bare_shade_share: 0.25, bare_season_share: 0.2}
    income: {rule: sun_and_shade, capacity_umol_m2_s: 9.0, active_days_yr: 133.0, quantum_yield: 0.06,
      leaf_respiration: 0.07, root_respiration: 0.15, building_respiration: 0.2, height_loss: 0.5, stomatal_slope: 3.2,
      dry_soil_share: 0.4, home_c: 8.5}
    budget: {rule: sapwood, respired_per_yr: 0.02, twigs_kg_m2_yr: 0.03, fine_roots_kg_m2_yr: 0.07, dieback_per_yr: 0.3,
      root_starch_per_yr: 0.15}
    roots: {share: 0.1, kept_share: 0.8}
    reserve: {seed_kg: 0.02, income_share: 0.2}
    seeds: {mass_kg: 7.0e-06, income_share: 0.05, grown_share: 0.25}
    death: {rule: slow_growth, most_per_yr: 0.4, safe_kg_m2_yr: 0.4, rot_m2_yr: 15000.0}
    mechanics: {rule: field, shelter_per_lai: 0.15, streamlining: 0.7, sway_rad: 0.06, anchorage_n_m_kg: 137.0}
    thickening: {rule: pipes_and_stress, safe_stress_share: 0.6, safe_buckling_share: 0.7, stress_pa_per_m: 919000000.0,
      least_ring_m_yr: 0.0003, butt_stress: 6.0}
    bending: {rule: elastic, reaction_strain: 0.002}
    shedding: {rule: carbon_balance, least_return: 0.15, self_pruning_per_m: 0.0}
    branching: {rule: flow, shoot_m_yr: 1.82, reach_m: 47.9, juvenile_m: 8.5, flow_power: 0.411, young_control: 8.0,
      old_control: 8.0, control_m: 30.0, half_light: 0.35, vigour_spread: 0.22, crowded_m2_m3: 0.5, stunting_m_s: 10.0,
      buds_per_node: 3, dormant_buds_per_m: 0.0, angle_deg: 72.0, resting_deg: 92.0, level_vigour: 0.3,
      settling_per_m: 0.5, noise: 0.2, leader_noise_share: 0.2, flushes_per_yr: 1}
    direction: {rule: wind_and_light, wind_set_per_m: 0.25, stem_share: 0.1, toward_light_per_m: 0.0}
    tolerances:
      moisture: [0.1, 0.5, null]
      hardness: 0.5
      weights: {elevation_m: 0.3333333333333333, nutrients: 0.3333333333333333, co2_ppm: 0.3333333333333333}
    look: {foliage: needles, leaf_length_m: 0.14, leaf_colour: '#36582d', bark_colour: '#6f5242', leaf_shape: ovate,
      needle_shape: brush, needle_length_m: 0.018, droop: 0.2, bark_pattern: scaly, twig_colour: '#54452f',
      flare: 0.45, twig_habit: curtains, twig_length_m: 0.6, twig_diameter_m: 0.03, old_bark_colour: '#6d5f56',
      old_bark_diameter_m: 0.35, old_bark_height: 0.4, dead_branch_yr: 45.0, contrast: 0.8, spring_colour: '#477033'}
  birch:
    description: ""
    segment: {length_m: 0.4, diameter_m: 0.005}
    wood: {density_kg_m3: 510.0, water_share: 0.47, strength_pa: 63000000.0, stiffness_pa: 9900000000.0,
      pliant_m: 0.02, upkeep_kg_m2: 0.04}
    leaves: {rule: sprays, area_m2: 0.18, mass_per_area_kg_m2: 0.074, water_share: 0.6, drag_coefficient: 0.045,
      lifespan_yr: 1.0, shade_share: 0.6, extinction: 0.59, sapwood_m2_per_kg: 0.0034, sapwood_renewed_per_yr: 0.015,
      thickest_twig_m: 0.025, bare_shade_share: 0.25, bare_season_share: 0.2}
    income: {rule: sun_and_shade, capacity_umol_m2_s: 9.1, active_days_yr: 118.0, quantum_yield: 0.06,
      leaf_respiration: 0.12, root_respiration: 0.15, building_respiration: 0.2, height_loss: 0.5, stomatal_slope: 3.2,
      dry_soil_share: 0.4, home_c: 8.5}
    budget: {rule: sapwood, respired_per_yr: 0.02, twigs_kg_m2_yr: 0.03, fine_roots_kg_m2_yr: 0.07, dieback_per_yr: 0.3,
      root_starch_per_yr: 0.15}
    roots: {share: 0.1, kept_share: 0.8}
    reserve: {seed_kg: 0.02, income_share: 0.2}
    seeds: {mass_kg: 2.0e-07, income_share: 0.05, grown_share: 0.25}
    death: {rule: slow_growth, most_per_yr: 0.4, safe_kg_m2_yr: 0.4, rot_m2_yr: 15000.0}
    mechanics: {rule: field, shelter_per_lai: 0.15, streamlining: 0.7, sway_rad: 0.06, anchorage_n_m_kg: 140.0}
    thickening: {rule: pipes_and_stress, safe_stress_share: 0.6, safe_buckling_share: 0.7, stress_pa_per_m: 1320000000.0,
      least_ring_m_yr: 0.0003, butt_stress: 6.0}
    bending: {rule: elastic, reaction_strain: 0.002}
    shedding: {rule: carbon_balance, least_return: 0.15, self_pruning_per_m: 0.01}
    branching: {rule: flow, shoot_m_yr: 1.74, reach_m: 32.7, juvenile_m: 2.28, flow_power: 0.352, young_control: 8.0,
      old_control: 0.7, control_m: 9.0, half_light: 0.35, vigour_spread: 0.22, crowded_m2_m3: 0.5, stunting_m_s: 10.0,
      buds_per_node: 1, dormant_buds_per_m: 12.0, angle_deg: 40.0, resting_deg: 55.0, level_vigour: 0.3,
      settling_per_m: 0.5, noise: 0.35, leader_noise_share: 0.2, flushes_per_yr: 1}
    direction: {rule: wind_and_light, wind_set_per_m: 0.25, stem_share: 0.1, toward_light_per_m: 0.0}
    tolerances:
      moisture: [0.1, 0.5, null]
      hardness: 0.5
      weights: {elevation_m: 0.3333333333333333, nutrients: 0.3333333333333333, co2_ppm: 0.3333333333333333}
    look: {foliage: blades, leaf_length_m: 0.055, leaf_colour: '#7aa23e', bark_colour: '#d0cec6', leaf_shape: triangular,
      needle_shape: brush, needle_length_m: 0.02, droop: 0.6, bark_pattern: papery, twig_colour: '#523532',
      flare: 0.25, twig_habit: weeping, twig_length_m: 1.4, twig_diameter_m: 0.024, old_bark_colour: '#37322e',
      old_bark_diameter_m: 0.3, old_bark_height: 0.06, dead_branch_yr: 7.0, contrast: 1.0, spring_colour: '#a6cc52',
      autumn_colour: '#e3bd32'}
