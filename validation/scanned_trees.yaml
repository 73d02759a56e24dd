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
  trees: 9
  dbh_m: [0.112, 0.18, 0.186]
  height_m: [5.89, 7.95, 9.36]
  limb_angle_deg: [28.4, 41.8, 77.9]
  branch_angle_deg: [33.7, 46.5, 63.3]
  thickest_limb: [0.529, 0.59, 0.65]
  limbs: [3.0, 7.0, 15.0]
  lowest_limb: [0.163, 0.207, 0.363]
  branch_share: [0.355, 0.692, 0.745]
  thick_branch_share: [0.0, 0.0, 0.292]
elms:
  species: broadleaf
  trees: 2
  dbh_m: [0.605, 0.622, 0.639]
  height_m: [12.1, 13.4, 14.8]
  limb_angle_deg: [56.0, 57.2, 58.3]
  branch_angle_deg: [66.5, 77.9, 89.4]
  thickest_limb: [0.633, 0.637, 0.641]
  limbs: [4.0, 7.0, 10.0]
  lowest_limb: [0.157, 0.246, 0.334]
  branch_share: [0.444, 0.539, 0.634]
  thick_branch_share: [0.399, 0.453, 0.507]
