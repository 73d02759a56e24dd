# The values of VirtualPlantLab's tutorial "Growth forest", in SI units. They are those of a lesson,
# and are fitted to no measured plant. docs/organ.md gives the equations.
description: For the organ model. A tutorial's plant, which gains 30% a day whatever its light
model: organ

starting_mass_kg: 2.0e-6

growth:                       # `organ-tree-light` has the other rule
  rule: relative
  rate_per_d: 0.3
  rate_sd_per_d: 0.01         # each plant draws its own rate

internode:
  mass_kg: 1.0e-6             # of a new one
  density_kg_m3: 100
  slenderness: 15             # length over diameter
  expansion_d: 5              # its sink strength falls by a factor e in this time

leaf:
  mass_kg: 1.0e-6             # of a new one
  mass_per_area_kg_m2: 0.1
  slenderness: 3              # length over width
  expansion_d: 15
  sink_strength: 0.01         # its mean over those days; a new internode has 0.16
  absorbed_share: 0.85        # the tutorial "Ray-traced forest": 0.1 passes and 0.05 is reflected

development:
  plastochron_d: 5
  bud_break_per_m_d: 2        # a bud with 0.5 m of its axis above it is sure to break
  phyllotaxis_deg: 140
  leaf_angle_deg: 30
  branch_angle_deg: 45
