# A synthetic policy on the basis of Tables 5 and 6 of "Risk Control of Variable Annuities with Ratchet".
kind: hedging
valuationDate: 2026-09-30
portfolio: gmab.csv
market:
  curve: { flatRate: 0.06 }
  indices:
    equity:
      model:
        {
          type: merton,
          sigma: 0.1329,
          lambda: 0.1769,
          jumpMean: -0.15,
          jumpSd: 0.0204,
          measure: { esscher: { drift: 0.1227 } },
        }
assumptions:
  mortality: { makeham: { a: 0.00095666, b: 0.00005162, c: 1.09369 } }
scenarios: { count: 20000 }
risk: { levels: [0.5, 0.9, 0.95, 0.975, 0.99] }
hedging:
  transactionCost: 0.002
  strategies:
    - { name: delta, type: delta }
    - { name: real-world ratio, type: variance-optimal, measure: real-world }
    - { name: risk-neutral ratio, type: variance-optimal }
    - { name: ignores jumps, type: delta, model: { type: black-scholes, sigma: 0.1473 } }
