# This release read the book without its title's scale, and later ones refuse it. bundle.highwater.gz is this run's,
# from "run" and "runs export" with scripts/release/anonymous.js loaded first.
kind: valuation
valuationDate: 2026-09-30
portfolio: book.csv
market:
  curve: { flatRate: 0.03 }
  indices: { equity: { model: { type: black-scholes, sigma: 0.2 } } }
assumptions: { mortality: none }
scenarios: { count: 8 }
