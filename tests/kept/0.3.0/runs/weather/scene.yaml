description: ""
model: branch
years: 10
seed: 0
snapshot_every: 4
plot: {width_m: 6.0, depth_m: 6.0, wrap: true}
voxel_m: 0.5
segment_scale: 1.0
light:
  annual_mj_m2: 4000.0
  attenuation: leaf_area
  sky: {down: 0.6, north: 0.1, south: 0.1, east: 0.1, west: 0.1}
  occupied_passes: 0.2
  clump_m: 0.35
wind: {speed_m_s: 20.0}
weather:
  repeat: false
  co2_ppm: 500.0
  warming_c: 0.0
  rain_factor: 1.0
  months:
    source: the made-up climate dry-temperate
    latitude_deg: 52.0
    tmin_c: [-3.0, -1.9, 1.1, 5.2, 9.2, 12.2, 13.3, 12.2, 9.2, 5.2, 1.1, -1.9, -3.0, -1.9, 1.1, 5.3, 9.5,
      12.5, 13.6, 12.5, 9.5, 5.3, 1.1, -1.9, -3.0, -1.9, 1.1, 5.0, 8.9, 12.0, 13.1, 12.0, 8.9, 5.0, 1.1,
      -1.9, -3.0, -1.9, 1.1, 5.4, 9.7, 12.7, 13.8, 12.7, 9.7, 5.4, 1.1, -1.9, -3.0, -1.9, 1.1, 5.2, 9.3,
      12.3, 13.4, 12.3, 9.3, 5.2, 1.1, -1.9, -3.0, -1.9, 1.1, 5.1, 9.1, 12.1, 13.2, 12.1, 9.1, 5.1, 1.1,
      -1.9, -3.0, -1.9, 1.1, 5.8, 10.3, 13.3, 14.4, 13.3, 10.3, 5.8, 1.1, -1.9, -3.0, -1.9, 1.1, 5.2,
      9.4, 12.4, 13.5, 12.4, 9.4, 5.2, 1.1, -1.9, -3.0, -1.9, 1.1, 5.0, 8.8, 11.9, 13.0, 11.9, 8.8, 5.0,
      1.1, -1.9, -3.0, -1.9, 1.1, 5.3, 9.5, 12.5, 13.6, 12.5, 9.5, 5.3, 1.1, -1.9]
    tmax_c: [3.0, 4.4, 8.4, 13.5, 18.7, 22.6, 24.1, 22.6, 18.7, 13.5, 8.4, 4.4, 3.0, 4.4, 8.4, 13.9, 19.3,
      23.3, 24.7, 23.3, 19.3, 13.9, 8.4, 4.4, 3.0, 4.4, 8.4, 13.2, 18.1, 22.0, 23.4, 22.0, 18.1, 13.2,
      8.4, 4.4, 3.0, 4.4, 8.4, 14.2, 20.0, 23.9, 25.4, 23.9, 20.0, 14.2, 8.4, 4.4, 3.0, 4.4, 8.4, 13.6,
      18.9, 22.9, 24.3, 22.9, 18.9, 13.6, 8.4, 4.4, 3.0, 4.4, 8.4, 13.4, 18.5, 22.4, 23.9, 22.4, 18.5,
      13.4, 8.4, 4.4, 3.0, 4.4, 8.4, 14.9, 21.5, 25.5, 26.9, 25.5, 21.5, 14.9, 8.4, 4.4, 3.0, 4.4, 8.4,
      13.8, 19.1, 23.1, 24.5, 23.1, 19.1, 13.8, 8.4, 4.4, 3.0, 4.4, 8.4, 13.1, 17.9, 21.8, 23.2, 21.8,
      17.9, 13.1, 8.4, 4.4, 3.0, 4.4, 8.4, 13.9, 19.3, 23.3, 24.7, 23.3, 19.3, 13.9, 8.4, 4.4]
    precip_mm: [35.0, 33.1, 40.9, 47.5, 57.8, 60.5, 64.2, 62.5, 55.9, 49.0, 39.6, 36.6, 35.0, 33.1, 40.9,
      44.1, 49.9, 52.2, 55.5, 54.0, 48.3, 45.5, 39.6, 36.6, 35.0, 33.1, 40.9, 50.9, 65.7, 68.7, 73.0,
      71.0, 63.6, 52.6, 39.6, 36.6, 35.0, 33.1, 40.9, 40.7, 42.0, 44.0, 46.7, 45.5, 40.7, 42.0, 39.6,
      36.6, 35.0, 33.1, 40.9, 46.3, 55.2, 57.7, 61.3, 59.7, 53.4, 47.9, 39.6, 36.6, 35.0, 33.1, 40.9,
      48.6, 60.4, 63.2, 67.1, 65.3, 58.5, 50.2, 39.6, 36.6, 35.0, 33.1, 40.9, 32.8, 23.6, 24.7, 26.3,
      25.6, 22.9, 33.9, 39.6, 36.6, 35.0, 33.1, 40.9, 45.2, 52.6, 55.0, 58.4, 56.8, 50.9, 46.7, 39.6,
      36.6, 35.0, 33.1, 40.9, 52.0, 68.3, 71.5, 75.9, 73.9, 66.1, 53.7, 39.6, 36.6, 35.0, 33.1, 40.9,
      44.1, 49.9, 52.2, 55.5, 54.0, 48.3, 45.5, 39.6, 36.6]
    radiation_mj_m2_day: [3.4, 5.7, 9.4, 13.4, 16.4, 17.9, 17.1, 14.4, 10.6, 6.7, 3.9, 2.8, 3.4, 5.7,
      9.4, 13.6, 17.0, 18.5, 17.8, 15.0, 11.0, 6.9, 3.9, 2.8, 3.4, 5.7, 9.4, 13.1, 15.8, 17.2, 16.5, 13.9,
      10.2, 6.6, 3.9, 2.8, 3.4, 5.7, 9.4, 13.9, 17.7, 19.2, 18.5, 15.5, 11.4, 7.0, 3.9, 2.8, 3.4, 5.7,
      9.4, 13.5, 16.6, 18.1, 17.4, 14.6, 10.7, 6.8, 3.9, 2.8, 3.4, 5.7, 9.4, 13.3, 16.2, 17.6, 16.9, 14.2,
      10.4, 6.7, 3.9, 2.8, 3.4, 5.7, 9.4, 14.5, 19.1, 20.8, 20.0, 16.8, 12.3, 7.3, 3.9, 2.8, 3.4, 5.7,
      9.4, 13.5, 16.8, 18.3, 17.6, 14.8, 10.8, 6.8, 3.9, 2.8, 3.4, 5.7, 9.4, 13.0, 15.6, 16.9, 16.3, 13.7,
      10.0, 6.6, 3.9, 2.8, 3.4, 5.7, 9.4, 13.6, 17.0, 18.5, 17.8, 15.0, 11.0, 6.9, 3.9, 2.8]
