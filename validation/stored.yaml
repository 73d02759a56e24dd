# Written by `python -m validation --stored --data FOLDER`.
co2/beech:
  hash: 168f6bdb49522340
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +22%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +9%, data: tested, holds: false}
co2/loblolly-pine:
  hash: 5ab12ecd5a627498
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +34%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +35%, data: tested, holds: true}
co2/poplar:
  hash: 1e3ef63768a7f8f9
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +30%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +35%, data: tested, holds: false}
cores/pine:
  hash: 60badd3fc4e15db7
  checks:
  - {name: bias, title: 'Bias, of 350 cored increments', required: within 15%, result: +23%; the baseline's
      -0%, data: tested, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 350 cored increments', required: below the baseline's,
    result: 0.226; the baseline's 0.204, data: tested, holds: false}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 5.4%, data: tested,
    holds: false}
  - {name: correlation, title: 'Correlation, of 350 cored increments', required: above the baseline's,
    result: 0.53; the baseline's -0.64, data: tested, holds: true}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 350 cored increments', required: above
      the baseline's, result: 0.37; the baseline's -0.37, data: tested, holds: true}
dry-rings/spruce:
  hash: f87ebba15d6ae69a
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
  hash: 7b6aed00067c5cd4
  checks:
  - {name: bias, title: 'Bias, of 1,728 remeasured increments', required: within 15%, result: +28%; the
      baseline's +4%, data: tested, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 1,728 remeasured increments', required: below the baseline's,
    result: 0.179; the baseline's 0.173, data: tested, holds: false}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 0.9%, data: tested,
    holds: true}
  - {name: correlation, title: 'Correlation, of 1,728 remeasured increments', required: above the baseline's,
    result: 0.64; the baseline's 0.49, data: tested, holds: true}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 1,728 remeasured increments',
    required: above the baseline's, result: 0.66; the baseline's 0.68, data: tested, holds: false}
projections/pine:
  hash: 60badd3fc4e15db7
  checks:
  - {name: bias, title: 'Bias, of 295 remeasured increments', required: within 15%, result: -53%; the
      baseline's +0%, data: tested, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 295 remeasured increments', required: below the baseline's,
    result: 0.446; the baseline's 0.394, data: tested, holds: false}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 8.5%, data: tested,
    holds: false}
  - {name: correlation, title: 'Correlation, of 295 remeasured increments', required: above the baseline's,
    result: -0.16; the baseline's 0.11, data: tested, holds: false}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 295 remeasured increments',
    required: above the baseline's, result: -0.16; the baseline's 0.11, data: tested, holds: false}
towers/spruce:
  hash: f87ebba15d6ae69a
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
  hash: b331f02d9fedaa26
  checks:
  - {name: dbh-growth, title: 'Error in the growth of mean dbh, at solling_spruce main, alto_tevere thinned,
      alto_tevere unthinned', required: 15% or less, result: '27% (+39%, +16%, -27%)', data: tested, holds: false}
  - {name: dbh-growth-by-index, title: The same by a site index alone, required: no less, result: '27%
      (+37%, +16%, -28%)', data: tested, holds: false}
  - {name: basal-area, title: 'Error in the last basal area, at solling_spruce main, alto_tevere thinned,
      alto_tevere unthinned', required: 12% or less, result: '18% (+27%, +20%, +5%)', data: tested, holds: false}
  - {name: basal-area-by-index, title: The same by a site index alone, required: no less, result: '17%
      (+26%, +20%, +4%)', data: tested, holds: false}
