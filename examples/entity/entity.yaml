# A made-up insurer with two books, and annuities that it models elsewhere. Every figure is invented.
kind: entity
valuationDate: 2026-12-31
regime: solvency2
books: # each is run first; a run's id will also do
  - { name: Home, run: euro.yaml }
  - { name: Branch, run: dollar.yaml, exchangeRate: 0.91 }
entity:
  name: Example Life Group (made-up figures)
  elsewhere:
    - name: Annuities
      losses:
        { interest.up: 900000, interest.down: -700000, spread: 1500000, longevity: 2100000, expense: 200000 }
  otherBusiness: { other: 45000000, premiums: 3000000, previousPremiums: 2800000 }
  tax: { rate: 0.25, futureProfits: 4000000 }
  ownFunds: { otherNetAssets: 3000000, tier2: 4000000, foreseeableDividends: 1000000 }
