# A made-up contract.
product: endowment
about: A regular-premium endowment that returns at least its premiums, rolled up.
columns:
  premium: { about: The monthly premium today, min: 0 }
  guaranteed: { about: Premiums paid so far with their roll-up, default: 0, min: 0 }
parameters:
  allocation: 0.97
  escalation: 0.05
  rollup: 0.02
  guarantee_rate: { about: The yearly charge on the guaranteed amount, value: 0.004 }
tables:
  penalty: { 1: 0.06, 2: 0.04, 3: 0.02, 6: 0 }
state: { due: premium, base: guaranteed }
flows: { guarantee_fee: rider-fee, renewal: commission }
surrenderValue: account * (1 - penalty(policy_year))
month: |
  receive premiums = due
  charge premium_load = due * (1 - allocation)
  spend renewal = 0.03 * due
  base = (base + due) * (1 + rollup) ^ (1 / 12)
  grow
  charge management_fee = account * 0.012 / 12
  charge guarantee_fee = base * guarantee_rate / 12
  spend administration = expense
  exit deaths at mortality paying max(1.01 * account, base)
  if last_month:
    exit maturities at 1 paying max(account, base)
  else:
    exit surrenders at lapse * dynamic_lapse(base) paying surrender_value
  if anniversary:
    due = due * (1 + escalation)

tests:
  # 970 is invested. Fees take 0.97 and 1,000 × 0.004 / 12 = 0.333, which leaves 968.697 against a guarantee of 1,000.
  - about: One premium is made good after its charges
    policy: { term_months: 1, premium: 1000 }
    parameters: { rollup: 0 }
    expect: { premium_load: 30, renewal: 30, management_fee: 0.97, guarantee_fee: 0.333, claims: 31.303 }
  # 12 × 100 + 12 × 105, all of which is paid back, since the funds earn nothing.
  - about: Premiums rise by 5% after a year
    policy: { term_months: 24, premium: 100 }
    parameters: { rollup: 0 }
    expect: { premiums: 2460, premium_load: 73.8, maturities: 2460 }
  # 1,000 × 1.02², however far the funds fall.
  - about: The guarantee rolls up
    policy: { term_months: 24, premium: 0, guaranteed: 1000, account_value: 1000 }
    returns: -0.3
    expect: { maturities: 1040.4 }
  # All surrender after one month's fee of 1, and are paid 96% of 999.
  - about: A surrender in the second year costs 4%
    policy: { term_months: 60, duration_months: 12, premium: 0, account_value: 1000 }
    lapse: 1
    expect: { surrenders: 959.04, baseFees: 40.96 }
