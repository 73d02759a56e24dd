description: ""
model: landscape
years: 10
seed: 0
snapshot_every: 4
plot: {width_m: 24.0, depth_m: 16.0, wrap: false}
population_limit: 20000000
cell_m: 2.0
light: {sky: uniform}
planting:
- species: acer-rubrum
  year: 0
  random: {count: 5}
  dbh_m: {least: 0.05, most: 0.4}
  height_m: 0.0
- species: liriodendron-tulipifera
  year: 0
  random: {count: 5}
  dbh_m: {least: 0.05, most: 0.4}
  height_m: 0.0
events:
- year: 3
  thin: {fraction: 0.2, from: below}
- year: 9
  clear:
    min_m: [0.0, 0.0]
    max_m: [6.0, 6.0]
species:
  acer-rubrum:
    model: landscape
    description: 'Red maple for the landscape model: bears shade, seeds nearby (illustrative)'
    allometry: {sapling_height_m: 2.0, sapling_dbh_cm: 1.0, adult_height_m: 10.0, max_height_m: 20.0,
      height_rate_per_cm: 0.04, crown_radius_m: 0.6, crown_radius_m_per_cm: 0.1, crown_depth_m: 1.0, crown_depth_m_per_cm: 0.15,
      crown_opacity: 0.92}
    fecundity: {log10_seeds: 2.0, dbh_exponent: 0.5, tree_sd: 0.3, year_sd: 0.3, year_correlation: 0.3,
      female_share: 0.5, maturity_shape: 8.0, maturity_scale_cm: 2.5}
    seeds: {dispersal_m2: 101.3, germination: 0.3, bank_survival: 0.1, establishment: 0.05, yearling_height_m: 0.05}
    seedlings: {least_growth_m: 0.01, added_growth_m: 0.4, half_light: 0.1, crowding_same: 0.3, crowding_other: 0.1,
      death: 0.1, suppressed_death: 0.8, suppression_m: 0.1}
    trees: {least_growth_cm: 0.02, added_growth_cm: 0.5, half_area_m2: 0.1, half_area_exponent: 1.3, death: 0.01,
      size_death: 0.04, suppressed_death: 0.12, suppression_cm: 0.1}
    look: {foliage: blades, leaf_length_m: 0.08, leaf_colour: '#3d7a44', bark_colour: '#6f665e', leaf_shape: ovate,
      needle_shape: brush, needle_length_m: 0.02, droop: 0.2, bark_pattern: furrowed, flare: 0.4, twig_length_m: 0.6,
      twig_diameter_m: 0.03, old_bark_diameter_m: 0.25, old_bark_height: 1.0, dead_branch_yr: 0.0, contrast: 0.0}
  liriodendron-tulipifera:
    model: landscape
    description: 'Tulip tree for the landscape model: needs gaps, seeds far (illustrative)'
    allometry: {sapling_height_m: 2.0, sapling_dbh_cm: 1.0, adult_height_m: 10.0, max_height_m: 26.0,
      height_rate_per_cm: 0.04, crown_radius_m: 0.6, crown_radius_m_per_cm: 0.1, crown_depth_m: 1.0, crown_depth_m_per_cm: 0.15,
      crown_opacity: 0.8}
    fecundity: {log10_seeds: 2.0, dbh_exponent: 0.5, tree_sd: 0.3, year_sd: 0.3, year_correlation: 0.3,
      female_share: 0.5, maturity_shape: 8.0, maturity_scale_cm: 2.5}
    seeds: {dispersal_m2: 719.8, germination: 0.1, bank_survival: 0.6, establishment: 0.05, yearling_height_m: 0.05}
    seedlings: {least_growth_m: 0.01, added_growth_m: 0.7, half_light: 0.5, crowding_same: 0.3, crowding_other: 0.1,
      death: 0.1, suppressed_death: 0.8, suppression_m: 0.1}
    trees: {least_growth_cm: 0.02, added_growth_cm: 0.8, half_area_m2: 0.1, half_area_exponent: 1.3, death: 0.01,
      size_death: 0.04, suppressed_death: 0.4, suppression_cm: 0.1}
    look: {foliage: blades, leaf_length_m: 0.08, leaf_colour: '#94b444', bark_colour: '#7d7263', leaf_shape: ovate,
      needle_shape: brush, needle_length_m: 0.02, droop: 0.2, bark_pattern: furrowed, flare: 0.4, twig_length_m: 0.6,
      twig_diameter_m: 0.03, old_bark_diameter_m: 0.25, old_bark_height: 1.0, dead_branch_yr: 0.0, contrast: 0.0}
