description: ""
model: branch
years: 6
seed: 0
snapshot_every: 2
plot: {width_m: 5.0, depth_m: 4.0, wrap: true}
voxel_m: 0.5
segment_scale: 1.0
light:
  annual_mj_m2: 4000.0
  attenuation: leaf_area
  sky: {down: 0.6, north: 0.1, south: 0.1, east: 0.1, west: 0.1}
  occupied_passes: 0.2
  clump_m: 0.35
wind: {speed_m_s: 20.0}
site:
  lapse_c_per_m: 0.0
  index: {top_height_m: 9.0, age_yr: 20}
regeneration: false
timber_diameter_m: 0.15
segment_limit: 100000000
planting:
- species: pine
  year: 0
  at_m:
  - [1.0, 1.0]
  - [3.5, 1.0]
  - [1.0, 3.0]
  - [3.5, 3.0]
  age_yr: [15, 15, 15, 15]
  dbh_m: [0.07, 0.09, 0.08, 0.1]
  height_m: [4.71, 5.28, 5.01, 5.51]
filled_in: [Dbh and the top height of a grown stand of that dbh and basal area (5.5 m) gave 4 heights
    of pine., The top height gave 4 ages of pine (15 years)., 'The plot wraps around, so that trees at
    an edge compete with those at the opposite one.']
obstacles: []
events:
- year: 2
  thin: {from: below, to_stems_ha: 1500.0}
- year: 3
  prune: {height_m: 2.0}
- year: 5
  guy: {height_m: 3.0}
market:
  discount_rate: 0.03
  planting_cost: {per_tree: 1.0, per_ha: 0.0}
  harvest_cost_m3: 0.0
  thinning_cost_ha: 0.0
  pruning_cost_tree: 0.0
  yearly_cost_ha: 0.0
  carbon_price_t: 0.0
  carbon_kept_share: 0.0
  bare_land_value_ha: 0.0
  clear_wood_m: 0.04
  logs:
  - {grade: pulp, length_m: 2.0, least_top_diameter_m: 0.0, price_m3: 30.0}
species:
  pine:
    description: Scots pine (Pinus sylvestris), light-crowned and flat-topped with age
    segment: {length_m: 0.4, diameter_m: 0.005}
    wood: {density_kg_m3: 420.0, water_share: 0.47, strength_pa: 46000000.0, stiffness_pa: 7300000000.0,
      pliant_m: 0.02, upkeep_kg_m2: 0.04}
    leaves: {rule: sprays, area_m2: 0.18, mass_per_area_kg_m2: 0.297, water_share: 0.6, drag_coefficient: 0.09,
      lifespan_yr: 3.0, shade_share: 0.6, extinction: 0.6, sapwood_m2_per_kg: 0.002, sapwood_renewed_per_yr: 0.015,
      thickest_twig_m: 0.025, bare_shade_share: 0.25, bare_season_share: 0.2}
    income: {rule: sun_and_shade, capacity_umol_m2_s: 10.6, active_days_yr: 179.0, quantum_yield: 0.06,
      leaf_respiration: 0.18, root_respiration: 0.15, building_respiration: 0.2, height_loss: 0.5, stomatal_slope: 3.2,
      dry_soil_share: 0.25, home_c: 8.5}
    budget: {rule: sapwood, respired_per_yr: 0.02, twigs_kg_m2_yr: 0.03, fine_roots_kg_m2_yr: 0.07, dieback_per_yr: 0.3,
      root_starch_per_yr: 0.15}
    roots: {share: 0.1, kept_share: 0.8}
    reserve: {seed_kg: 0.02, income_share: 0.2}
    seeds: {mass_kg: 6.0e-06, income_share: 0.05, grown_share: 0.25}
    death: {rule: slow_growth, most_per_yr: 0.4, safe_kg_m2_yr: 0.4, rot_m2_yr: 15000.0}
    mechanics: {rule: field, shelter_per_lai: 0.15, streamlining: 0.7, sway_rad: 0.06, anchorage_n_m_kg: 152.0}
    thickening: {rule: pipes_and_stress, safe_stress_share: 0.6, safe_buckling_share: 0.7, stress_pa_per_m: 675000000.0,
      least_ring_m_yr: 0.0003, butt_stress: 6.0}
    bending: {rule: elastic, reaction_strain: 0.002}
    shedding: {rule: carbon_balance, least_return: 0.15, self_pruning_per_m: 0.06}
    branching: {rule: flow, shoot_m_yr: 1.13, reach_m: 42.3, juvenile_m: 2.77, flow_power: 0.323, young_control: 8.0,
      old_control: 0.4, control_m: 6.0, half_light: 0.35, vigour_spread: 0.22, crowded_m2_m3: 0.5, stunting_m_s: 10.0,
      buds_per_node: 3, dormant_buds_per_m: 0.0, angle_deg: 62.0, resting_deg: 80.0, level_vigour: 0.3,
      settling_per_m: 0.5, noise: 0.4, leader_noise_share: 0.2, flushes_per_yr: 1}
    direction: {rule: wind_and_light, wind_set_per_m: 0.25, stem_share: 0.1, toward_light_per_m: 0.0}
    look: {foliage: needles, leaf_length_m: 0.16, leaf_colour: '#4a6e52', bark_colour: '#b87a4c', leaf_shape: ovate,
      needle_shape: tufts, needle_length_m: 0.055, droop: 0.0, bark_pattern: plated, twig_colour: '#574d40',
      flare: 0.25, twig_habit: upturned, twig_length_m: 0.4, twig_diameter_m: 0.025, old_bark_colour: '#66574e',
      old_bark_diameter_m: 0.07, old_bark_height: 0.35, dead_branch_yr: 20.0, contrast: 0.7}
