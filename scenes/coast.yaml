description: One pine on a shore, in a steady wind from the west
years: 60
seed: 0
plot: {width_m: 40, depth_m: 40, wrap: false}
wind: {speed_m_s: 48, from_deg: 270}      # and an everyday wind of a quarter of that
planting:
  - {species: pine, at_m: [[16, 20]]}
