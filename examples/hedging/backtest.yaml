# A synthetic policy, back-tested on a synthetic history. Name your own index's prices in its place.
kind: hedging
valuationDate: 2026-09-30
portfolio: ratchet.csv
market:
  curve: { flatRate: 0.03 }
  indices:
    equity: { model: { type: black-scholes, sigma: 0.16 }, expectedReturn: 0.08 }
assumptions: { mortality: none }
scenarios: { count: 5000 }
hedging:
  transactionCost: { underlying: 0.001, options: 0.01 }
  backtest: { file: ../calibration/prices.csv, everyMonths: 24 }
  strategies:
    - { name: none, type: none }
    - { name: delta, type: delta }
    - { name: six options, type: local-risk-minimisation, rebalancesPerYear: 1, instruments: six-options }
