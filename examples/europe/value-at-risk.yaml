# The one-year VaR of the made-up insurer of 2026q4.yaml. The risk factors' sizes and correlations are invented too.
kind: value-at-risk
valuationDate: 2026-12-31
regime: solvency2
portfolio: book-2026q4.csv
products:
  - name: german-annuity
    where: { product: Deferred annuity }
    parameters:
      { acquisition_charge: 0.025, initial_commission: 0.03, surrender_deduction: 75, fund_rebate: 0.002 }
    tables:
      paid_up_rate: { values: { 1: 0.05, 4: 0.025, 7: 0 } }
      take_up: { values: { 1: 0.35, 1.3: 0.85 } }
  - name: unit-linked
    where: { product: Savings plan }
    parameters:
      { death_multiple: 1.01, trail_commission: 0.0025, fee_indexation: 0.02, partial_withdrawals: 0.01 }
    tables:
      commission_rate: { values: { 1: 0.25, 2: 0.025 } }
      surrender_charge: { values: { 1: 0.05, 2: 0.04, 3: 0.03, 4: 0.02, 5: 0.01, 6: 0 } }
      insurance_rate: { values: { 0: 0.001, 40: 0.002, 50: 0.005, 60: 0.012 } }
      paid_up_rate: { values: { 1: 0.08, 3: 0.04, 7: 0 } }
  - { name: peak-lock-in, where: { product: Peak plan } }
  - { name: term-withdrawals, where: { product: Income plan } }
market:
  curve:
    file: swaps-2026q4.csv
    type: swap
    paymentsPerYear: 1
    creditRiskAdjustment: 0.001
    extrapolation: { method: smith-wilson, ufr: 0.033, lastLiquidPoint: 20 }
  indices:
    europe: { model: { type: black-scholes, sigma: 0.185 }, expectedReturn: 0.065 }
    america: { model: { type: black-scholes, sigma: 0.19 }, expectedReturn: 0.065 }
    bonds: { model: { type: black-scholes, sigma: 0.045 }, expectedReturn: 0.03, class: bond }
  correlation: [[1, 0.75, 0.1], [0.75, 1, 0.05], [0.1, 0.05, 1]]
  funds:
    growth: { weights: { europe: 0.6, america: 0.3, bonds: 0.1 }, fee: 0.006 }
    balanced: { weights: { europe: 0.4, america: 0.15, bonds: 0.45 }, fee: 0.005 }
    cautious: { weights: { europe: 0.25, bonds: 0.75 }, fee: 0.004 }
exposures:
  europe: { equityType: type1 }
  america: { equityType: type1, currency: USD }
  bonds: { duration: 6.5, creditQuality: 2 }
assumptions:
  mortality:
    M: { makeham: { a: 0.0005, b: 0.00002, c: 1.1 } }
    F: { makeham: { a: 0.0003, b: 0.00001, c: 1.103 } }
  annuitantMortality: { makeham: { a: 0.0002, b: 0.000006, c: 1.103 } }
  lapse: { rate: 0.045, dynamic: { slope: 1.25, trigger: 1, min: 0.5, max: 1.25 } }
  expenses: { perPolicy: 46, inflation: [0.03, 0.025, 0.02] }
  overheads: { amount: 120000, years: 10 }
scenarios: { count: 256, seed: europe }
# These are small, so that the example takes seconds. Leave all three out for the usual sizes.
horizon: { count: 10000 }
proxy: { points: 512, tests: 8, tail: 8 }
riskMargin: { sample: 64 }
factors:
  rates.level: { sd: 0.006 }
  rates.slope: { sd: 0.002 }
  rates.bend: { sd: 0.001 }
  volatility: { sd: 0.15 }
  currency.USD: { sd: 0.09 }
  mortality: { sd: 0.06 }
  improvement: { sd: 0.002 }
  lapse: { sd: 0.2 }
  massLapse: { probability: 0.03, mean: 0.12 }
  expenses: { sd: 0.05 }
copula:
  type: student
  degreesOfFreedom: 6
  correlations:
    europe: { volatility: -0.55, rates.level: 0.25, massLapse: -0.2 }
    america: { volatility: -0.5, rates.level: 0.2, massLapse: -0.15 }
    lapse: { massLapse: 0.4 }
hedges:
  - { name: Equity futures, type: future, index: europe, notional: -10000000, years: 0.25, rolled: true }
  - { name: American puts, type: put, index: america, notional: 5000000, strike: 0.9, years: 2.75 }
  - { name: Receiver swap, type: swap, side: receiver, notional: 25000000, rate: 0.029, years: 11.75 }
entity:
  name: Example Life Europe (made-up figures)
  symmetricAdjustment: 0.008
  expenses: 335000
  modules: { default: 600000 }
  ownFunds: { otherNetAssets: 10000000, tier2: 4000000 }
