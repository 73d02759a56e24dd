# Written by `python -m validation --stored --data FOLDER`.
co2/beech:
  hash: b96acdb1b9d724ba
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +22%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +13%, data: tested, holds: true}
co2/loblolly-pine:
  hash: c87982fc72bfa9d8
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +32%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +42%, data: tested, holds: false}
co2/poplar:
  hash: fb17f1e4ec24b724
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +29%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +35%, data: tested, holds: false}
dry-rings/spruce:
  hash: 92e4ee58f3a67022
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
      more; it was 95%, result: 108%, data: tested, holds: true}
  - name: cz_krk_337
    title: Correlation of 60 years' rings, at cz_krk_337
    required: above 0
    result: "0.30"
    data: tested
    holds: true
  - {name: munich_south-1976, title: 'The ring of 1976 over its trend, at munich_south', required: '73%,
      within 12 points', result: 93%, data: tested, holds: false}
  - {name: munich_south-2003, title: 'The ring of 2003 over its trend, at munich_south', required: '59%,
      within 12 points', result: 76%, data: tested, holds: false}
  - name: munich_south
    title: Correlation of 53 years' rings, at munich_south
    required: above 0
    result: "0.53"
    data: tested
    holds: true
projections/beech:
  hash: 855d9a4ddc0d2938
  checks:
  - {name: bias, title: 'Bias, of 1,728 increments', required: within 15%, result: +9%; the baseline's
      +4%, data: tested, holds: true}
  - {name: rmse, title: 'RMSE in cm a year, of 1,728 increments', required: below the baseline's, result: 0.162;
      the baseline's 0.173, data: tested, holds: true}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 1.1%, data: tested,
    holds: true}
  - {name: correlation, title: 'Correlation, of 1,728 increments', required: above the baseline's, result: 0.59;
      the baseline's 0.49, data: tested, holds: true}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 1,728 increments', required: above
      the baseline's, result: 0.62; the baseline's 0.68, data: tested, holds: false}
projections/pine:
  hash: 04330aa89b6a6b50
  checks:
  - {name: bias, title: 'Bias, of 295 increments', required: within 15%, result: -50%; the baseline's
      +0%, data: tested, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 295 increments', required: below the baseline's, result: 0.440;
      the baseline's 0.394, data: tested, holds: false}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 8.1%, data: tested,
    holds: false}
  - {name: correlation, title: 'Correlation, of 295 increments', required: above the baseline's, result: -0.08;
      the baseline's 0.11, data: tested, holds: false}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 295 increments', required: above
      the baseline's, result: -0.08; the baseline's 0.11, data: tested, holds: false}
towers/spruce:
  hash: 92e4ee58f3a67022
  checks:
  - {name: production, title: 'Error in yearly gross production, at duke, fyodorovskoye, hainich, roccarespampani,
      tumbarumba', required: 20% or less, result: '17% (+5%, -20%, -9%, +4%, -49%)', data: tested, holds: true}
  - {name: production-course, title: Its correlation with their course through the year, required: 0.8
      or more, result: '0.94, 0.99, 0.99, 0.97, 0.94', data: tested, holds: true}
  - {name: evapotranspiration, title: 'Error in yearly evapotranspiration, at duke, fyodorovskoye, hainich,
      roccarespampani, tumbarumba', required: 25% or less, result: '15% (-2%, +7%, +15%, +46%, -6%)',
    data: tested, holds: true}
  - {name: evapotranspiration-course, title: Its correlation with their course through the year, required: 0.8
      or more, result: '0.99, 0.98, 0.99, 0.95, 0.98', data: tested, holds: true}
weather-stands/oak:
  hash: c5cd2a8116603f60
  checks:
  - {name: dbh-growth, title: 'Error in the growth of mean dbh, at solling_spruce main, alto_tevere thinned,
      alto_tevere unthinned', required: 15% or less, result: '28% (+33%, +16%, -36%)', data: tested, holds: false}
  - {name: dbh-growth-by-index, title: The same by a site index alone, required: no less, result: '28%
      (+31%, +16%, -36%)', data: tested, holds: false}
  - {name: basal-area, title: 'Error in the last basal area, at solling_spruce main, alto_tevere thinned,
      alto_tevere unthinned', required: 12% or less, result: '24% (+23%, +20%, +30%)', data: tested, holds: false}
  - {name: basal-area-by-index, title: The same by a site index alone, required: no less, result: '23%
      (+21%, +19%, +29%)', data: tested, holds: false}
