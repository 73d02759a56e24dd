description: ""
model: organ
days: 26
seed: 0
snapshot_every: 12
plot: {width_m: 2.0, depth_m: 1.0, wrap: true}
voxel_m: 0.25
light:
  par_mj_m2_d: 10.0
  sky: {down: 0.6, north: 0.1, south: 0.1, east: 0.1, west: 0.1}
segment_limit: 5000000
mass_limit_kg: 1000.0
planting:
- species: organ-tree-light
  day: 0
  at_m:
  - [0.5, 0.5]
- species: organ-tree
  day: 2
  at_m:
  - [1.5, 0.5]
species:
  organ-tree-light:
    description: For the organ model. The same plant, growing by the light that its leaves absorb
    model: organ
    starting_mass_kg: 2.0e-06
    growth: {rule: light, efficiency_kg_mj: 0.0015, efficiency_sd_kg_mj: 0.0002, least_kg_d: 0.0005}
    internode: {mass_kg: 1.0e-06, density_kg_m3: 100.0, slenderness: 15.0, expansion_d: 5.0}
    leaf: {mass_kg: 1.0e-06, mass_per_area_kg_m2: 0.1, slenderness: 3.0, expansion_d: 15.0, sink_strength: 0.01,
      absorbed_share: 0.85}
    development: {plastochron_d: 5, bud_break_per_m_d: 2.0, phyllotaxis_deg: 140.0, leaf_angle_deg: 30.0,
      branch_angle_deg: 45.0}
    look: {leaf_colour: '#5a9a38', bark_colour: '#85733a'}
  organ-tree:
    description: For the organ model. A tutorial's plant, which gains 30% a day whatever its light
    model: organ
    starting_mass_kg: 2.0e-06
    growth: {rule: relative, rate_per_d: 0.3, rate_sd_per_d: 0.01}
    internode: {mass_kg: 1.0e-06, density_kg_m3: 100.0, slenderness: 15.0, expansion_d: 5.0}
    leaf: {mass_kg: 1.0e-06, mass_per_area_kg_m2: 0.1, slenderness: 3.0, expansion_d: 15.0, sink_strength: 0.01,
      absorbed_share: 0.85}
    development: {plastochron_d: 5, bud_break_per_m_d: 2.0, phyllotaxis_deg: 140.0, leaf_angle_deg: 30.0,
      branch_angle_deg: 45.0}
    look: {leaf_colour: '#5a9a38', bark_colour: '#85733a'}
