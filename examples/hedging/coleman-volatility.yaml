# A synthetic policy on the basis of Table 5 of Coleman, Kim, Li and Patron (2006): both volatilities move.
kind: hedging
valuationDate: 2026-09-30
portfolio: ratchet.csv
market:
  curve: { flatRate: 0.03 }
  indices:
    equity:
      model: { type: merton, sigma: 0.15, lambda: 0.12, jumpMean: -0.2, jumpSd: 0.15 }
      expectedReturn: 0.1
assumptions: { mortality: none }
scenarios: { count: 20000 }
risk: { levels: [0.95] }
hedging:
  loss: at-maturity
  world:
    # The paper prints a reversion of 0.6, but its tables follow from 6: see docs/validation.md.
    volatility: { reversion: 6, level: 0.2, volatility: 0.45 }
    impliedVolatility: { reversion: 6, level: 0.2, volatility: 0.45 }
  strategies:
    - { name: none, type: none }
    - { name: underlying, type: local-risk-minimisation }
    - {
        name: reset,
        type: local-risk-minimisation,
        rebalancesPerYear: 1,
        instruments: six-options,
        impliedVolatility: reset,
      }
    - { name: modelled, type: local-risk-minimisation, rebalancesPerYear: 1, instruments: six-options }
