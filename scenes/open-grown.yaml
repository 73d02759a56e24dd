description: One tree with room on every side
years: 60
seed: 0
# x is east and y is north. The plot is wide enough that the tree never meets its own image.
plot: {width_m: 40, depth_m: 40, wrap: true}
voxel_m: 0.5
light:
  annual_mj_m2: 4000
  attenuation: leaf_area
  # Shares of the light: from straight above, and from 45 degrees up on each side.
  # Or  sky: overcast  or  sky: {latitude_deg: 52, diffuse_fraction: 0.5}
  sky: {down: 0.6, north: 0.1, south: 0.1, east: 0.1, west: 0.1}
# Strong winds of 20 m/s and an everyday wind of 5 m/s, from every side. Either sets the other:
wind: {}                      # for a west wind of twice that, {mean_m_s: 10, from_deg: 270}
planting:
  - {species: broadleaf, at_m: [[20, 20]]}
