# Summaries of measurements, made by validation/derive_checks.py. docs/calibration.md and
# docs/validation.md give the sources. A series is rows of age, top height and total production.
series:
- source: class
  species: oak
  fitted: true
  blind: false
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
  blind: false
  rows:
  - [20.0, 11.3, null]
  - [40.0, 19.0, 296.0]
  - [60.0, 24.0, 523.0]
  - [80.0, 27.4, 732.0]
  - [100.0, 30.0, 924.0]
  - [120.0, 32.0, 1100.0]
- source: class
  species: oak
  fitted: false
  blind: false
  rows:
  - [40.0, 10.9, null]
  - [55.0, 14.3, null]
  - [70.0, 17.0, 207.0]
  - [90.0, 19.8, 315.0]
  - [105.0, 21.5, 395.0]
  - [120.0, 23.0, 474.0]
- source: class
  species: oak
  fitted: false
  blind: true
  rows:
  - [15.0, 10.7, null]
  - [35.0, 20.1, 346.0]
  - [55.0, 25.8, 628.0]
  - [80.0, 30.4, 938.0]
  - [100.0, 33.0, 1160.0]
  - [120.0, 35.0, 1350.0]
- source: class
  species: oak
  fitted: false
  blind: true
  rows:
  - [30.0, 10.6, null]
  - [50.0, 16.0, 184.0]
  - [65.0, 19.0, 289.0]
  - [85.0, 22.1, 428.0]
  - [100.0, 24.0, 529.0]
  - [120.0, 26.0, 660.0]
- source: class
  species: beech
  fitted: true
  blind: false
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
  blind: false
  rows:
  - [30.0, 12.9, null]
  - [50.0, 22.8, 421.0]
  - [65.0, 28.2, 672.0]
  - [85.0, 33.5, 1000.0]
  - [100.0, 36.5, 1240.0]
  - [120.0, 39.6, 1540.0]
- source: class
  species: beech
  fitted: false
  blind: false
  rows:
  - [45.0, 11.2, null]
  - [60.0, 16.0, 182.0]
  - [75.0, 19.9, 316.0]
  - [90.0, 22.9, 456.0]
  - [105.0, 25.2, 598.0]
  - [120.0, 27.1, 738.0]
- source: class
  species: beech
  fitted: false
  blind: true
  rows:
  - [25.0, 12.4, null]
  - [45.0, 24.0, 471.0]
  - [60.0, 30.1, 765.0]
  - [80.0, 36.1, 1150.0]
  - [95.0, 39.5, 1420.0]
  - [115.0, 43.1, 1760.0]
- source: class
  species: beech
  fitted: false
  blind: true
  rows:
  - [40.0, 12.3, null]
  - [55.0, 18.0, 239.0]
  - [70.0, 22.4, 409.0]
  - [90.0, 26.8, 643.0]
  - [105.0, 29.3, 817.0]
  - [120.0, 31.2, 986.0]
- source: class
  species: pine
  fitted: true
  blind: false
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
  blind: false
  rows:
  - [20.0, 11.4, null]
  - [40.0, 20.1, 529.0]
  - [60.0, 26.1, 804.0]
  - [80.0, 30.2, 1020.0]
  - [100.0, 33.0, 1200.0]
  - [120.0, 34.9, 1350.0]
- source: class
  species: pine
  fitted: false
  blind: false
  rows:
  - [40.0, 11.9, null]
  - [55.0, 15.1, 267.0]
  - [70.0, 17.7, 384.0]
  - [90.0, 20.1, 523.0]
  - [105.0, 21.4, 616.0]
  - [120.0, 22.4, 701.0]
- source: class
  species: pine
  fitted: false
  blind: true
  rows:
  - [20.0, 13.2, null]
  - [35.0, 20.7, 538.0]
  - [50.0, 26.5, 795.0]
  - [60.0, 29.5, 937.0]
  - [75.0, 33.0, 1120.0]
  - [90.0, 35.6, 1270.0]
- source: class
  species: pine
  fitted: false
  blind: true
  rows:
  - [30.0, 11.5, null]
  - [50.0, 17.2, 367.0]
  - [65.0, 20.4, 513.0]
  - [85.0, 23.4, 680.0]
  - [100.0, 25.0, 790.0]
  - [120.0, 26.5, 920.0]
