product: volatility-target
about: >-
  A maturity guarantee on a fund that targets a volatility. Each month it holds as much equity as the index's recent
  moves allow, and the rest in cash. The market needs funds or indices named equity and cash.

columns:
  guarantee_base: { about: The least that is paid at maturity, min: 0 }
  annual_charge: { about: The yearly share of the account, default: 0, min: 0, max: 0.2 }
  guarantee_fee: { about: The yearly share of the base that is charged, default: 0, min: 0, max: 0.2 }

parameters:
  target: { about: The fund's yearly volatility, value: 0.1, example: true, min: 0, max: 1 }
  recent_volatility: { about: The fund's estimate of the index's at the valuation date, value: 0.18, example: true, min: 0, max: 1 }
  memory: { about: The weight that the estimate keeps from month to month, value: 0.8, example: true, min: 0, max: 1 }
  most_equity: { about: The greatest share of the account, value: 1, min: 0, max: 1 }

state:
  variance: recent_volatility ^ 2

flows: { guarantee_fees: rider-fee }

month: |
  in_equity = min(target / sqrt(max(variance, 1e-8)), most_equity)
  rebalance in_equity to "equity", rest to "cash"
  before = level("equity")
  grow
  variance = memory * variance + (1 - memory) * 12 * log(level("equity") / before) ^ 2
  charge annual_charges = annual_charge * account / 12
  charge guarantee_fees = guarantee_fee * guarantee_base / 12
  spend administration = expense
  exit deaths at mortality paying account
  if last_month:
    exit maturities at 1 paying max(account, guarantee_base)
  else:
    exit surrenders at lapse * dynamic_lapse(guarantee_base) paying account

tests:
  - about: If equity and cash both fall by a fifth, so does any mix of them
    policy: { account_value: 100, guarantee_base: 100 }
    returns: -0.2
    expect: { claims: 20 }
