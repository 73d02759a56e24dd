# Which measurements may be used for what. It was fixed before any of today's rules was written.
#
#   fit     Species' traits and fitted numbers may come from these.
#   look    These may be looked at while rules are designed. No fit uses them.
#   closed  No species of today's rules met these until after the last fit of release 0.3.0.
#           They are spent as a blind test, so later rules need new data for one.
#
# A file is split by whole plots, sites, studies or classes. Where it has many, they were sorted by
# name and dealt out in turn, within each genus or group. The studies that measured sapwood all go
# to the fit, since the pipe traits come from them. The species of 0.2.0 were checked against most
# of these files, so the closed parts are new to today's rules, but not to the project.
whole:
  fit: [climate/leaf_traits.csv, form/pipe_model_baad.csv, form/twig_radius.csv, form/open_grown_hasenauer.csv,
    growth/parameters_3pg.csv, growth/height_loblolly.csv, climate/weather_monthly.csv]
  look: [allometry/baad_fits.csv, climate/tolerance.csv, climate/co2_experiments.csv, climate/light_*.csv,
    form/scan_branches_oak.csv, form/scan_trees.csv, form/scan_versus_weighed.csv, form/sway_frequency_field.csv,
    growth/thinning_scots_pine_rings.csv, growth/taper_spruce_germany.csv, growth/taper_eucalyptus_brazil.csv,
    growth/spacing_white_pine_ohio.csv, growth/height_sitka_one_tree.csv, qsm/*, stands/*]
  closed: [form/scan_branches_elm.csv, form/scan_branches_masson_pine.csv, growth/mapped_radiata_chile.csv,
    growth/taper_loblolly.csv, growth/height_eucalyptus_brazil.csv]
split:
  allometry/baad_trees.csv:
    by: study
    fit: [Abe1981, Albrektson1984, Aspinwall2013, Battaglia1998, Burger1953, Claveau2005, Delagrange0000a,
      Garber2005, Ghannoum2010b, Iijima1991, Kabaya1968, Karizumi1984, Kawanabe1977, Kelly0000b, Lusk2012,
      McCulloh2010, Mori1979, Naidu1998, Nakagaki1983, Nishioka1982, Nouvellon2010, Poorter1999, Portsmuth2005,
      Portsmuth2006, Reid2004, Rodriguez2003, Roeh1997, Sato1971, Segawa1969, Sillett2010, Tanao1982,
      Tange2010, Watanabe1985, Wenk0000, Yamada1957, Yamada2000, Yamaji1991, Yoda1978]
    look: [Aiba2007, Ando1962, Baltzer2007, Baraloto2006, BondLamberty2002, Camac0000, Claveau2002, Coll2008,
      Domec2012, Epron2011, FLFU1965, Fatemi2011, Hagihara1993, Harada1972, Hashizume1980, Holdaway2008,
      Ishii2000, Katagiri1984, Kato1973, Kawahara1981, Kelly0000a, Kenzo2009, Kenzo2009b, King1996, Kohyama0000,
      Kohyama1987, Kohyama1990, Kohyama1994, Lusk0000a, Lusk0000b, Lusk2002, Lusk2004, Maguire1998, Markesteijn2009,
      Mokany2003, Mori1991, OGrady2006, OHara1995, OHara2014, Osada0000, Parviainen1999, Peri2008, Peri2011,
      Petritan2009, Roth2007, Salazar2010, SaldanaAcosta2009, Satoo1974a, Satoo1974c, Selaya2010, Singh1980,
      Stancioiu2005, Sterck0000, Sterck2001, Suzuki1990, Tadaki1995, Tissue0000c, Wang1996, Wang2000,
      Wang2011, Watanabe1984, Whittaker1974, Yamada1996, Yasui1983, leMaire2011, vanBreugel2011]
    closed: [Brown1978, Delagrange2004, Hamilton2005, Kantola2004, Katakura2007, Komiyama2003, Lewis2013,
      Morisawa1957, OGrady2000, Roberts2004, Satoo1974b, Sweda2003, Takagi2010, Tissue0000a, Utsugi2004,
      Vanninen2005, Yasui1970]
  yield/nwfva_2021.csv:
    by: yield_class
    fit: [1]
    look: [0, 3]
    closed: [-1, 2]
  growth/yield_german_classic.csv:
    by: table
    fit: [beech_wiedemann_moderate_1931, oak_juettner_moderate_1955, pine_wiedemann_moderate_1943, spruce_wiedemann_moderate_1936_42]
    closed: [birch_schwappach_1903_29, douglas_schober_moderate_1956, poplar_blume_1949, spruce_assmann_franz_mean_yield_level_1963]
  growth/yield_poplar_birch.csv:
    by: [table, site_class]
    fit:
    - [birch_romania, 6.5]
    - [poplar_hungary, 4]
    look:
    - [birch_romania, 10.2]
    - [birch_romania, 4.8]
    - [poplar_hungary, 2]
    - [poplar_hungary, 5]
    closed:
    - [birch_romania, 8.3]
    - [birch_romania, 3.4]
    - [poplar_hungary, 1]
    - [poplar_hungary, 3]
    - [poplar_hungary, 6]
    - [birch_hungary, 1]
    - [birch_hungary, 2]
    - [birch_hungary, 3]
    - [birch_hungary, 4]
    - [birch_hungary, 5]
    - [birch_hungary, 6]
    - [birch_finland, 4]
    - [birch_finland, 5]
    - [birch_finland, 7]
  growth/height_spruce_guttenberg.csv:
    by: site_class
    fit: [1]
    look: [2, 4]
    closed: [3, 5]
  growth/stands_eucalyptus_brazil.csv:
    by: plot
    fit: [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31, 33, 35]
    closed: [2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32, 34]
  growth/sites_duke_loblolly_stands.csv:
    by: plot
    fit: [40001, 40006]
    look: [40002, 40004, 40009, 40010]
    closed: [40003, 40005, 40007, 40008, 40011, 40012]
  growth/mapped_beech.csv:
    by: plot
    look: [41007000, 41024000, 41155000]
    closed: [41022000, 41036000]
  growth/mapped_scots_pine.csv:
    by: plot
    look: [1]
    closed: [2]
  growth/mapped_scots_pine_ilomantsi.csv:
    by: plot
    look: [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31, 33, 35, 37, 39, 51, 53]
    closed: [2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32, 34, 36, 38, 40, 52, 54]
  growth/unthinned_scots_pine_sweden.csv:
    by: site
    fit: ['1001', '1009', '1025', '1049', '1069', '1080', '1104', '1121', '1148', '116', '1223', '1279',
      '1287', '1305', '1314', '1343', '135', '1357', '1404', '1412', '1417', '1421', '1429', '1440', '1451',
      '1461', '169', '176', '180', '19', '193', '199', '211', '240', '282', '291', '313', '338', '38',
      '39', '396', '399', '405', '419', '424', '441', '459', '475', '49', '493', '50', '517', '528', '534',
      '548', '571', '579', '6', '611', '616', '625', '628', '634', '638', '65', '66', '693', '700', '71',
      '739', '741', '768', '773', '780', '792', '799', '848', '850', '863', '882', '892', '908', '910',
      '93', '935', '955', '961', '967', '974', '980', '992', '997', s.50, s.551, s.556, s.9]
    look: ['1006', '1020', '1030', '106', '107', '110', '1116', '1124', '1149', '1204', '1263', '1280',
      '1290', '131', '1328', '1346', '1351', '138', '1405', '1414', '1418', '1422', '1430', '1441', '1452',
      '158', '172', '177', '181', '191', '194', '20', '217', '27', '284', '3', '327', '371', '387', '392',
      '397', '40', '408', '421', '428', '442', '463', '486', '491', '497', '501', '519', '531', '543',
      '564', '572', '59', '61', '612', '623', '626', '629', '636', '640', '656', '679', '694', '708',
      '720', '74', '742', '771', '776', '782', '793', '8', '849', '851', '87', '89', '896', '909', '913',
      '930', '94', '957', '965', '972', '976', '981', '994', s.13, s.52, s.554, s.557]
    closed: ['1008', '1021', '1036', '1066', '1078', '1100', '1117', '1127', '1152', '1222', '1276', '1282',
      '1297', '1313', '1329', '1349', '1354', '140', '1406', '1416', '1419', '1423', '1434', '1446', '1453',
      '160', '173', '178', '188', '192', '196', '21', '22', '28', '288', '30', '335', '372', '389', '393',
      '398', '401', '418', '422', '438', '443', '47', '489', '492', '5', '515', '521', '532', '547', '565',
      '574', '595', '610', '613', '624', '627', '633', '637', '642', '657', '681', '7', '709', '729',
      '740', '767', '772', '78', '790', '796', '847', '85', '858', '872', '890', '905', '91', '928', '934',
      '945', '958', '966', '973', '978', '991', '995', s.47, s.53, s.555, s.565]
  spacing/elfving_scots_pine.csv:
    by: county
    fit: [F]
    look: [L, R]
    closed: [Y, Z]
  growth/thinning_spruce_norway_eide.csv:
    by: plot
    look: [4, 25, 29, 37, 52, 62, 140, 162, 166, 169, 192, 237, 239, 253, 262, 391, 393, 423, 432, 458,
      1391, 1421, 1571, 1573, 1582, 1592, 1631, 1642, 1762, 1764, 1802, 2102, 2142, 2192, 2232, 2234,
      2281, 2283, 2631, 2633]
    closed: [24, 28, 33, 41, 53, 91, 143, 165, 168, 174, 224, 238, 252, 254, 278, 392, 421, 431, 433,
      471, 1392, 1551, 1572, 1581, 1591, 1593, 1641, 1761, 1763, 1801, 2101, 2141, 2191, 2231, 2233, 2235,
      2282, 2284, 2632]
  form/urban_trees_usda.csv:
    by: city
    look: ['Albuquerque, NM', 'Boise, ID', 'Charlotte, NC', 'Fort Collins, CO', 'Honolulu, HI', 'Longview,
        WA', 'Modesto, CA', 'Queens, NY', 'Santa Monica, CA']
    closed: ['Berkeley, CA', 'Charleston, SC', 'Claremont, CA', 'Glendale, AZ', 'Indianapolis, IN', 'Minneapolis,
        MN', 'Orlando, FL', 'Sacramento, CA']
  climate/canopy.csv:
    by: place
    fit: [Alatskivi 2, Alice Holt research forest, Aracruz, BOREAS SSA-OA, Beatenberg, Beech, Buckley
        Bay, Chequamegon-IA2, Chequamegon-MA2, Copener Florestal, DF49, Duke FACE, Duke Forest, Egli,
      Hesse Forest, Huhus, IA1, IA4, International Paper, Kaasiksaare, Lägeren, Roccarespampani, S17,
      SCC FACE, Saarjärve, Sorø EUROFLUX, Spruce, University of Guelph Agroforestry Research Station,
      University of Michigan Biological Station-GRTR, University of Michigan Biological Station-UPGR,
      Vielsalm, Wallaby Creek, West Cascades-mature, Wiedenbrunnen2, YA3, Yenisei-200ld]
    look: [Bago State Forest, Bornhöved Lake District, Campbell River, Chequamegon-IA, Chequamegon-MA,
      Chequamegon-Willow Creek, Coulissenhieb, HDF00, Hainich National Park, Haw River, Hesse Forest-H1,
      Hyytiälä Forestry Station, IA2, Kissoko, Kobra, LŠgeren, Mt. Dongling, S1, S5, Saihanba Forestry
        Center, Schänis, Sorø-CarboEuroFlux, Tõravere, University of Michigan Biological Station, University
        of Michigan Biological Station-HIFE, West Cascades-old, YA1, YA4]
    closed: [Chequamegon-IA1, Chequamegon-MA1, Coastal Forest Park, HDF88, Hesse, Hesse Forest-H2, Howard
        Springs, IA3, Kuusnõmme, Mattrup, Ruhande Arboretum, S10, SETRES, SMEAR II, Sorø, University of
        Michigan Biological Station-54BURN, University of Michigan Biological Station-LOFE, Vallø, Vilsandi,
      West Cascades-initiation, West Cascades-young, Wiedenbrunnen, YA2, Zobelboden]
  climate/production.csv:
    by: place
    look: [Andrews 1, Andrews 11, Andrews 2, Andrews 4, Andrews 6, Andrews 8, Bartlett, Cascade Head 1,
      Cascade Head 11, Cascade Head 2, Cascade Head 4, Cascade Head 6, Cascade Head 8, Duke Forest Loblolly
        Pine, Hainich, Hesse, Laurimburg fertilized, Laurimburg irrigated + fertilized, Metolius 1, Metolius
        11, Metolius 3, Metolius 5, Metolius 7, Metolius 9, Metolius young, O site, Prince Albert SSA
        (SOBS), Qianyanzhou, Tharandt, University of Michigan Biological Station (UMBS), Wind River Canopy
        Crane, Y site]
    closed: [Andrews 10, Andrews 12, Andrews 3, Andrews 5, Andrews 7, Andrews 9, Biology of Forest Growth
        experimental plantation in Pierces Creek Forest, Cascade Head 10, Cascade Head 12, Cascade Head
        3, Cascade Head 5, Cascade Head 7, Cascade Head 9, Flakaliden C, Harvard Forest - Little Prospect
        Hill, Laurimburg C, Laurimburg irrigated, Loobos, Metolius 10, Metolius 2, Metolius 4, Metolius
        6, Metolius 8, Metolius Old Pine, Morgan Monroe State Forest (MMSF), Prince Albert SSA (SOAS),
      Prince Albert SSA (SOJP), Soroe, University of Michigan, Willow Creek (WC)-Chequamegon National
        Forest, Wytham Woods, Yenisei/Zotino]
  climate/{sites,stands,removals,fluxes,rings,lai_monthly}.csv:
    by: site
    fit: [cz_krk_307, cz_mys, hyytiala, soro, tharandt]
    look: [alto_tevere, cloture20, cz_krk_316, cz_krk_337, cz_rou1, duke, fyodorovskoye, hainich, munich_south,
      roccarespampani, solling_spruce, tumbarumba]
    closed: [cz_krk_319, cz_krk_350, cz_rou2, cz_upo, cz_zal, hiat, loobos, old_aspen, solling_beech,
      vielsalm, whroo]