- source: class
  species: spruce
  fitted: true
  blind: false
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
  blind: false
  rows:
  - [20.0, 10.7, null]
  - [35.0, 20.4, 407.0]
  - [50.0, 27.6, 713.0]
  - [65.0, 32.5, 1000.0]
  - [80.0, 36.0, 1270.0]
  - [95.0, 38.4, 1520.0]
- source: class
  species: spruce
  fitted: false
  blind: false
  rows:
  - [40.0, 11.3, null]
  - [50.0, 15.0, 260.0]
  - [65.0, 19.7, 441.0]
  - [75.0, 22.3, 560.0]
  - [90.0, 25.4, 735.0]
  - [100.0, 27.0, 846.0]
- source: class
  species: spruce
  fitted: false
  blind: true
  rows:
  - [20.0, 13.6, null]
  - [30.0, 21.1, 422.0]
  - [40.0, 27.1, 660.0]
  - [55.0, 33.7, 1000.0]
  - [65.0, 36.8, 1220.0]
  - [75.0, 39.1, 1420.0]
- source: class
  species: spruce
  fitted: false
  blind: true
  rows:
  - [30.0, 10.3, null]
  - [45.0, 17.1, 323.0]
  - [60.0, 22.5, 543.0]
  - [70.0, 25.3, 686.0]
  - [85.0, 28.6, 893.0]
  - [100.0, 31.0, 1090.0]
- source: class
  species: douglas-fir
  fitted: true
  blind: false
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
  blind: false
  rows:
  - [15.0, 11.0, null]
  - [30.0, 24.2, 446.0]
  - [45.0, 33.1, 903.0]
  - [65.0, 41.2, 1480.0]
  - [80.0, 45.6, 1880.0]
  - [95.0, 49.0, 2230.0]
- source: class
  species: douglas-fir
  fitted: false
  blind: false
  rows:
  - [20.0, 7.7, null]
  - [35.0, 17.2, 238.0]
  - [50.0, 23.9, 517.0]
  - [70.0, 29.7, 892.0]
  - [85.0, 32.7, 1160.0]
  - [100.0, 35.0, 1400.0]
- source: class
  species: douglas-fir
  fitted: false
  blind: true
  rows:
  - [20.0, 10.1, null]
  - [35.0, 20.5, 346.0]
  - [50.0, 27.6, 684.0]
  - [70.0, 34.0, 1120.0]
  - [85.0, 37.4, 1430.0]
  - [100.0, 40.0, 1710.0]
- source: class
  species: birch
  fitted: true
  blind: false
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
  blind: false
  rows:
  - [15.0, 9.4, null]
  - [25.0, 13.9, null]
  - [35.0, 16.9, 158.0]
  - [50.0, 20.1, 240.0]
  - [60.0, 21.7, 288.0]
  - [70.0, 23.0, 329.0]
- source: class
  species: birch
  fitted: false
  blind: false
  rows:
  - [10.0, 10.3, null]
  - [20.0, 18.1, 172.0]
  - [35.0, 24.4, 357.0]
  - [45.0, 27.2, 454.0]
  - [60.0, 30.1, 576.0]
  - [70.0, 31.7, 644.0]
- source: class
  species: birch
  fitted: false
  blind: true
  rows:
  - [15.0, 7.6, null]
  - [25.0, 11.5, null]
  - [35.0, 14.3, null]
  - [50.0, 17.3, 165.0]
  - [60.0, 18.8, 204.0]
  - [70.0, 20.1, 238.0]
- source: class
  species: birch
  fitted: false
  blind: true
  rows:
  - [10.0, 9.0, null]
  - [20.0, 16.2, 132.0]
  - [35.0, 22.1, 287.0]
  - [45.0, 24.6, 374.0]
  - [60.0, 27.5, 480.0]
  - [70.0, 28.9, null]
- source: class
  species: poplar
  fitted: true
  blind: false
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
  blind: false
  rows:
  - [5.0, 13.2, null]
  - [10.0, 21.5, 183.0]
  - [15.0, 26.9, 279.0]
  - [25.0, 32.6, 403.0]
  - [30.0, 34.2, 447.0]
  - [35.0, 35.2, 480.0]
- source: class
  species: poplar
  fitted: false
  blind: false
  rows:
  - [5.0, 7.9, null]
  - [10.0, 13.7, null]
  - [15.0, 17.4, 147.0]
  - [25.0, 21.9, 250.0]
  - [30.0, 23.2, 297.0]
  - [35.0, 23.9, 340.0]
