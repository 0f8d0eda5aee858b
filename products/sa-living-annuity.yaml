product: sa-living-annuity
about: >-
  A South African living annuity. The income is set at each anniversary as a share of the account, and nothing is
  guaranteed. The run's lapse rate is that of transfers.

columns:
  drawdown: { about: The yearly share of the account that is drawn, min: 0.025, max: 0.175, risk: lapse }
  income: { about: "The monthly income until the next anniversary; the drawdown on today's account unless given", default: 0, min: 0 }
  annual_charge: { about: The yearly share of the account, default: 0, min: 0, max: 0.2 }
  advice_fee: { about: The yearly share of the account that is passed to an adviser, default: 0, min: 0, max: 0.2 }

parameters:
  tier: { about: The part of an account above this has a discount, value: 0, min: 0 }
  tier_discount: { about: The fall in the annual charge on that part, value: 0, min: 0, max: 1 }
  commutation_limit: { about: An account below this is paid out at an anniversary, value: 125000, example: true, min: 0 }

state:
  income: if(income > 0, income, account * min(max(drawdown, 2.5%), 17.5%) / 12)

flows: { commission: commission }

month: |
  grow
  charge annual_charges = (annual_charge * account - tier_discount * max(account - tier, 0)) / 12
  charge advice_fees = advice_fee * account / 12
  spend commission = advice_fees
  spend administration = expense
  withdraw withdrawals = min(income, account)
  exit deaths at mortality paying account
  if anniversary:
    # The legal limits hold under a shock too.
    income = account * min(max(drawdown, 2.5%), 17.5%) / 12
    exit commutations at account < commutation_limit paying account
  if not last_month:
    exit transfers at lapse paying account

tests:
  - about: A tenth is drawn in the first year, and a tenth of the rest in the second
    policy: { term_months: 24, account_value: 1000000, drawdown: 0.1 }
    expect: { withdrawals: 190000, claims: 0 }
  - about: A small account is paid out at the first anniversary
    policy: { term_months: 60, account_value: 100000, drawdown: 0.1 }
    expect: { withdrawals: 10000, commutations: 90000 }
