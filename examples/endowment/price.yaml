# The fair charge for a new endowment's guarantee. Every figure is made up.
product: { file: endowment.yaml }
policy: { sex: F, age: 40, term_months: 120, account_value: 0, premium: 200 }
model: { type: black-scholes, sigma: 0.1 }
market: { rate: 0.04 }
assumptions:
  mortality: { makeham: { a: 0.0005, b: 0.00002, c: 1.1 } }
  lapse: { rate: 0.05 }
solve: guarantee_rate