- source: class
  species: poplar
  fitted: false
  blind: true
  rows:
  - [5.0, 15.7, 101.0]
  - [10.0, 24.9, 229.0]
  - [15.0, 31.1, 339.0]
  - [25.0, 37.2, 470.0]
  - [30.0, 38.9, 522.0]
  - [35.0, 40.0, 567.0]
- source: class
  species: poplar
  fitted: false
  blind: true
  rows:
  - [5.0, 11.1, null]
  - [10.0, 18.5, 145.0]
  - [15.0, 23.3, 228.0]
  - [25.0, 28.6, 355.0]
  - [30.0, 30.1, 396.0]
  - [35.0, 31.0, 430.0]
- source: class
  species: poplar
  fitted: false
  blind: true
  rows:
  - [5.0, 6.7, null]
  - [10.0, 11.7, null]
  - [15.0, 15.0, 118.0]
  - [25.0, 19.2, 208.0]
  - [30.0, 20.4, 249.0]
  - [35.0, 21.1, 287.0]
- source: table
  species: birch
  fitted: false
  blind: true
  rows:
  - [25.0, 8.3, null]
  - [35.0, 12.3, null]
  - [45.0, 15.9, 195.0]
  - [60.0, 20.4, 277.0]
  - [70.0, 22.6, 326.0]
  - [80.0, 24.1, 359.0]
- source: table
  species: birch
  fitted: false
  blind: true
  rows:
  - [25.0, 9.0, null]
  - [35.0, 13.1, null]
  - [45.0, 17.3, 234.0]
  - [60.0, 23.0, 339.0]
  - [70.0, 25.4, 393.0]
  - [80.0, 26.7, 431.0]
- source: table
  species: birch
  fitted: false
  blind: true
  rows:
  - [20.0, 8.0, null]
  - [30.0, 12.5, null]
  - [40.0, 17.0, 254.0]
  - [60.0, 24.9, 442.0]
  - [70.0, 27.7, 538.0]
  - [80.0, 29.4, 604.0]
- source: table
  species: birch
  fitted: false
  blind: true
  rows:
  - [10.0, 12.1, null]
  - [20.0, 19.1, null]
  - [35.0, 25.1, null]
  - [45.0, 27.5, null]
  - [60.0, 29.9, null]
  - [70.0, 31.0, null]
- source: table
  species: birch
  fitted: false
  blind: true
  rows:
  - [10.0, 11.0, null]
  - [20.0, 17.4, null]
  - [35.0, 22.8, null]
  - [45.0, 25.0, null]
  - [60.0, 27.2, null]
  - [70.0, 28.2, null]
- source: table
  species: birch
  fitted: false
  blind: true
  rows:
  - [10.0, 9.9, null]
  - [20.0, 15.7, null]
  - [35.0, 20.5, null]
  - [45.0, 22.5, null]
  - [60.0, 24.5, null]
  - [70.0, 25.4, null]
- source: table
  species: birch
  fitted: false
  blind: true
  rows:
  - [10.0, 8.8, null]
  - [20.0, 13.9, null]
  - [35.0, 18.3, null]
  - [45.0, 20.0, null]
  - [60.0, 21.8, null]
  - [70.0, 22.6, null]
- source: table
  species: birch
  fitted: false
  blind: true
  rows:
  - [15.0, 10.3, null]
  - [25.0, 13.7, null]
  - [35.0, 16.0, null]
  - [50.0, 18.1, null]
  - [60.0, 19.1, null]
  - [70.0, 19.7, null]
- source: table
  species: birch
  fitted: false
  blind: true
  rows:
  - [15.0, 8.8, null]
  - [25.0, 11.7, null]
  - [40.0, 14.4, null]
  - [50.0, 15.5, null]
  - [65.0, 16.6, null]
  - [70.0, 16.9, null]
- source: table
  species: spruce
  fitted: false
  blind: true
  rows:
  - [40.0, 8.3, null]
  - [50.0, 10.9, null]
  - [65.0, 14.3, null]
  - [75.0, 16.2, 228.0]
  - [90.0, 18.7, 326.0]
  - [100.0, 20.0, 383.0]
- source: table
  species: spruce
  fitted: false
  blind: true
  rows:
  - [35.0, 9.0, null]
  - [50.0, 13.7, null]
  - [60.0, 16.5, 243.0]
  - [75.0, 19.9, 385.0]
  - [85.0, 21.8, 472.0]
  - [100.0, 24.0, 584.0]
