# Written by `python -m validation --stored --data FOLDER`.
co2/beech:
  hash: 6be2cc27d340ef28
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +22%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +8%, data: tested, holds: false}
co2/loblolly-pine:
  hash: 99fdded3130a453b
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +33%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +33%, data: tested, holds: true}
co2/poplar:
  hash: 94057a04440015d3
  checks:
  - {name: gross, title: Gross production gained from 200 ppm more CO2, required: 10 to 35%; the trials
      had 9% to 29% above ground, result: +29%, data: tested, holds: true}
  - {name: net, title: Net production gained from 200 ppm more CO2, required: 10 to 35%; the trials had
      9% to 29% above ground, result: +34%, data: tested, holds: true}
dry-rings/spruce:
  hash: 5ff4ea7846231da8
  checks:
  - name: cz_krk_316
    title: Correlation of 60 years' rings, at cz_krk_316
    required: above 0
    result: "0.25"
    data: tested
    holds: true
  - {name: cz_krk_337-2003, title: 'The ring of 2003 over its trend, at cz_krk_337', required: 90% or
      more; it was 119%, result: 108%, data: tested, holds: true}
  - {name: cz_krk_337-2018, title: 'The ring of 2018 over its trend, at cz_krk_337', required: 90% or
      more; it was 95%, result: 103%, data: tested, holds: true}
  - name: cz_krk_337
    title: Correlation of 60 years' rings, at cz_krk_337
    required: above 0
    result: "0.24"
    data: tested
    holds: true
  - {name: munich_south-1976, title: 'The ring of 1976 over its trend, at munich_south', required: '73%,
      within 12 points', result: 108%, data: tested, holds: false}
  - {name: munich_south-2003, title: 'The ring of 2003 over its trend, at munich_south', required: '59%,
      within 12 points', result: 78%, data: tested, holds: false}
  - name: munich_south
    title: Correlation of 53 years' rings, at munich_south
    required: above 0
    result: "0.43"
    data: tested
    holds: true
projections/beech:
  hash: fefe293b6c0aee2c
  checks:
  - {name: bias, title: 'Bias, of 2,559 increments', required: within 15%, result: +16%; the baseline's
      +2%, data: tested, holds: false}
  - {name: rmse, title: 'RMSE in cm a year, of 2,559 increments', required: below the baseline's, result: 0.204;
      the baseline's 0.164, data: tested, holds: false}
  - {name: correlation, title: 'Correlation, of 2,559 increments', required: above the baseline's, result: 0.65;
      the baseline's 0.63, data: tested, holds: true}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 2,559 increments', required: above
      the baseline's, result: 0.68; the baseline's 0.71, data: tested, holds: false}
projections/pine:
  hash: 81058b79157225e8
  checks:
  - {name: bias, title: 'Bias, of 2,735 increments', required: within 15%, result: -1%; the baseline's
      +25%, data: tested, holds: true}
  - {name: rmse, title: 'RMSE in cm a year, of 2,735 increments', required: below the baseline's, result: 0.306;
      the baseline's 0.278, data: tested, holds: false}
  - {name: correlation, title: 'Correlation, of 2,735 increments', required: above the baseline's, result: 0.19;
      the baseline's -0.09, data: tested, holds: true}
  - {name: correlation-in-survey, title: 'Correlation within a survey, of 2,735 increments', required: above
      the baseline's, result: 0.15; the baseline's -0.17, data: tested, holds: true}
towers/spruce:
  hash: 5ff4ea7846231da8
  checks:
  - {name: production, title: 'Error in yearly gross production, at duke, fyodorovskoye, hainich, roccarespampani,
      tumbarumba', required: 20% or less, result: '22% (+16%, -19%, +7%, +21%, -48%)', data: tested, holds: false}
  - {name: production-course, title: Its correlation with their course through the year, required: 0.8
      or more, result: '0.94, 0.99, 0.99, 0.97, 0.94', data: tested, holds: true}
  - {name: evapotranspiration, title: 'Error in yearly evapotranspiration, at duke, fyodorovskoye, hainich,
      roccarespampani, tumbarumba', required: 25% or less, result: '15% (-0%, +7%, +15%, +47%, -6%)',
    data: tested, holds: true}
  - {name: evapotranspiration-course, title: Its correlation with their course through the year, required: 0.8
      or more, result: '0.99, 0.98, 0.99, 0.95, 0.98', data: tested, holds: true}
weather-stands/oak:
  hash: 3807044ff4bb4c64
  checks:
  - {name: dbh-growth, title: 'Error in the growth of mean dbh, at solling_spruce main, alto_tevere thinned,
      alto_tevere unthinned', required: 15% or less, result: '32% (+53%, +17%, -26%)', data: tested, holds: false}
  - {name: dbh-growth-by-index, title: The same by a site index alone, required: no less, result: '32%
      (+51%, +20%, -26%)', data: tested, holds: false}
  - {name: basal-area, title: 'Error in the last basal area, at solling_spruce main, alto_tevere thinned,
      alto_tevere unthinned', required: 12% or less, result: '20% (+39%, +21%, +1%)', data: tested, holds: false}
  - {name: basal-area-by-index, title: The same by a site index alone, required: no less, result: '20%
      (+37%, +24%, -0%)', data: tested, holds: false}
