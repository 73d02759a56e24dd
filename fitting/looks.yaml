# How each shipped species is drawn. `make species` copies these into params/, and no fit reads them.
# They were chosen by eye, and are not measurements. Keys that are left out have their defaults.
# `dead_branch_yr` is a typical value, not checked against a source.

oak:
  leaf_shape: lobed
  leaf_length_m: 0.11
  leaf_colour: "#4a7229"
  spring_colour: "#93a838"
  autumn_colour: "#a9772f"
  droop: 0.0
  twig_habit: crooked
  twig_length_m: 0.45
  twig_colour: "#5b4d3e"
  bark_pattern: furrowed
  bark_colour: "#767063"
  old_bark_colour: "#5e5446"
  old_bark_diameter_m: 0.15
  old_bark_height: 2
  contrast: 1
  flare: 0.5
  dead_branch_yr: 8

beech:
  leaf_shape: elliptic
  leaf_length_m: 0.08
  leaf_colour: "#548c2c"
  spring_colour: "#92c63e"
  autumn_colour: "#c8752a"
  droop: 0.0
  twig_habit: level
  twig_length_m: 0.8
  twig_colour: "#5f463a"
  twig_diameter_m: 0.015
  bark_pattern: smooth
  bark_colour: "#8f908c"
  contrast: 0.6
  flare: 0.55
  dead_branch_yr: 6

birch:
  leaf_shape: triangular
  leaf_length_m: 0.055
  leaf_colour: "#7aa23e"
  spring_colour: "#a6cc52"
  autumn_colour: "#e3bd32"
  droop: 0.6
  twig_habit: weeping
  twig_length_m: 1.4
  twig_colour: "#523532"
  twig_diameter_m: 0.024
  bark_pattern: papery
  bark_colour: "#d0cec6"
  old_bark_colour: "#37322e"
  old_bark_diameter_m: 0.3
  old_bark_height: 0.06
  contrast: 1
  flare: 0.25
  dead_branch_yr: 7

poplar:
  leaf_shape: heart
  leaf_length_m: 0.1
  leaf_colour: "#5f9444"
  spring_colour: "#a5a444"
  autumn_colour: "#d6c13f"
  droop: 0.1
  twig_habit: ascending
  twig_length_m: 0.7
  twig_colour: "#7d7254"
  bark_pattern: furrowed
  bark_colour: "#a3a58f"
  old_bark_colour: "#6d675c"
  old_bark_diameter_m: 0.25
  old_bark_height: 0.45
  contrast: 0.8
  flare: 0.3
  dead_branch_yr: 4

eucalyptus:
  leaf_shape: lanceolate
  leaf_length_m: 0.17
  leaf_colour: "#6b886c"
  droop: 0.85
  twig_habit: weeping
  twig_length_m: 0.5
  twig_colour: "#7d6650"
  twig_diameter_m: 0.012
  bark_pattern: peeling
  bark_colour: "#cfc6b2"
  old_bark_colour: "#80664e"
  old_bark_diameter_m: 0.2
  old_bark_height: 0.06
  contrast: 1
  flare: 0.25
  dead_branch_yr: 2

pine:
  foliage: needles
  needle_shape: tufts
  leaf_length_m: 0.16
  needle_length_m: 0.055
  leaf_colour: "#4a6e52"
  droop: 0.0
  twig_habit: upturned
  twig_length_m: 0.4
  twig_colour: "#574d40"
  twig_diameter_m: 0.025
  bark_pattern: plated
  bark_colour: "#b87a4c"
  old_bark_colour: "#66574e"
  old_bark_diameter_m: 0.07
  old_bark_height: 0.35
  contrast: 0.7
  flare: 0.25
  dead_branch_yr: 20

loblolly-pine:
  foliage: needles
  needle_shape: plumes
  leaf_length_m: 0.32
  needle_length_m: 0.19
  leaf_colour: "#5f8738"
  droop: 0.0
  twig_habit: upturned
  twig_length_m: 0.45
  twig_colour: "#5f503f"
  bark_pattern: plated
  bark_colour: "#5f5249"
  old_bark_colour: "#80604e"
  old_bark_diameter_m: 0.25
  old_bark_height: 0.8
  contrast: 1
  flare: 0.25
  dead_branch_yr: 7

spruce:
  foliage: needles
  needle_shape: brush
  leaf_length_m: 0.14
  needle_length_m: 0.018
  leaf_colour: "#36582d"
  spring_colour: "#477033"
  droop: 0.2
  twig_habit: curtains
  twig_length_m: 0.6
  twig_colour: "#54452f"
  bark_pattern: scaly
  bark_colour: "#6f5242"
  old_bark_colour: "#6d5f56"
  old_bark_diameter_m: 0.35
  old_bark_height: 0.4
  contrast: 0.8
  flare: 0.45
  dead_branch_yr: 45

douglas-fir:
  foliage: needles
  needle_shape: comb
  leaf_length_m: 0.17
  needle_length_m: 0.028
  leaf_colour: "#3b6e4a"
  spring_colour: "#4f8646"
  droop: 0.1
  twig_habit: drooping
  twig_length_m: 0.65
  twig_colour: "#574c3c"
  bark_pattern: furrowed
  bark_colour: "#77766c"
  old_bark_colour: "#705442"
  old_bark_diameter_m: 0.22
  old_bark_height: 0.7
  contrast: 1
  flare: 0.35
  dead_branch_yr: 45

broadleaf:
  leaf_length_m: 0.09
  spring_colour: "#8fbc42"
  autumn_colour: "#cf9a30"
  droop: 0.25
  twig_habit: crooked
  bark_colour: "#6b5d4e"
  contrast: 0.8
  dead_branch_yr: 6

conifer:
  foliage: needles
  needle_shape: comb
  leaf_length_m: 0.18
  needle_length_m: 0.024
  leaf_colour: "#35633a"
  spring_colour: "#477a3c"
  twig_habit: level
  bark_pattern: scaly
  bark_colour: "#66503f"
  contrast: 0.8
  flare: 0.35
  dead_branch_yr: 45
