# Summaries of measurements, made by validation/derive_checks.py. docs/calibration.md and
# docs/validation.md give the sources. A series is rows of age, top height and total production.
series:
- source: class
  species: oak
  fitted: false
  rows:
  - [20.0, 11.3, null]
  - [40.0, 19.0, 296.0]
  - [60.0, 24.0, 523.0]
  - [80.0, 27.4, 732.0]
  - [100.0, 30.0, 924.0]
  - [120.0, 32.0, 1100.0]
- source: class
  species: oak
  fitted: true
  rows:
  - [25.0, 11.2, null]
  - [45.0, 17.6, 240.0]
  - [65.0, 22.0, 421.0]
  - [80.0, 24.4, 551.0]
  - [100.0, 27.0, 715.0]
  - [120.0, 29.0, 868.0]
- source: class
  species: oak
  fitted: false
  rows:
  - [40.0, 10.9, null]
  - [55.0, 14.3, null]
  - [70.0, 17.0, 207.0]
  - [90.0, 19.8, 315.0]
  - [105.0, 21.5, 395.0]
  - [120.0, 23.0, 474.0]
- source: class
  species: beech
  fitted: false
  rows:
  - [30.0, 12.9, null]
  - [50.0, 22.8, 421.0]
  - [65.0, 28.2, 672.0]
  - [85.0, 33.5, 1000.0]
  - [100.0, 36.5, 1240.0]
  - [120.0, 39.6, 1540.0]
- source: class
  species: beech
  fitted: true
  rows:
  - [35.0, 12.9, null]
  - [50.0, 19.5, 293.0]
  - [70.0, 26.1, 572.0]
  - [85.0, 29.7, 784.0]
  - [105.0, 33.3, 1060.0]
  - [120.0, 35.4, 1260.0]
- source: class
  species: beech
  fitted: false
  rows:
  - [45.0, 11.2, null]
  - [60.0, 16.0, 182.0]
  - [75.0, 19.9, 316.0]
  - [90.0, 22.9, 456.0]
  - [105.0, 25.2, 598.0]
  - [120.0, 27.1, 738.0]
- source: class
  species: pine
  fitted: false
  rows:
  - [20.0, 11.4, null]
  - [40.0, 20.1, 529.0]
  - [60.0, 26.1, 804.0]
  - [80.0, 30.2, 1020.0]
  - [100.0, 33.0, 1200.0]
  - [120.0, 34.9, 1350.0]
- source: class
  species: pine
  fitted: true
  rows:
  - [25.0, 11.8, null]
  - [45.0, 18.9, 445.0]
  - [65.0, 23.8, 674.0]
  - [80.0, 26.5, 818.0]
  - [100.0, 29.0, 983.0]
  - [120.0, 30.7, 1120.0]
- source: class
  species: pine
  fitted: false
  rows:
  - [40.0, 11.9, null]
  - [55.0, 15.1, 267.0]
  - [70.0, 17.7, 384.0]
  - [90.0, 20.1, 523.0]
  - [105.0, 21.4, 616.0]
  - [120.0, 22.4, 701.0]
- source: class
  species: spruce
  fitted: false
  rows:
  - [20.0, 10.7, null]
  - [35.0, 20.4, 407.0]
  - [50.0, 27.6, 713.0]
  - [65.0, 32.5, 1000.0]
  - [80.0, 36.0, 1270.0]
  - [95.0, 38.4, 1520.0]
- source: class
  species: spruce
  fitted: true
  rows:
  - [25.0, 10.9, null]
  - [40.0, 19.0, 375.0]
  - [55.0, 25.1, 636.0]
  - [70.0, 29.5, 887.0]
  - [85.0, 32.7, 1120.0]
  - [100.0, 35.0, 1340.0]
- source: class
  species: spruce
  fitted: false
  rows:
  - [40.0, 11.3, null]
  - [50.0, 15.0, 260.0]
  - [65.0, 19.7, 441.0]
  - [75.0, 22.3, 560.0]
  - [90.0, 25.4, 735.0]
  - [100.0, 27.0, 846.0]
