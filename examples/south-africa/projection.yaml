# Two years of the made-up insurer of 2026q4.yaml. The plan and its paths are invented too.
kind: projection
valuationDate: 2026-12-31
regime: sam
portfolio: book-2026q4.csv
products:
  - name: sa-retirement-annuity
    where: { product: Retirement annuity }
    # With no cover and no guarantee, future contributions are outside the contract boundary.
    boundary: { leavesOut: premiums, reviewYears: 1 }
    parameters:
      {
        commission_rate: 0.025,
        causal_charge: 0.05,
        fee_indexation: 0.05,
        savings_drawn: 0.3,
        early_retirement: 0.06,
      }
    tables:
      paid_up_rate: { values: { 1: 0.16, 2: 0.12, 3: 0.08, 7: 0 } }
  - name: unit-linked
    where: { product: Endowment }
    parameters: { tax_rate: 0.15, fee_indexation: 0.05, partial_withdrawals: 0.02 }
    tables:
      commission_rate: { values: { 1: 0.025 } }
      surrender_charge: { values: { 1: 0.05, 2: 0.04, 3: 0.03, 4: 0.02, 5: 0.01, 6: 0 } }
      insurance_rate: { values: { 0: 0.004, 40: 0.006, 50: 0.009, 60: 0.018 } }
      paid_up_rate: { values: { 1: 0.1, 3: 0.05, 7: 0 } }
  - { name: sa-living-annuity, where: { product: Living annuity }, parameters: { commutation_limit: 125000 } }
market:
  curve: { file: curve-2026q4.csv, compounding: annual }
  rates: { type: hull-white, meanReversion: 0.08, sigma: 0.012 }
  indices:
    shares: { model: { type: black-scholes, sigma: 0.2 }, expectedReturn: 0.125 }
    offshore: { model: { type: black-scholes, sigma: 0.2 }, expectedReturn: 0.11 }
    bonds: { model: { type: bond, years: 6 } }
  correlation: [[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]]
  funds:
    growth: { weights: { shares: 0.6, offshore: 0.3, bonds: 0.1 }, fee: 0.008 }
    balanced: { weights: { shares: 0.45, offshore: 0.15, bonds: 0.4 }, fee: 0.007 }
exposures:
  shares: { equityType: south-african }
  offshore: { equityType: global, currency: USD }
assumptions:
  mortality: { makeham: { a: 0.002, b: 0.00004, c: 1.095 }, multiplier: 1.05 }
  lapse: { rate: 0.07 }
  expenses: { perPolicy: 410, inflation: [0.045, 0.05, 0.055] }
  overheads: { amount: 1200000, years: 10 }
# These are small, so that the example takes seconds.
scenarios: { count: 128, seed: south-africa, sampling: antithetic }
riskMargin: { sample: 64 }
leakage: { rows: 1 }
hedges:
  - { name: Index puts, type: put, index: shares, notional: 300000000, strike: 1, years: 1.75 }
  - {
      name: Swaption,
      type: swaption,
      side: receiver,
      notional: 400000000,
      rate: 0.09,
      years: 4.75,
      tenor: 10,
    }
entity:
  name: Example Life South Africa (made-up figures)
  symmetricAdjustment: { south-african: 0.025, global: 0.02 }
  productColumn: product
  ownFunds: { otherNetAssets: 97000000 }
# Highwater has no figures for these. The ones below are INVENTED: take yours from the Prudential Standards.
parameters:
  equity.volatility: 0.4
  interest.volatility: 0.3
  operational.linkedAssets: [[0, 0.002], [1000000000, 0.001]]
  mcr.linked: 0.015
  mcr.capitalAtRisk: 0.001
plan:
  years: 2
  coverLevel: 1.5
  newBusiness: { portfolio: new-business.csv, acquisitionExpense: 1500 }
  dividends: 15000000
  hedging: renewed
  paths:
    - { name: Base, symmetricAdjustment: 0 }
    - name: Strong rand and lapses
      returns: { shares: 0.02, offshore: [-0.25, 0] }
      currencies: { USD: { 1: -0.15 } }
      rates: [0.015, 0.01]
      symmetricAdjustment: 0
      lapses: [1.8, 1.4]
      massLapse: { 1: 0.15 }
      expenses: 1.2
      sales: 0.6
