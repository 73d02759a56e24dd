# The curves are those of Ch'ng, Modelling the Adaptability of Biological Systems, tables 2 to 7.
# They are of no real species, and the life cycle is illustrative.
description: An illustrative habitat plant of cold, wet, level, deep and acid ground
model: habitat
extend: habitat-plant
tolerances: # [lower, preferred, upper], with null for no limit
  temperature_c: [-15, 8, 25] # the paper prints this row and red's the other way round
  moisture: [0.3, 0.58, 0.96]
  soil_depth_m: [0.6, 0.8, null]
  soil_ph: [0, 3, 5]
  soil_texture: [0, 0.25, 0.5]
  slope_deg: [null, 15, 35] # no lower limit, since the paper finds it on level ground
look: {leaf_colour: "#2f6fd0"}