- source: class
  species: douglas-fir
  fitted: false
  rows:
  - [15.0, 11.0, null]
  - [30.0, 24.2, 446.0]
  - [45.0, 33.1, 903.0]
  - [65.0, 41.2, 1480.0]
  - [80.0, 45.6, 1880.0]
  - [95.0, 49.0, 2230.0]
- source: class
  species: douglas-fir
  fitted: true
  rows:
  - [15.0, 8.3, null]
  - [30.0, 20.7, 338.0]
  - [50.0, 31.5, 863.0]
  - [65.0, 36.9, 1240.0]
  - [85.0, 42.1, 1710.0]
  - [100.0, 45.0, 2020.0]
- source: class
  species: douglas-fir
  fitted: false
  rows:
  - [20.0, 7.7, null]
  - [35.0, 17.2, 238.0]
  - [50.0, 23.9, 517.0]
  - [70.0, 29.7, 892.0]
  - [85.0, 32.7, 1160.0]
  - [100.0, 35.0, 1400.0]
- source: class
  species: birch
  fitted: false
  rows:
  - [15.0, 9.4, null]
  - [25.0, 13.9, null]
  - [35.0, 16.9, 158.0]
  - [50.0, 20.1, 240.0]
  - [60.0, 21.7, 288.0]
  - [70.0, 23.0, 329.0]
- source: class
  species: birch
  fitted: true
  rows:
  - [10.0, 7.7, null]
  - [20.0, 14.1, null]
  - [35.0, 19.6, 217.0]
  - [45.0, 22.0, 292.0]
  - [60.0, 24.6, 384.0]
  - [70.0, 26.0, 434.0]
- source: class
  species: birch
  fitted: false
  rows:
  - [10.0, 10.3, null]
  - [20.0, 18.1, 172.0]
  - [35.0, 24.4, 357.0]
  - [45.0, 27.2, 454.0]
  - [60.0, 30.1, 576.0]
  - [70.0, 31.7, 644.0]
- source: class
  species: poplar
  fitted: false
  rows:
  - [5.0, 13.2, null]
  - [10.0, 21.5, 183.0]
  - [15.0, 26.9, 279.0]
  - [25.0, 32.6, 403.0]
  - [30.0, 34.2, 447.0]
  - [35.0, 35.2, 480.0]
- source: class
  species: poplar
  fitted: true
  rows:
  - [5.0, 9.4, null]
  - [10.0, 15.9, 115.0]
  - [15.0, 20.1, 183.0]
  - [25.0, 25.0, 305.0]
  - [30.0, 26.4, 354.0]
  - [35.0, 27.2, 392.0]
- source: class
  species: poplar
  fitted: false
  rows:
  - [5.0, 7.9, null]
  - [10.0, 13.7, null]
  - [15.0, 17.4, 147.0]
  - [25.0, 21.9, 250.0]
  - [30.0, 23.2, 297.0]
  - [35.0, 23.9, 340.0]
crown_bases:
  EG:
  - [0.0628, 0.8, 2.73]
  - [0.117, 1.14, 5.86]
  - [0.22, 5.1, 11.6]
  - [0.376, 9.22, 16.7]
  EA:
  - [0.0579, 1.35, 7.68]
  - [0.119, 7.89, 14.0]
  - [0.174, 8.15, 17.7]
