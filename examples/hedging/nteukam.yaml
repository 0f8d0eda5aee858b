# The strategies of Nteukam, Planchet and Thérond (2011) on a synthetic book. The market and the mortality law are made up.
kind: hedging
valuationDate: 2026-09-30
portfolio: death-book.csv
market:
  curve: { flatRate: 0.05 }
  indices:
    equity: { model: { type: black-scholes, sigma: 0.25 }, expectedReturn: 0.085 }
assumptions:
  # The paper uses the French table TH 00-02. With your own copy beside this file, write: mortality: TH0002.csv
  mortality: { makeham: { a: 0.001, b: 0.00007, c: 1.087 } }
scenarios: { count: 10000 }
risk: { levels: [0.99, 0.9975] }
hedging:
  transactionCost: 0.01
  deaths: random
  strategies:
    - { name: none, type: none }
    - { name: static, type: static }
    - { name: delta, type: delta }
    - { name: band, type: delta-band, band: 0.01 }
    - { name: semi-static, type: semi-static }
