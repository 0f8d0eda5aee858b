# The home book of a made-up insurer. Every figure is invented.
kind: capital
valuationDate: 2026-12-31
regime: solvency2
portfolio: euro-book.csv
market:
  curve:
    type: swap
    paymentsPerYear: 1
    terms: [1, 2, 5, 10, 15, 20]
    rates: [0.022, 0.023, 0.026, 0.029, 0.031, 0.032]
    extrapolation: { method: smith-wilson, ufr: 0.033 }
  volatilityAdjustment: 0.0018
  indices:
    shares: { model: { type: black-scholes, sigma: 0.19 } }
    bonds: { model: { type: black-scholes, sigma: 0.05 }, class: bond }
exposures:
  shares: { equityType: type1 }
  bonds: { duration: 6, creditQuality: 2 }
assumptions:
  mortality: { makeham: { a: 0.0005, b: 0.00002, c: 1.1 } }
  lapse: { rate: 0.05, dynamic: { slope: 1.25, trigger: 1.1, min: 0.5, max: 1 } }
  expenses: { perPolicy: 70, inflation: 0.025 }
  overheads: { amount: 150000, years: 5 }
scenarios: { count: 512, seed: entity, sampling: sobol }
risk: { levels: [0.95] }
cashFlows: { by: year }
hedges: hedges.csv
assets:
  - { type: cash, notional: 6000000, counterparty: Example Bank }
  - { type: bond, notional: 10000000, years: 4, coupon: 0.025, creditQuality: government }
  - { type: receivable, notional: 400000 }
reinsurance:
  - { type: quota-share, name: Guarantees, reinsurer: Example Re, share: 0.5, flows: [claims, riderFees] }
  - {
      type: mass-lapse,
      name: Lapse cover,
      reinsurer: Example Re,
      attachment: 0.25,
      detachment: 0.4,
      years: 2,
      premium: 90000,
    }
counterparties:
  Example Re: { creditQuality: 2 }
  Example Bank: { creditQuality: 2, netting: true, collateral: 1000000 }
  Example Clearing: { creditQuality: 1 }
entity: { symmetricAdjustment: 0.008, expenses: 620000, guaranteedBusiness: linked }
