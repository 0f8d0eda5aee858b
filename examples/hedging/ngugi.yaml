# A synthetic policy with the variance-gamma parameters of Ngugi (2014), and a ledger like Table 5.3 there.
kind: hedging
valuationDate: 2026-09-30
portfolio: gmmb.csv
market:
  curve: { flatRate: 0.1056 }
  indices:
    equity:
      model: { type: variance-gamma, sigma: 0.0544, nu: 0.4461, theta: -0.0148, per: month }
      expectedReturn: 0.1056
assumptions: { mortality: none }
scenarios: { count: 10000 }
hedging:
  indexLevel: 1000
  ledger: 1
  strategies:
    - { name: delta, type: delta, rebalancesPerYear: 2 }
    - { name: delta-gamma, type: delta-gamma, rebalancesPerYear: 2, option: { years: 1 } }