sizes:
  broadleaf:
    classes:
    - at: 0.058
      measures:
        height_m:
          n: 178
          percentiles: [5.0, 6.36, 7.76, 8.96, 11.0]
        stem_mass_kg:
          n: 136
          percentiles: [2.72, 4.7, 7.45, 10.5, 17.9]
        leaf_mass_kg:
          n: 177
          percentiles: [0.0662, 0.181, 0.33, 0.656, 1.44]
        crown_width_m:
          n: 18
          percentiles: [1.65, 2.09, 2.77, 2.8, 3.19]
        crown_base_m:
          n: 64
          percentiles: [1.56, 2.5, 3.75, 5.08, 10.2]
    - at: 0.108
      measures:
        height_m:
          n: 188
          percentiles: [7.3, 9.25, 12.4, 14.9, 18.7]
        stem_mass_kg:
          n: 155
          percentiles: [12.7, 21.3, 36.8, 56.7, 105.0]
        leaf_mass_kg:
          n: 181
          percentiles: [0.22, 0.64, 1.05, 1.7, 4.01]
        crown_width_m:
          n: 13
          percentiles: [2.31, 3.0, 3.37, 3.64, 4.47]
        crown_base_m:
          n: 57
          percentiles: [1.63, 3.2, 4.9, 8.3, 11.6]
    - at: 0.215
      measures:
        height_m:
          n: 119
          percentiles: [11.6, 15.9, 17.7, 20.6, 23.9]
        stem_mass_kg:
          n: 113
          percentiles: [74.5, 143.0, 195.0, 278.0, 473.0]
        leaf_mass_kg:
          n: 116
          percentiles: [1.31, 2.89, 4.53, 7.28, 11.8]
        crown_width_m:
          n: 5
          percentiles: [4.5, 4.7, 5.66, 6.41, 6.75]
        crown_base_m:
          n: 35
          percentiles: [3.7, 5.55, 7.0, 8.95, 10.7]
    - at: 0.41
      measures:
        height_m:
          n: 46
          percentiles: [14.3, 18.0, 20.6, 24.9, 27.7]
        stem_mass_kg:
          n: 45
          percentiles: [560.0, 657.0, 1030.0, 1530.0, 2130.0]
        leaf_mass_kg:
          n: 45
          percentiles: [7.1, 11.1, 16.4, 24.4, 31.4]
        crown_base_m:
          n: 19
          percentiles: [3.19, 5.6, 6.7, 8.55, 14.7]
  conifer:
    classes:
    - at: 0.058
      measures:
        height_m:
          n: 325
          percentiles: [2.92, 4.3, 5.5, 6.5, 8.2]
        stem_mass_kg:
          n: 162
          percentiles: [1.73, 3.11, 4.63, 6.11, 10.6]
        leaf_mass_kg:
          n: 277
          percentiles: [0.211, 0.658, 1.09, 1.84, 3.2]
        crown_width_m:
          n: 140
          percentiles: [0.599, 0.972, 1.39, 1.74, 2.1]
        crown_base_m:
          n: 245
          percentiles: [0.202, 0.85, 2.0, 3.1, 4.9]
    - at: 0.114
      measures:
        height_m:
          n: 556
          percentiles: [5.2, 6.9, 9.1, 11.7, 14.4]
        stem_mass_kg:
          n: 295
          percentiles: [7.4, 11.8, 18.5, 29.3, 53.4]
        leaf_mass_kg:
          n: 481
          percentiles: [1.04, 2.1, 3.3, 5.04, 9.12]
        crown_width_m:
          n: 315
          percentiles: [0.981, 1.54, 2.0, 2.4, 2.95]
        crown_base_m:
          n: 454
          percentiles: [0.493, 1.77, 3.29, 5.78, 10.2]
    - at: 0.214
      measures:
        height_m:
          n: 351
          percentiles: [9.8, 12.9, 16.4, 20.1, 24.8]
        stem_mass_kg:
          n: 168
          percentiles: [59.9, 84.0, 134.0, 227.0, 349.0]
        leaf_mass_kg:
          n: 306
          percentiles: [3.95, 7.97, 11.6, 17.7, 32.9]
        crown_width_m:
          n: 154
          percentiles: [1.8, 2.57, 3.04, 3.84, 4.93]
        crown_base_m:
          n: 305
          percentiles: [1.1, 4.6, 7.8, 11.2, 16.4]
    - at: 0.394
      measures:
        height_m:
          n: 123
          percentiles: [15.5, 23.0, 26.5, 32.2, 40.4]
        stem_mass_kg:
          n: 61
          percentiles: [299.0, 471.0, 664.0, 987.0, 1570.0]
        leaf_mass_kg:
          n: 116
          percentiles: [15.4, 28.1, 41.5, 70.5, 147.0]
        crown_width_m:
          n: 39
          percentiles: [2.97, 4.15, 5.3, 6.29, 7.63]
        crown_base_m:
          n: 94
          percentiles: [2.75, 9.24, 14.2, 20.0, 33.4]
  birch:
    classes:
    - at: 0.058
      measures:
        height_m:
          n: 32
          percentiles: [5.19, 6.69, 8.21, 9.6, 11.6]
        stem_mass_kg:
          n: 22
          percentiles: [2.62, 4.59, 7.03, 9.7, 14.2]
        leaf_mass_kg:
          n: 32
          percentiles: [0.073, 0.191, 0.457, 0.686, 1.3]
        crown_width_m:
          n: 3
          percentiles: [1.76, 2.22, 2.8, 2.84, 2.88]
        crown_base_m:
          n: 10
          percentiles: [1.14, 2.29, 5.32, 6.24, 7.28]
    - at: 0.103
      measures:
        height_m:
          n: 31
          percentiles: [7.56, 11.4, 13.2, 15.4, 20.4]
        stem_mass_kg:
          n: 25
          percentiles: [11.5, 20.0, 37.0, 65.0, 109.0]
        leaf_mass_kg:
          n: 31
          percentiles: [0.621, 0.932, 1.42, 2.08, 3.68]
        crown_base_m:
          n: 4
          percentiles: [2.09, 3.86, 5.23, 5.9, 5.98]
    - at: 0.209
      measures:
        height_m:
          n: 18
          percentiles: [15.3, 17.9, 21.1, 21.7, 22.9]
        stem_mass_kg:
          n: 18
          percentiles: [100.0, 156.0, 186.0, 241.0, 372.0]
        leaf_mass_kg:
          n: 18
          percentiles: [2.02, 3.12, 4.04, 6.89, 8.37]
    - at: 0.38
      measures:
        height_m:
          n: 11
          percentiles: [13.4, 17.5, 21.2, 24.2, 27.6]
        stem_mass_kg:
          n: 11
          percentiles: [613.0, 648.0, 708.0, 1520.0, 2500.0]
        leaf_mass_kg:
          n: 11
          percentiles: [9.78, 14.5, 20.9, 24.7, 40.6]
