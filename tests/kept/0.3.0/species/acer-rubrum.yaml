# The landscape model of Govindarajan, Dietze, Agarwal and Clark (2004), A scalable simulator for
# forest dynamics. Only dispersal_m2 is from that paper. EVERY OTHER NUMBER IS ILLUSTRATIVE: it is
# no measurement, and results say nothing about the real species. docs/landscape.md has the equations.
model: landscape
description: "Red maple for the landscape model: bears shade, seeds nearby (illustrative)"
allometry: # illustrative
  sapling_height_m: 2           # H0: a seedling that passes this is a sapling
  sapling_dbh_cm: 1             # D0: its dbh then
  adult_height_m: 10            # Trunk height of the least adult
  max_height_m: 20              # Hmax: of the trunk, on which the crown stands
  height_rate_per_cm: 0.04      # h
  crown_radius_m: 0.6           # R0
  crown_radius_m_per_cm: 0.1    # R1
  crown_depth_m: 1              # C0
  crown_depth_m_per_cm: 0.15    # C1
  crown_opacity: 0.92           # lambda: share of a ray that a crown stops
fecundity: # illustrative
  log10_seeds: 2                # a0
  dbh_exponent: 0.5             # a1
  tree_sd: 0.3                  # tau: among trees, in log10 seeds
  year_sd: 0.3                  # sigma: among years
  year_correlation: 0.3         # nu
  female_share: 0.5
  maturity_shape: 8             # m0: the dbh at maturity is gamma distributed
  maturity_scale_cm: 2.5        # m1
seeds:
  dispersal_m2: 101.3           # u, from the paper: half the seeds fall within 10 m
  germination: 0.3              # Illustrative, as are the next three
  bank_survival: 0.1
  establishment: 0.05           # Share of surviving yearlings that become seedlings
  yearling_height_m: 0.05
seedlings: # illustrative; yearlings too
  least_growth_m: 0.01          # g0: height growth in a year
  added_growth_m: 0.4           # g1
  half_light: 0.1               # K
  crowding_same: 0.3            # zeta
  crowding_other: 0.1           # zeta_h
  death: 0.1                    # s0
  suppressed_death: 0.8         # s1
  suppression_m: 0.1            # k
trees: # illustrative; saplings and adults
  least_growth_cm: 0.02         # G0: dbh growth in a year
  added_growth_cm: 0.5          # G1
  half_area_m2: 0.1             # KA
  half_area_exponent: 1.3       # KB
  death: 0.01                   # d0
  size_death: 0.04              # d1
  suppressed_death: 0.12        # ms
  suppression_cm: 0.1           # c
look: {leaf_colour: "#3d7a44", bark_colour: "#6f665e"}