- source: table
  species: spruce
  fitted: false
  blind: true
  rows:
  - [30.0, 9.3, null]
  - [45.0, 15.1, 198.0]
  - [60.0, 19.9, 389.0]
  - [70.0, 22.5, 514.0]
  - [85.0, 25.6, 680.0]
  - [100.0, 28.0, 817.0]
- source: table
  species: spruce
  fitted: false
  blind: true
  rows:
  - [25.0, 9.0, null]
  - [40.0, 16.1, 238.0]
  - [55.0, 21.8, 483.0]
  - [70.0, 26.2, 717.0]
  - [85.0, 29.6, 920.0]
  - [100.0, 32.0, 1090.0]
- source: table
  species: spruce
  fitted: false
  blind: true
  rows:
  - [20.0, 8.0, null]
  - [35.0, 16.5, 264.0]
  - [50.0, 23.3, 565.0]
  - [70.0, 30.0, 951.0]
  - [85.0, 33.5, 1190.0]
  - [100.0, 36.0, 1400.0]
- source: table
  species: spruce
  fitted: false
  blind: true
  rows:
  - [20.0, 9.6, null]
  - [35.0, 18.9, 388.0]
  - [50.0, 26.3, 757.0]
  - [70.0, 33.5, 1210.0]
  - [85.0, 37.3, 1500.0]
  - [100.0, 40.0, 1750.0]
- source: inventory
  species: eucalyptus
  fitted: false
  blind: true
  rows:
  - [3.0, 13.5, null]
  - [4.0, 15.7, null]
  - [5.0, 17.2, null]
  - [6.0, 18.2, null]
  - [7.0, 19.0, null]
- source: inventory
  species: eucalyptus
  fitted: false
  blind: true
  rows:
  - [3.0, 15.1, null]
  - [4.0, 18.2, null]
  - [5.0, 20.4, null]
  - [6.0, 21.9, null]
  - [7.0, 23.1, null]
- source: inventory
  species: eucalyptus
  fitted: false
  blind: true
  rows:
  - [3.0, 16.5, null]
  - [4.0, 19.8, null]
  - [5.0, 22.1, null]
  - [6.0, 23.8, null]
  - [7.0, 25.0, null]
- source: inventory
  species: eucalyptus
  fitted: false
  blind: true
  rows:
  - [3.0, 17.4, null]
  - [4.0, 21.3, null]
  - [5.0, 24.1, null]
  - [6.0, 26.1, null]
  - [7.0, 27.7, null]
- source: inventory
  species: eucalyptus
  fitted: false
  blind: true
  rows:
  - [3.0, 19.0, null]
  - [4.0, 23.6, null]
  - [5.0, 26.8, null]
  - [6.0, 29.2, null]
  - [7.0, 31.1, null]
crown_bases:
  EG:
  - [0.062, 0.96, 2.8]
  - [0.117, 1.38, 6.18]
  - [0.214, 5.51, 11.9]
  - [0.379, 9.3, 18.4]
  EA:
  - [0.0579, 1.35, 7.68]
  - [0.119, 7.89, 14.0]
  - [0.174, 8.15, 17.7]
