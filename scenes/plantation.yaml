description: An endless plantation at 2 m spacing, unthinned
years: 60
seed: 0
# The plot wraps around, so these 100 trees have no edge.
plot: {width_m: 20, depth_m: 20, wrap: true}
voxel_m: 0.5
light:
  annual_mj_m2: 4000
  attenuation: leaf_area
  sky: {down: 0.6, north: 0.1, south: 0.1, east: 0.1, west: 0.1}
# Strong winds of 20 m/s and an everyday wind of 5 m/s, from every side. Either sets the other:
wind: {}                      # for a west wind of twice that, {mean_m_s: 10, from_deg: 270}
planting:
  # Also  grid: {spacing_m: [2, 3]}  or  grid: {spacing_m: 2, pattern: hexagonal}
  # or  random: {count: 100}  or  at_m: [[4, 4], [12, 8]]  or  file: stems.csv
  - {species: broadleaf, grid: {spacing_m: 2}}
# events:
#   - {year: 20, thin: {fraction: 0.3, from: below}}
#   - {year: 25, prune: {height_m: 5}}
#   - {year: 40, storm: {speed_m_s: 40, from_deg: 250}}
