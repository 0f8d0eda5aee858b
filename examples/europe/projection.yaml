# Two years of the made-up insurer of 2026q4.yaml. The plan and its paths are invented too.
kind: projection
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
# These are small, so that the example takes seconds.
scenarios: { count: 128, seed: europe, sampling: antithetic }
riskMargin: { sample: 64 }
leakage: { rows: 1 }
hedges:
  - { name: Equity futures, type: future, index: europe, notional: -10000000, years: 0.25, rolled: true }
  - { name: American puts, type: put, index: america, notional: 5000000, strike: 0.9, years: 2.75 }
  - { name: Receiver swap, type: swap, side: receiver, notional: 25000000, rate: 0.029, years: 11.75 }
entity:
  name: Example Life Europe (made-up figures)
  symmetricAdjustment: 0.008
  modules: { default: 600000 }
  tax: { rate: 0.25, futureProfits: 4000000 }
  ownFunds: { otherNetAssets: 10000000, tier2: 4000000 }
plan:
  years: 2
  coverLevel: 1.5
  newBusiness: { portfolio: new-business.csv, acquisitionExpense: 150 }
  sales: [1, 1.1]
  dividends: 500000
  debtCoupon: 0.05
  regimeChange:
    regime: solvency2-2027
    extrapolation:
      { method: forward-convergence, ufr: 0.033, firstSmoothingPoint: 20, weights: { 20: 0.4, 30: 0.6 } }
  paths:
    - { name: Base, symmetricAdjustment: 0 }
    - name: Crash and low rates
      returns: { europe: [-0.35, 0.02], america: [-0.3, 0.02] }
      rates: [-0.01, -0.0075]
      volatility: [1.4, 1.2]
      symmetricAdjustment: [-0.1, -0.06]
      massLapse: { 1: 0.1 }
      sales: [1, 0.5]
      dividends: { 2: 0 }
      capitalRaised: { tier1: { 2: 2000000 } }
