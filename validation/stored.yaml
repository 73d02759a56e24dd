# Written by `python -m validation --stored --data FOLDER`.
blind-cores/pine:
  hash: 3ad435115827d546
  checks:
  - {name: bias, title: 'Bias, of 406 cored increments', required: within 15%, result: +47%; the baseline's
      -0%, data: blind, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 406 cored increments', required: below the baseline's,
    result: 0.231; the baseline's 0.135, data: blind, holds: false}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 6.9%, data: blind,
    holds: false}
  - {name: correlation, title: 'Correlation, of 406 cored increments', required: above the baseline's,
    result: 0.40; the baseline's -0.09, data: blind, holds: true}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 406 cored increments', required: above
      the baseline's, result: 0.39; the baseline's 0.30, data: blind, holds: true}
blind-dry-rings/oak:
  hash: 75e988cd2214f99e
  checks:
  - name: cz_rou2
    title: Correlation of 55 years' rings, at cz_rou2
    required: above 0
    result: "0.04"
    data: blind
    holds: true
  - name: cz_upo
    title: Correlation of 53 years' rings, at cz_upo
    required: above 0
    result: "-0.08"
    data: blind
    holds: false
  - name: cz_zal
    title: Correlation of 55 years' rings, at cz_zal
    required: above 0
    result: "0.39"
    data: blind
    holds: true
blind-dry-rings/spruce:
  hash: eb085f9ca4ad029a
  checks:
  - name: cz_krk_319
    title: Correlation of 60 years' rings, at cz_krk_319
    required: above 0
    result: "0.37"
    data: blind
    holds: true
  - {name: cz_krk_350-2003, title: 'The ring of 2003 over its trend, at cz_krk_350', required: 90% or
      more; it was 116%, result: 108%, data: blind, holds: true}
  - {name: cz_krk_350-2018, title: 'The ring of 2018 over its trend, at cz_krk_350', required: 90% or
      more; it was 91%, result: 113%, data: blind, holds: true}
  - name: cz_krk_350
    title: Correlation of 60 years' rings, at cz_krk_350
    required: above 0
    result: "0.33"
    data: blind
    holds: true
blind-projections/beech:
  hash: 584afef66de5196d
  checks:
  - {name: bias, title: 'Bias, of 831 remeasured increments', required: within 15%, result: +32%; the
      baseline's -9%, data: blind, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 831 remeasured increments', required: below the baseline's,
    result: 0.174; the baseline's 0.150, data: blind, holds: false}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 1.9%, data: blind,
    holds: true}
  - {name: correlation, title: 'Correlation, of 831 remeasured increments', required: above the baseline's,
    result: 0.75; the baseline's 0.80, data: blind, holds: false}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 831 remeasured increments',
    required: above the baseline's, result: 0.76; the baseline's 0.76, data: blind, holds: true}
blind-projections/pine:
  hash: 3ad435115827d546
  checks:
  - {name: bias, title: 'Bias, of 2,440 remeasured increments', required: within 15%, result: -24%; the
      baseline's +0%, data: blind, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 2,440 remeasured increments', required: below the baseline's,
    result: 0.245; the baseline's 0.247, data: blind, holds: true}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 1.4%, data: blind,
    holds: true}
  - {name: correlation, title: 'Correlation, of 2,440 remeasured increments', required: above the baseline's,
    result: 0.29; the baseline's 0.08, data: blind, holds: true}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 2,440 remeasured increments',
    required: above the baseline's, result: 0.21; the baseline's 0.22, data: blind, holds: false}
blind-towers/spruce:
  hash: eb085f9ca4ad029a
  checks:
  - {name: production, title: 'Error in yearly gross production, at loobos, vielsalm, old_aspen, whroo',
    required: 20% or less, result: '20% (+21%, -19%, -37%, +1%)', data: blind, holds: true}
  - {name: production-course, title: Its correlation with their course through the year, required: 0.8
      or more, result: '0.99, 0.95, 0.99, 0.78', data: blind, holds: false}
  - {name: evapotranspiration, title: 'Error in yearly evapotranspiration, at loobos, vielsalm, old_aspen,
      whroo', required: 25% or less, result: '13% (-6%, +38%, -2%, -6%)', data: blind, holds: true}
  - {name: evapotranspiration-course, title: Its correlation with their course through the year, required: 0.8
      or more, result: '0.99, 0.99, 0.98, 0.81', data: blind, holds: true}
blind-weather-stands/oak:
  hash: 75e988cd2214f99e
  checks:
  - {name: dbh-growth, title: 'Error in the growth of mean dbh, at solling_beech main', required: 15%
      or less, result: 111% (+111%), data: blind, holds: false}
  - {name: dbh-growth-by-index, title: The same by a site index alone, required: no less, result: 110%
      (+110%), data: blind, holds: false}
  - {name: basal-area, title: 'Error in the last basal area, at solling_beech main', required: 12% or
      less, result: 64% (+64%), data: blind, holds: false}
  - {name: basal-area-by-index, title: The same by a site index alone, required: no less, result: 63%
      (+63%), data: blind, holds: false}
co2/beech:
  hash: fdfbb8e083bc1e6c
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +22%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +9%, data: tested, holds: false}
co2/loblolly-pine:
  hash: 5cddf1919fb2a9f1
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +34%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +35%, data: tested, holds: true}
co2/poplar:
  hash: 44b9c1b57b4978f3
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +30%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +35%, data: tested, holds: false}
cores/pine:
  hash: 3ad435115827d546
  checks:
  - {name: bias, title: 'Bias, of 350 cored increments', required: within 15%, result: +22%; the baseline's
      -0%, data: tested, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 350 cored increments', required: below the baseline's,
    result: 0.215; the baseline's 0.204, data: tested, holds: false}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 4.9%, data: tested,
    holds: true}
  - {name: correlation, title: 'Correlation, of 350 cored increments', required: above the baseline's,
    result: 0.54; the baseline's -0.64, data: tested, holds: true}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 350 cored increments', required: above
      the baseline's, result: 0.38; the baseline's -0.37, data: tested, holds: true}