soil: {water_mm: 70.0, fertility: 1.0}
regeneration: true
timber_diameter_m: 0.15
segment_limit: 100000000
planting:
- species: birch
  year: 0
  at_m:
  - [1.0, 1.0]
  age_yr: [30]
  dbh_m: [0.18]
  height_m: [17.72]
- species: oak
  year: 0
  grid: {spacing_m: 3.0, pattern: square}
  stock_height_m: 0.8
  survival: 0.9
filled_in: [Dbh and the top height for its age on this site (17.7 m) gave 1 height of birch., 'The plot
    wraps around, so that trees at an edge compete with those at the opposite one.']
obstacles: []
events:
- year: 3
  every_yr: 7
  coppice:
    trees: [2, 3]
    height_m: 0.4
- year: 5
  tilt:
    trees: [4]
    deg: 10.0
    to_deg: 90.0
- year: 6
  trim:
    trees: [0]
    sphere:
      centre_m: [1.0, 1.0, 10.0]
      radius_m: 6.0
- year: 8
  set: {weather.rain_factor: 0.7}
species:
  birch:
    description: Silver birch (Betula pendula), a slender pioneer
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
    look: {foliage: blades, leaf_length_m: 0.055, leaf_colour: '#7aa23e', bark_colour: '#d0cec6', leaf_shape: triangular,
      needle_shape: brush, needle_length_m: 0.02, droop: 0.6, bark_pattern: papery, twig_colour: '#523532',
      flare: 0.25, twig_habit: weeping, twig_length_m: 1.4, twig_diameter_m: 0.024, old_bark_colour: '#37322e',
      old_bark_diameter_m: 0.3, old_bark_height: 0.06, dead_branch_yr: 7.0, contrast: 1.0, spring_colour: '#a6cc52',
      autumn_colour: '#e3bd32'}
  oak:
    description: Oak (Quercus robur and petraea), broad and crooked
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
    look: {foliage: blades, leaf_length_m: 0.11, leaf_colour: '#4a7229', bark_colour: '#767063', leaf_shape: lobed,
      needle_shape: brush, needle_length_m: 0.02, droop: 0.0, bark_pattern: furrowed, twig_colour: '#5b4d3e',
      flare: 0.5, twig_habit: crooked, twig_length_m: 0.45, twig_diameter_m: 0.03, old_bark_colour: '#5e5446',
      old_bark_diameter_m: 0.15, old_bark_height: 2.0, dead_branch_yr: 8.0, contrast: 1.0, spring_colour: '#93a838',
      autumn_colour: '#a9772f'}
