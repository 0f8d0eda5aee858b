# A synthetic example, from a price file to a value. The two calibrations that it names are run first.
kind: valuation
valuationDate: 2026-09-30
portfolio: ../valuation/book.csv
market:
  curve: { flatRate: 0.03 }
  rates: { calibration: swaptions.yaml }
  indices:
    equity: { model: { calibration: history.yaml, fit: regime-switching, measure: esscher } }
    bonds: { model: { type: bond, years: 5 } }
  funds:
    balanced: { weights: { equity: 0.6, bonds: 0.4 }, fee: 0.005 }
assumptions:
  mortality: { makeham: { a: 0.0005, b: 0.00002, c: 1.1 } }
  lapse: { rate: 0.05 }
scenarios: { count: 1024, seed: 2026Q3, sampling: sobol }
