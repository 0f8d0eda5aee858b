# A made-up insurer. The policies, market data, assumptions and symmetric adjustment are all invented.
kind: quarter
valuationDate: 2026-12-31
previous: 2026q3.yaml # run first; a run's id will also do
regime: solvency2
portfolio: book-2026q4.csv
fundPrices: prices-2026q4.csv
products:
  - { file: endowment.yaml, where: { product: END1 } }
  - { file: endowment.yaml, where: { product: END2 }, parameters: { allocation: 0.95 } }
  - { name: standard }
groupBy: [product]
market:
  curve: { flatRate: 0.028 }
  indices:
    equity: { model: { type: black-scholes, sigma: 0.18 } }
    bonds: { model: { type: black-scholes, sigma: 0.045 }, class: bond }
  correlation: [[1, 0.1], [0.1, 1]]
  funds:
    growth: { weights: { equity: 0.85, bonds: 0.15 }, fee: 0.004 }
    cautious: { weights: { equity: 0.2, bonds: 0.8 }, fee: 0.003 }
exposures:
  equity: { equityType: type1 }
  bonds: { duration: 6, creditQuality: government }
assumptions:
  mortality: { makeham: { a: 0.0005, b: 0.00002, c: 1.1 } }
  lapse: { rate: 0.045, dynamic: { slope: 1.25, trigger: 1.1, min: 0.5, max: 1 } }
  expenses: { perPolicy: 60, inflation: 0.025 }
scenarios: { count: 1024, seed: endowment, sampling: sobol }
stresses:
  - crash
  - run
  - { name: Roll-up of 3%, parameters: { endowment: { rollup: 0.5 } } }
entity:
  name: Example Endowment Life (made-up figures)
  symmetricAdjustment: 0.008
  expenses: 190000
  ownFunds: { otherNetAssets: 14000000 }
