# Written by `python -m validation --stored --data FOLDER`.
co2/beech:
  hash: 7b3994681f6d2115
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +22%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +7%, data: tested, holds: false}
co2/loblolly-pine:
  hash: 9a81e4b3924406b0
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +33%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +39%, data: tested, holds: false}
co2/poplar:
  hash: 3b5ae4ad58b9378e
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +20%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +23%, data: tested, holds: true}
dry-rings/spruce:
  hash: d2439d67f8d7622c
  checks:
  - name: cz_krk_316
    title: Correlation of 60 years' rings, at cz_krk_316
    required: above 0
    result: "0.32"
    data: tested
    holds: true
  - {name: cz_krk_337-2003, title: 'The ring of 2003 over its trend, at cz_krk_337', required: 90% or
      more; it was 119%, result: 109%, data: tested, holds: true}
  - {name: cz_krk_337-2018, title: 'The ring of 2018 over its trend, at cz_krk_337', required: 90% or
      more; it was 95%, result: 106%, data: tested, holds: true}
  - name: cz_krk_337
    title: Correlation of 60 years' rings, at cz_krk_337
    required: above 0
    result: "0.28"
    data: tested
    holds: true
  - {name: munich_south-1976, title: 'The ring of 1976 over its trend, at munich_south', required: '73%,
      within 12 points', result: 96%, data: tested, holds: false}
  - {name: munich_south-2003, title: 'The ring of 2003 over its trend, at munich_south', required: '59%,
      within 12 points', result: 75%, data: tested, holds: false}
  - name: munich_south
    title: Correlation of 53 years' rings, at munich_south
    required: above 0
    result: "0.51"
    data: tested
    holds: true
projections/beech:
  hash: 54bebd6a45bc3024
  checks:
  - {name: bias, title: 'Bias, of 1,728 increments', required: within 15%, result: +29%; the baseline's
      +4%, data: tested, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 1,728 increments', required: below the baseline's, result: 0.183;
      the baseline's 0.173, data: tested, holds: false}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 2.6%, data: tested,
    holds: true}
  - {name: correlation, title: 'Correlation, of 1,728 increments', required: above the baseline's, result: 0.63;
      the baseline's 0.49, data: tested, holds: true}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 1,728 increments', required: above
      the baseline's, result: 0.65; the baseline's 0.68, data: tested, holds: false}
projections/pine:
  hash: 6f0557350876ce5b
  checks:
  - {name: bias, title: 'Bias, of 295 increments', required: within 15%, result: -66%; the baseline's
      +0%, data: tested, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 295 increments', required: below the baseline's, result: 0.435;
      the baseline's 0.394, data: tested, holds: false}
  - {name: deaths, title: Real survivors that die in the model, required: under 5%, result: 11.5%, data: tested,
    holds: false}
  - {name: correlation, title: 'Correlation, of 295 increments', required: above the baseline's, result: 0.10;
      the baseline's 0.11, data: tested, holds: false}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 295 increments', required: above
      the baseline's, result: 0.10; the baseline's 0.11, data: tested, holds: false}
towers/spruce:
  hash: d2439d67f8d7622c
  checks:
  - {name: production, title: 'Error in yearly gross production, at duke, fyodorovskoye, hainich, roccarespampani,
      tumbarumba', required: 20% or less, result: '20% (+6%, -19%, +6%, +23%, -44%)', data: tested, holds: true}
  - {name: production-course, title: Its correlation with their course through the year, required: 0.8
      or more, result: '0.94, 0.99, 0.99, 0.97, 0.94', data: tested, holds: true}
  - {name: evapotranspiration, title: 'Error in yearly evapotranspiration, at duke, fyodorovskoye, hainich,
      roccarespampani, tumbarumba', required: 25% or less, result: '15% (-1%, +7%, +15%, +47%, -6%)',
    data: tested, holds: true}
  - {name: evapotranspiration-course, title: Its correlation with their course through the year, required: 0.8
      or more, result: '0.99, 0.98, 0.99, 0.95, 0.98', data: tested, holds: true}
weather-stands/oak:
  hash: 35b01ceb45547390
  checks:
  - {name: dbh-growth, title: 'Error in the growth of mean dbh, at solling_spruce main, alto_tevere thinned,
      alto_tevere unthinned', required: 15% or less, result: '20% (+35%, +11%, -14%)', data: tested, holds: false}
  - {name: dbh-growth-by-index, title: The same by a site index alone, required: no less, result: '20%
      (+33%, +13%, -14%)', data: tested, holds: false}
  - {name: basal-area, title: 'Error in the last basal area, at solling_spruce main, alto_tevere thinned,
      alto_tevere unthinned', required: 12% or less, result: '16% (+24%, +13%, -9%)', data: tested, holds: false}
  - {name: basal-area-by-index, title: The same by a site index alone, required: no less, result: '15%
      (+23%, +15%, -8%)', data: tested, holds: false}
