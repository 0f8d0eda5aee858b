# A made-up insurer. The policies, market data, assumptions and symmetric adjustments are all invented.
kind: quarter
valuationDate: 2026-09-30
regime: sam
portfolio: book-2026q3.csv
groupBy: [product]
market:
  curve: { file: curve-2026q3.csv, compounding: annual }
  rates: { type: hull-white, meanReversion: 0.08, sigma: 0.012 }
  indices:
    shares: { model: { type: black-scholes, sigma: 0.21 } }
    offshore: { model: { type: black-scholes, sigma: 0.2 } }
    bonds: { model: { type: bond, years: 6 } }
  correlation: [[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]]
  funds:
    growth: { weights: { shares: 0.6, offshore: 0.3, bonds: 0.1 }, fee: 0.008 }
    balanced: { weights: { shares: 0.45, offshore: 0.15, bonds: 0.4 }, fee: 0.007 }
exposures:
  shares: { equityType: south-african }
  offshore: { equityType: global, currency: USD }
assumptions:
  mortality: { makeham: { a: 0.002, b: 0.00004, c: 1.095 }, multiplier: 1 }
  lapse: { rate: 0.07 }
  expenses: { perPolicy: 700, inflation: 0.055 }
scenarios: { count: 2000, seed: south-africa, sampling: antithetic }
specimens: { equity: shares, bonds: bonds, dividendYield: 0.03 }
hedges:
  - { name: Index puts, type: put, index: shares, notional: 300000000, strike: 1, years: 2 }
  - { name: Swaption, type: swaption, side: receiver, notional: 400000000, rate: 0.09, years: 5, tenor: 10 }
entity:
  name: Example Life South Africa (made-up figures)
  symmetricAdjustment: { south-african: 0.01, global: 0.02 }
  expenses: 3600000
  productColumn: product
  ownFunds: { otherNetAssets: 95000000 }
# Highwater has no figures for these. The ones below are INVENTED: take yours from the Prudential Standards.
parameters:
  equity.volatility: 0.4
  interest.volatility: 0.3
  operational.linkedAssets: [[0, 0.002], [1000000000, 0.001]]
  mcr.linked: 0.015
  mcr.capitalAtRisk: 0.001