sizes:
  broadleaf:
    classes:
    - at: 0.059
      measures:
        height_m:
          n: 194
          percentiles: [5.0, 6.4, 7.71, 8.88, 11.0]
        stem_mass_kg:
          n: 150
          percentiles: [2.77, 4.86, 7.53, 10.7, 17.9]
        leaf_mass_kg:
          n: 192
          percentiles: [0.069, 0.177, 0.311, 0.641, 1.32]
        crown_width_m:
          n: 22
          percentiles: [1.66, 2.12, 2.78, 2.88, 4.76]
        crown_base_m:
          n: 69
          percentiles: [1.52, 2.5, 3.7, 4.95, 9.69]
    - at: 0.108
      measures:
        height_m:
          n: 213
          percentiles: [7.3, 9.35, 12.3, 14.9, 18.7]
        stem_mass_kg:
          n: 175
          percentiles: [12.8, 22.1, 35.3, 57.0, 111.0]
        leaf_mass_kg:
          n: 203
          percentiles: [0.221, 0.639, 1.05, 1.67, 3.4]
        crown_width_m:
          n: 19
          percentiles: [2.57, 3.16, 3.61, 4.91, 6.39]
        crown_base_m:
          n: 68
          percentiles: [1.7, 3.18, 5.1, 8.0, 11.5]
    - at: 0.214
      measures:
        height_m:
          n: 168
          percentiles: [11.7, 16.0, 17.9, 21.1, 23.8]
        stem_mass_kg:
          n: 155
          percentiles: [83.4, 148.0, 210.0, 293.0, 474.0]
        leaf_mass_kg:
          n: 164
          percentiles: [1.47, 3.18, 4.71, 7.19, 11.7]
        crown_width_m:
          n: 17
          percentiles: [4.65, 6.28, 7.26, 9.23, 10.1]
        crown_base_m:
          n: 60
          percentiles: [3.0, 5.38, 7.15, 9.7, 15.3]
    - at: 0.414
      measures:
        height_m:
          n: 60
          percentiles: [14.3, 18.0, 21.2, 25.0, 27.4]
        stem_mass_kg:
          n: 54
          percentiles: [565.0, 688.0, 1030.0, 1490.0, 2020.0]
        leaf_mass_kg:
          n: 59
          percentiles: [6.97, 11.4, 17.0, 24.4, 31.9]
        crown_width_m:
          n: 7
          percentiles: [6.3, 9.67, 11.3, 13.4, 14.3]
        crown_base_m:
          n: 29
          percentiles: [3.06, 5.2, 7.3, 9.7, 14.9]
  conifer:
    classes:
    - at: 0.058
      measures:
        height_m:
          n: 403
          percentiles: [2.98, 4.23, 5.4, 6.56, 8.4]
        stem_mass_kg:
          n: 194
          percentiles: [1.84, 3.19, 4.75, 6.52, 10.6]
        leaf_mass_kg:
          n: 355
          percentiles: [0.234, 0.691, 1.16, 1.96, 3.28]
        crown_width_m:
          n: 197
          percentiles: [0.634, 1.06, 1.56, 1.8, 2.2]
        crown_base_m:
          n: 312
          percentiles: [0.215, 0.8, 1.91, 3.15, 4.93]
    - at: 0.113
      measures:
        height_m:
          n: 664
          percentiles: [5.2, 7.0, 9.2, 11.7, 15.2]
        stem_mass_kg:
          n: 362
          percentiles: [7.57, 11.9, 19.1, 30.0, 57.9]
        leaf_mass_kg:
          n: 588
          percentiles: [1.03, 2.1, 3.31, 5.04, 9.22]
        crown_width_m:
          n: 375
          percentiles: [1.05, 1.62, 2.06, 2.52, 3.15]
        crown_base_m:
          n: 553
          percentiles: [0.5, 1.82, 3.47, 5.8, 10.6]
    - at: 0.215
      measures:
        height_m:
          n: 470
          percentiles: [9.94, 13.2, 16.8, 20.6, 25.9]
        stem_mass_kg:
          n: 217
          percentiles: [49.3, 83.7, 132.0, 225.0, 348.0]
        leaf_mass_kg:
          n: 425
          percentiles: [3.72, 7.41, 11.6, 17.7, 32.4]
        crown_width_m:
          n: 226
          percentiles: [1.8, 2.6, 3.35, 4.1, 5.38]
        crown_base_m:
          n: 413
          percentiles: [1.54, 4.69, 7.72, 11.5, 16.6]
    - at: 0.394
      measures:
        height_m:
          n: 155
          percentiles: [16.6, 23.0, 26.5, 32.1, 40.1]
        stem_mass_kg:
          n: 71
          percentiles: [317.0, 481.0, 650.0, 982.0, 1520.0]
        leaf_mass_kg:
          n: 148
          percentiles: [14.5, 26.2, 40.3, 70.2, 142.0]
        crown_width_m:
          n: 63
          percentiles: [3.03, 4.78, 5.46, 6.53, 8.49]
        crown_base_m:
          n: 120
          percentiles: [3.23, 9.0, 13.6, 19.1, 33.1]
  birch:
    classes:
    - at: 0.0588
      measures:
        height_m:
          n: 34
          percentiles: [5.21, 6.76, 8.11, 9.49, 11.5]
        stem_mass_kg:
          n: 24
          percentiles: [2.63, 4.97, 7.17, 9.94, 14.1]
        leaf_mass_kg:
          n: 34
          percentiles: [0.0734, 0.196, 0.457, 0.697, 1.27]
        crown_width_m:
          n: 5
          percentiles: [1.79, 2.35, 2.8, 2.89, 2.98]
        crown_base_m:
          n: 10
          percentiles: [1.14, 2.29, 5.32, 6.24, 7.28]
    - at: 0.106
      measures:
        height_m:
          n: 33
          percentiles: [7.64, 11.2, 13.2, 15.8, 20.3]
        stem_mass_kg:
          n: 27
          percentiles: [12.2, 21.0, 37.0, 65.5, 108.0]
        leaf_mass_kg:
          n: 33
          percentiles: [0.624, 0.913, 1.42, 2.04, 3.62]
        crown_width_m:
          n: 3
          percentiles: [2.8, 2.89, 3.0, 3.17, 3.31]
        crown_base_m:
          n: 5
          percentiles: [2.24, 4.6, 5.86, 6.0, 10.2]
    - at: 0.202
      measures:
        height_m:
          n: 42
          percentiles: [15.5, 19.4, 21.6, 22.3, 23.2]
        stem_mass_kg:
          n: 42
          percentiles: [104.0, 172.0, 237.0, 288.0, 408.0]
        leaf_mass_kg:
          n: 42
          percentiles: [2.0, 3.25, 4.6, 6.7, 8.08]
        crown_width_m:
          n: 5
          percentiles: [4.5, 4.7, 5.08, 8.59, 9.11]
        crown_base_m:
          n: 8
          percentiles: [7.44, 12.2, 14.4, 15.5, 16.5]
    - at: 0.38
      measures:
        height_m:
          n: 13
          percentiles: [13.4, 19.5, 21.2, 24.4, 27.6]
        stem_mass_kg:
          n: 13
          percentiles: [614.0, 652.0, 741.0, 1250.0, 2430.0]
        leaf_mass_kg:
          n: 13
          percentiles: [10.2, 14.3, 20.9, 25.1, 38.0]
