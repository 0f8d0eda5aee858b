# A synthetic policy on the basis of Table 4 of Coleman, Kim, Li and Patron (2006): a ten-year put on a yearly ratchet.
kind: hedging
valuationDate: 2026-09-30
portfolio: ratchet.csv
market:
  curve: { flatRate: 0.03 }
  indices:
    equity:
      model:
        {
          type: merton,
          sigma: 0.15,
          lambda: 0.1,
          jumpMean: -0.2,
          jumpSd: 0.15,
          measure: { riskAversion: -1.5 },
        }
      expectedReturn: 0.1
assumptions: { mortality: none }
scenarios: { count: 20000 }
risk: { levels: [0.95] }
hedging:
  loss: at-maturity
  strategies:
    - { name: none, type: none }
    - { name: delta, type: delta }
    - { name: monthly, type: local-risk-minimisation }
    - { name: yearly, type: local-risk-minimisation, rebalancesPerYear: 1 }
    - { name: two options, type: local-risk-minimisation, rebalancesPerYear: 1, instruments: two-options }
    - { name: six options, type: local-risk-minimisation, rebalancesPerYear: 1, instruments: six-options }
