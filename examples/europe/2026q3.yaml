# A made-up insurer. The policies, market data, assumptions and symmetric adjustment are all invented.
kind: quarter
valuationDate: 2026-09-30
regime: solvency2
portfolio: book-2026q3.csv
groupBy: [product]
market:
  curve:
    file: swaps-2026q3.csv
    type: swap
    paymentsPerYear: 1
    creditRiskAdjustment: 0.001
    extrapolation: { method: smith-wilson, ufr: 0.033, lastLiquidPoint: 20 }
  indices:
    europe: { model: { type: black-scholes, sigma: 0.17 } }
    america: { model: { type: black-scholes, sigma: 0.19 } }
    bonds: { model: { type: black-scholes, sigma: 0.045 }, class: bond }
  correlation: [[1, 0.75, 0.1], [0.75, 1, 0.05], [0.1, 0.05, 1]]
  funds:
    growth: { weights: { europe: 0.6, america: 0.3, bonds: 0.1 }, fee: 0.006 }
    balanced: { weights: { europe: 0.4, america: 0.15, bonds: 0.45 }, fee: 0.005 }
    cautious: { weights: { europe: 0.25, bonds: 0.75 }, fee: 0.004 }
exposures:
  europe: { equityType: type1 }
  america: { equityType: type1, currency: USD }
  bonds: { duration: 6.5, creditQuality: 2 }
assumptions:
  mortality:
    M: { makeham: { a: 0.0005, b: 0.00002, c: 1.1 } }
    F: { makeham: { a: 0.0003, b: 0.00001, c: 1.103 } }
  lapse: { rate: 0.05, dynamic: { slope: 1.25, trigger: 1.1, min: 0.5, max: 1 } }
  expenses: { perPolicy: 65, inflation: 0.025 }
scenarios: { count: 1000, seed: europe, sampling: antithetic }
hedges:
  - { name: Equity futures, type: future, index: europe, notional: -45000000, years: 0.25, rolled: true }
  - { name: American puts, type: put, index: america, notional: 20000000, strike: 0.9, years: 3 }
  - { name: Receiver swap, type: swap, side: receiver, notional: 70000000, rate: 0.029, years: 12 }
stresses:
  - nteukam
  - crash
  - low-for-long
  - { name: Flatter curve, rates: { 2: 0.005, 20: -0.005 } }
reverse:
  - { name: Equity fall, loss: 15000000, equity: -0.9 }
entity:
  name: Example Life Europe (made-up figures)
  symmetricAdjustment: 0.035
  expenses: 330000
  modules: { default: 600000 }
  ownFunds: { otherNetAssets: 24000000, tier2: 4000000 }
