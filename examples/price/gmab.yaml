# A synthetic policy: the fair fee of a GMAB that rolls over after 2 and 12 years.
model: { type: black-scholes, sigma: 0.1473 }
market: { rate: 0.06 }
policy:
  sex: M
  age: 40
  term_months: 264
  account_value: 100
  living_type: accumulation
  living_base: 80
  accumulation_months: 24 144
  death_rule: living
assumptions:
  mortality: { makeham: { a: 0.00095666, b: 0.00005162, c: 1.09369 } }
solve: riderFee
conventions: { fees: gmab-paper }
