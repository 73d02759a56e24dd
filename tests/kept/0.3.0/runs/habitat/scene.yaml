description: ""
model: habitat
years: 10
seed: 0
snapshot_every: 4
plot: {width_m: 64.0, depth_m: 8.0, wrap: false}
population_limit: 20000000
site:
  elevation_m:
    hills: {low: 0.0, high: 4.0, spacing_m: 40.0, seed: 0}
  lapse_c_per_m: 0.0
seasons: {summer_month: 7, swing_c: 6.0, summer_sunlight: 1.0, winter_sunlight: 0.5}
shade: 0.8
planting:
- species: habitat-plant
  year: 0
  random: {count: 10}
species:
  habitat-plant:
    description: ""
    model: habitat
    tolerances:
      elevation_m: [-4.0, 1.0, 9.0]
      hardness: 0.5
      weights: {elevation_m: 0.3333333333333333, nutrients: 0.3333333333333333, co2_ppm: 0.3333333333333333}
      crowding: [null, 0.35, 0.5]
      sunlight: [0.1, 0.5, null]
    crown: {first_radius_m: 0.2, growth_m_month: 0.03, largest_radius_m: 2.0, height_per_radius: 2.0}
    life: {first_energy: 0.5, least_fitness: 0.5, energy_per_month: 0.5, shortest_yr: 15.0, longest_yr: 25.0}
    seeds: {mature_yr: 3.0, per_yr: 2.0, spread_m: 5.0, fall_month: 9, germination_month: 4}
    look: {foliage: blades, leaf_length_m: 0.2, leaf_colour: '#5a8f35', bark_colour: '#6b5744', leaf_shape: ovate,
      needle_shape: brush, needle_length_m: 0.02, droop: 0.2, bark_pattern: furrowed, flare: 0.4, twig_length_m: 0.6,
      twig_diameter_m: 0.03, old_bark_diameter_m: 0.25, old_bark_height: 1.0, dead_branch_yr: 0.0, contrast: 0.0}
