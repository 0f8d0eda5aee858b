# Synthetic: the policy and the market are made up.
kind: hedging
valuationDate: 2026-09-30
portfolio: gmmb.csv
market:
  curve: { flatRate: 0.05 }
  indices:
    equity: { model: { type: black-scholes, sigma: 0.2 }, expectedReturn: 0.08 }
assumptions: { mortality: none }
scenarios: { count: 64, seed: release }
hedging:
  ledger: 1
  strategies:
    - { name: delta, type: delta, rebalancesPerYear: 2 }
