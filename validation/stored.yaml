# Written by `python -m validation --stored --data FOLDER`.
co2/beech:
  hash: 84bb8e0720467778
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +22%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +13%, data: tested, holds: true}
co2/loblolly-pine:
  hash: 9f8880b6e4f93d92
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +32%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +42%, data: tested, holds: false}
co2/poplar:
  hash: e75e1f9a57847f17
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +29%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +35%, data: tested, holds: false}
dry-rings/spruce:
  hash: cc1ef806b6fe75fa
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
  hash: 59066bed04069652
  checks:
  - {name: bias, title: 'Bias, of 1,728 increments', required: within 15%, result: +10%; the baseline's
      +4%, data: tested, holds: true}
  - {name: rmse, title: 'RMSE in cm a year, of 1,728 increments', required: below the baseline's, result: 0.159;
      the baseline's 0.173, data: tested, holds: true}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 1.0%, data: tested,
    holds: true}
  - {name: correlation, title: 'Correlation, of 1,728 increments', required: above the baseline's, result: 0.61;
      the baseline's 0.49, data: tested, holds: true}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 1,728 increments', required: above
      the baseline's, result: 0.64; the baseline's 0.68, data: tested, holds: false}
projections/pine:
  hash: 7ef494fb6f290662
  checks:
  - {name: bias, title: 'Bias, of 295 increments', required: within 15%, result: -43%; the baseline's
      +0%, data: tested, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 295 increments', required: below the baseline's, result: 0.431;
      the baseline's 0.394, data: tested, holds: false}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 4.7%, data: tested,
    holds: true}
  - {name: correlation, title: 'Correlation, of 295 increments', required: above the baseline's, result: -0.07;
      the baseline's 0.11, data: tested, holds: false}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 295 increments', required: above
      the baseline's, result: -0.07; the baseline's 0.11, data: tested, holds: false}
towers/spruce:
  hash: cc1ef806b6fe75fa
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
  hash: 101e7e0cfdc7a643
  checks:
  - {name: dbh-growth, title: 'Error in the growth of mean dbh, at solling_spruce main, alto_tevere thinned,
      alto_tevere unthinned', required: 15% or less, result: '28% (+33%, +16%, -35%)', data: tested, holds: false}
  - {name: dbh-growth-by-index, title: The same by a site index alone, required: no less, result: '28%
      (+31%, +15%, -37%)', data: tested, holds: false}
  - {name: basal-area, title: 'Error in the last basal area, at solling_spruce main, alto_tevere thinned,
      alto_tevere unthinned', required: 12% or less, result: '23% (+23%, +19%, +27%)', data: tested, holds: false}
  - {name: basal-area-by-index, title: The same by a site index alone, required: no less, result: '23%
      (+21%, +18%, +29%)', data: tested, holds: false}
