# A synthetic example: the policies, the curve and every assumption are made up.
kind: valuation
valuationDate: 2026-09-30
portfolio: book.csv
market:
  curve: { file: curve.csv, compounding: annual }
  indices:
    equity: { model: { type: black-scholes, sigma: 0.18 } }
    bonds: { model: { type: black-scholes, sigma: 0.04 }, class: bond }
  correlation: [[1, 0.2], [0.2, 1]]
  funds:
    balanced: { weights: { equity: 0.6, bonds: 0.4 }, fee: 0.005 }
assumptions:
  mortality: { makeham: { a: 0.0005, b: 0.00002, c: 1.1 } }
  lapse: { rate: 0.05, dynamic: { slope: 1.25, trigger: 1.1, min: 0.5, max: 1 } }
  expenses: { perPolicy: 60, inflation: 0.03 }
scenarios: { count: 2048, seed: 2026Q3, sampling: sobol }
groupBy: [product]
