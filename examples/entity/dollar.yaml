# The same made-up insurer's branch, in dollars. Every figure is invented.
kind: capital
valuationDate: 2026-12-31
regime: solvency2
portfolio: dollar-book.csv
market:
  curve: { terms: [1, 5, 10, 20], rates: [0.037, 0.038, 0.04, 0.042], compounding: annual }
  indices:
    shares: { model: { type: black-scholes, sigma: 0.2 } }
    bonds: { model: { type: black-scholes, sigma: 0.05 }, class: bond }
exposures:
  shares: { equityType: type1 }
  bonds: { duration: 6, creditQuality: 2 }
assumptions:
  mortality: { makeham: { a: 0.0005, b: 0.00002, c: 1.1 } }
  lapse: { rate: 0.05, dynamic: { slope: 1.25, trigger: 1.1, min: 0.5, max: 1 } }
  expenses: { perPolicy: 70, inflation: 0.025 }
  overheads: { amount: 80000, years: 5 }
scenarios: { count: 512, seed: entity, sampling: sobol }
risk: { levels: [0.95] }
cashFlows: { by: year }
entity:
  { currency: USD, reportsIn: EUR, symmetricAdjustment: 0.008, expenses: 310000, guaranteedBusiness: linked }
parameters: { mcr.absoluteFloor: 4400000 }
