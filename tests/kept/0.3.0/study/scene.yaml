description: ""
model: branch
years: 8
seed: 0
plot: {width_m: 2.0, depth_m: 2.0, height_m: 7.0, wrap: true}
voxel_m: 0.08
segment_scale: 1.0
light:
  annual_mj_m2: 6636.0
  attenuation: occupancy
  sky: {down: 0.6, north: 0.1, south: 0.1, east: 0.1, west: 0.1}
  occupied_passes: 0.2
  clump_m: 0.35
wind: {speed_m_s: 20.0}
regeneration: false
timber_diameter_m: 0.15
segment_limit: 100000000
planting:
- species: classic
  year: 0
  grid: {spacing_m: 1.0, pattern: square}
obstacles: []
events:
- year: 3
  fell: [1]
species:
  classic:
    description: The published rules, for repeating the paper. A 5 m bush in 60 years
    segment: {length_m: 0.1, diameter_m: 0.01}
    wood: {density_kg_m3: 369.0, water_share: 0.59, strength_pa: 50000000.0, stiffness_pa: 9000000000.0,
      pliant_m: 0.0, upkeep_kg_m2: 0.0, upkeep_kg_m3: 0.0}
    leaves: {rule: young, area_m2: 0.0032, mass_per_area_kg_m2: 0.6, water_share: 0.8, drag_coefficient: 0.5,
      lifespan_yr: 1.0, oldest_yr: 1}
    photosynthesis: {efficiency_kg_mj: 0.0015, absorbed_share: 0.8, level_share: 0.0}
    roots: {share: 0.4, kept_share: 1.0}
    reserve: {seed_kg: 0.0, income_share: 0.0}
    mechanics: {rule: summed, shelter_per_lai: 0.0}
    thickening: {rule: explicit, stress_pa_per_m: 950000000.0}
    shedding: {rule: thickening}
    branching: {rule: scatter, children: 4, young_noise: 0.1, young_until_yr: 10, noise: 0.5}
    look: {foliage: blades, leaf_length_m: 0.09, leaf_colour: '#5d9137', bark_colour: '#6f5a45', leaf_shape: ovate,
      needle_shape: brush, needle_length_m: 0.02, droop: 0.2, bark_pattern: furrowed, flare: 0.4, twig_length_m: 0.6,
      twig_diameter_m: 0.03, old_bark_diameter_m: 0.25, old_bark_height: 1.0, dead_branch_yr: 0.0, contrast: 0.0}
