# The least, median and greatest of scanned trees, made by validation/derive_scans.py.
# Oaks and elms: TreeQSM's branch tables in GitHub achmurzy/asymmetric-branching, 2d63b5c. The oaks
#   are Quercus petraea, very likely those of Hackenberg, Wassenberg, Spiecker and Sun (2015),
#   Forests 6:1274. The elms are Ulmus americana from Alberta, which by their form grew in the open.
# Walnuts: one scanned by Z. Schindler (GitHub zoeschindler/qsm2r, 2c164e7), and one digitised by
#   hand (GitHub openalea/mtg, 34e1503).
forest oaks:
  species: oak
  trees: 12
  dbh_m: [0.233, 0.274, 0.316]
  height_m: [22.0, 26.5, 29.8]
  limb_angle_deg: [37.0, 70.3, 99.5]
  branch_angle_deg: [53.1, 65.7, 80.6]
  thickest_limb: [0.367, 0.49, 0.833]
  limbs: [9.0, 19.0, 41.0]
  lowest_limb: [0.149, 0.25, 0.483]
  branch_share: [0.106, 0.225, 0.332]
  thick_branch_share: [0.0, 0.0833, 0.197]
lone broadleaves:
  species: broadleaf
  trees: 2
  dbh_m: [0.149, 0.165, 0.18]
  height_m: [6.15, 7.05, 7.95]
  limb_angle_deg: [49.1, 63.5, 77.9]
  branch_angle_deg: [47.8, 55.5, 63.3]
  thickest_limb: [0.541, 0.595, 0.65]
  limbs: [6.0, 6.0, 6.0]
  lowest_limb: [0.351, 0.357, 0.363]
  branch_share: [0.355, 0.454, 0.554]
  thick_branch_share: [0.0, 0.146, 0.292]