open_heights:
  DA: {open_height_at_15_cm: 11.0, open_height_at_30_cm: 16.5, open_height_at_50_cm: 23.0}
  EG: {open_height_at_15_cm: 10.7, open_height_at_30_cm: 19.0, open_height_at_50_cm: 26.0}
young_branch_shares:
  DA: [0.0619, 0.199, 0.301]
  EG: [0.095, 0.212, 0.584]
  EA: [0.0548, 0.18, 0.415]
canopies:
  beech: [4.8, 11.0]
  douglas-fir: [5.15, 4.0]
  eucalyptus: [2.99, 5.0]
  loblolly-pine: [5.8, 1.0]
  oak: [2.2, 2.0]
  poplar: [3.5, 13.0]
  pine: [1.5, 1.0]
  spruce: [3.6, 3.0]
tolerances: {beech: 4.56, spruce: 4.45, douglas-fir: 2.78, oak: 2.45, birch: 2.03, loblolly-pine: 1.99,
  pine: 1.67, poplar: 1.67}
peaks_yr:
  oak: [35, 50, 90]
  beech: [50, 70, 125]
  pine: [25, 25, 35]
  spruce: [35, 45, 80]
  douglas-fir: [30, 45, 70]
spacing_trial:
- [1.0, 9.34, 0.0739]
- [1.5, 8.78, 0.0864]
- [2.0, 8.97, 0.107]
- [2.5, 8.79, 0.124]
swedish_basal_areas:
- [12, 8.99, 37.63]
- [16, 14.17, 38.41]
- [20, 18.38, 52.7]
- [25, 27.78, 57.38]
thinning: {stems_ha: 3310.0, left_ha: 712.0, dbh_m: 0.0856, ring_ratio: 2.0}
radiata: []
taper:
  spruce:
  - [0.02, 1.3]
  - [0.3, 0.878]
  - [0.5, 0.741]
  - [0.7, 0.547]
  - [0.8, 0.398]
  eucalyptus:
  - [0.02, 1.14]
  - [0.3, 0.869]
  - [0.5, 0.706]
  - [0.7, 0.512]
  - [0.8, 0.4]