dry-rings/oak:
  hash: 75e988cd2214f99e
  checks:
  - name: cz_rou1
    title: Correlation of 55 years' rings, at cz_rou1
    required: above 0
    result: "-0.17"
    data: tested
    holds: false
dry-rings/spruce:
  hash: eb085f9ca4ad029a
  checks:
  - name: cz_krk_316
    title: Correlation of 60 years' rings, at cz_krk_316
    required: above 0
    result: "0.35"
    data: tested
    holds: true
  - {name: cz_krk_337-2003, title: 'The ring of 2003 over its trend, at cz_krk_337', required: 90% or
      more; it was 119%, result: 105%, data: tested, holds: true}
  - {name: cz_krk_337-2018, title: 'The ring of 2018 over its trend, at cz_krk_337', required: 90% or
      more; it was 95%, result: 109%, data: tested, holds: true}
  - name: cz_krk_337
    title: Correlation of 60 years' rings, at cz_krk_337
    required: above 0
    result: "0.26"
    data: tested
    holds: true
  - {name: munich_south-1976, title: 'The ring of 1976 over its trend, at munich_south', required: '73%,
      within 12 points', result: 93%, data: tested, holds: false}
  - {name: munich_south-2003, title: 'The ring of 2003 over its trend, at munich_south', required: '59%,
      within 12 points', result: 74%, data: tested, holds: false}
  - name: munich_south
    title: Correlation of 53 years' rings, at munich_south
    required: above 0
    result: "0.49"
    data: tested
    holds: true
projections/beech:
  hash: 584afef66de5196d
  checks:
  - {name: bias, title: 'Bias, of 1,728 remeasured increments', required: within 15%, result: +29%; the
      baseline's +4%, data: tested, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 1,728 remeasured increments', required: below the baseline's,
    result: 0.179; the baseline's 0.173, data: tested, holds: false}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 0.8%, data: tested,
    holds: true}
  - {name: correlation, title: 'Correlation, of 1,728 remeasured increments', required: above the baseline's,
    result: 0.64; the baseline's 0.49, data: tested, holds: true}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 1,728 remeasured increments',
    required: above the baseline's, result: 0.67; the baseline's 0.68, data: tested, holds: false}
projections/pine:
  hash: 3ad435115827d546
  checks:
  - {name: bias, title: 'Bias, of 295 remeasured increments', required: within 15%, result: -53%; the
      baseline's +0%, data: tested, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 295 remeasured increments', required: below the baseline's,
    result: 0.442; the baseline's 0.394, data: tested, holds: false}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 8.1%, data: tested,
    holds: false}
  - {name: correlation, title: 'Correlation, of 295 remeasured increments', required: above the baseline's,
    result: -0.13; the baseline's 0.11, data: tested, holds: false}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 295 remeasured increments',
    required: above the baseline's, result: -0.13; the baseline's 0.11, data: tested, holds: false}
towers/spruce:
  hash: eb085f9ca4ad029a
  checks:
  - {name: production, title: 'Error in yearly gross production, at duke, fyodorovskoye, hainich, roccarespampani,
      tumbarumba', required: 20% or less, result: '19% (-1%, -25%, -18%, +3%, -49%)', data: tested, holds: true}
  - {name: production-course, title: Its correlation with their course through the year, required: 0.8
      or more, result: '0.94, 0.99, 0.99, 0.97, 0.94', data: tested, holds: true}
  - {name: evapotranspiration, title: 'Error in yearly evapotranspiration, at duke, fyodorovskoye, hainich,
      roccarespampani, tumbarumba', required: 25% or less, result: '15% (-2%, +7%, +15%, +46%, -6%)',
    data: tested, holds: true}
  - {name: evapotranspiration-course, title: Its correlation with their course through the year, required: 0.8
      or more, result: '0.99, 0.98, 0.99, 0.95, 0.98', data: tested, holds: true}
weather-stands/oak:
  hash: 75e988cd2214f99e
  checks:
  - {name: dbh-growth, title: 'Error in the growth of mean dbh, at solling_spruce main, alto_tevere thinned,
      alto_tevere unthinned', required: 15% or less, result: '24% (+33%, +13%, -26%)', data: tested, holds: false}
  - {name: dbh-growth-by-index, title: The same by a site index alone, required: no less, result: '26%
      (+31%, +14%, -33%)', data: tested, holds: true}
  - {name: basal-area, title: 'Error in the last basal area, at solling_spruce main, alto_tevere thinned,
      alto_tevere unthinned', required: 12% or less, result: '15% (+23%, +16%, -7%)', data: tested, holds: false}
  - {name: basal-area-by-index, title: The same by a site index alone, required: no less, result: '14%
      (+22%, +16%, +3%)', data: tested, holds: false}
