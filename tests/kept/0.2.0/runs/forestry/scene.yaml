description: ""
model: branch
years: 6
seed: 0
snapshot_every: 2
plot: {width_m: 5.0, depth_m: 4.0, wrap: true}
voxel_m: 0.5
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
  age_yr: [14, 14, 14, 14]
  dbh_m: [0.07, 0.09, 0.08, 0.1]
  height_m: [5.47, 6.01, 5.76, 6.22]
filled_in: [Dbh and the top height of a grown stand of that dbh and basal area (6.2 m) gave 4 heights
    of pine., The top height gave 4 ages of pine (14 years)., 'The plot wraps around, so that trees at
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
    segment: {length_m: 0.28, diameter_m: 0.006}
    wood: {density_kg_m3: 420.0, water_share: 0.5, strength_pa: 40000000.0, stiffness_pa: 7500000000.0,
      pliant_m: 0.02, upkeep_kg_m2: 0.04, upkeep_kg_m3: 6.85}
    leaves: {rule: tips, area_m2: 0.111, mass_per_area_kg_m2: 0.208, water_share: 0.6, drag_coefficient: 0.058,
      lifespan_yr: 3.0, segments: 4}
    photosynthesis: {efficiency_kg_mj: 0.000711, absorbed_share: 0.423, level_share: 0.8}
    roots: {share: 0.25, kept_share: 0.36}
    reserve: {seed_kg: 0.02, income_share: 0.2}
    mechanics: {rule: field, shelter_per_lai: 0.3, streamlining: 0.7, sway_rad: 0.06, anchorage_n_m_kg: 130.0}
    thickening: {rule: all_left, stress_pa_per_m: 30000000000.0, sapwood_m2_per_m2_yr: 4.0e-06, least_ring_m_yr: 6.0e-05,
      core_ring_m_yr: 0.005, core_m: 0.06, butt_stress: 25.0}
    bending: {rule: elastic, reaction_strain: 0.001}
    shedding: {rule: shade, least_share: 0.126, autonomy_kg: 0.148, least_light: 0.134}
    branching: {rule: dominance, shoot_m_yr: 0.941, half_light_mj_m2: 800.0, reach_m: 50.6, juvenile_m: 0.544,
      lateral_vigour: 0.56, release: 0.35, least_vigour: 0.05, lateral_resistance: 1.04, fork_chance: 0.0,
      buds_per_node: 3, bud_break_per_yr: 2.0, angle_deg: 62.0, resting_deg: 85.0, settling_per_m: 0.5,
      noise: 0.55, leader_noise: 0.04, vigour_spread: 0.2, spreading: 0.396, crowded_shade: 0.162, plasticity: 0.962,
      shyness: 1.0, seedling_m: 0.811, rivalry_per_m: 0.045, stunting_m_s: 9.5, flushes_per_yr: 1}
    direction: {rule: wind_and_light, wind_set_per_m: 0.35, stem_share: 0.1, toward_light_per_m: 0.0}
    look: {foliage: needles, leaf_length_m: 0.18, leaf_colour: '#44704a', bark_colour: '#746054', leaf_shape: ovate,
      needle_shape: tufts, needle_length_m: 0.055, droop: 0.0, bark_pattern: plated, twig_colour: '#96613f',
      flare: 0.25}