open_heights:
  DA: {open_height_at_15_cm: 11.0, open_height_at_30_cm: 17.0, open_height_at_50_cm: 23.0}
  EG: {open_height_at_15_cm: 11.3, open_height_at_30_cm: 19.0, open_height_at_50_cm: 26.0}
young_branch_shares:
  DA: [0.0664, 0.2, 0.312]
  EG: [0.0995, 0.216, 0.566]
  EA: [0.06, 0.181, 0.412]
canopies:
  beech: [4.8, 15.0]
  douglas-fir: [5.3, 5.0]
  eucalyptus: [2.92, 6.0]
  loblolly-pine: [5.8, 1.0]
  oak: [2.2, 2.0]
  poplar: [3.5, 17.0]
  pine: [3.88, 2.0]
  spruce: [5.1, 4.0]
tolerances: {beech: 4.56, spruce: 4.45, douglas-fir: 2.78, oak: 2.45, birch: 2.03, loblolly-pine: 1.99,
  pine: 1.67, poplar: 1.67}
peaks_yr:
  oak: [35, 50, 90]
  beech: [50, 70, 125]
  pine: [25, 25, 35]
  spruce: [35, 45, 80]
  douglas-fir: [30, 45, 70]
spacing_trial:
- [1.0, 8.2, 0.0644]
- [1.5, 8.07, 0.0817]
- [2.0, 8.01, 0.0994]
- [2.5, 7.96, 0.113]
swedish_basal_areas:
- [12, 8.99, 37.86]
- [16, 14.17, 38.41]
- [20, 18.38, 52.7]
- [25, 27.78, 57.38]
thinning: {stems_ha: 3310.0, left_ha: 712.0, dbh_m: 0.0856, ring_ratio: 2.0}
radiata:
- [6.88, 1.07]
- [19.8, 2.99]
- [26.3, 5.38]
- [31.0, 7.47]
taper:
  spruce:
  - [0.02, 1.3]
  - [0.3, 0.878]
  - [0.5, 0.741]
  - [0.7, 0.547]
  - [0.8, 0.398]
  loblolly-pine:
  - [0.02, 1.17]
  - [0.3, 0.828]
  - [0.5, 0.673]
  - [0.7, 0.458]
  - [0.8, 0.334]
  eucalyptus:
  - [0.02, 1.14]
  - [0.3, 0.869]
  - [0.5, 0.706]
  - [0.7, 0.512]
  - [0.8, 0.4]
