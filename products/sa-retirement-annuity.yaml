product: sa-retirement-annuity
about: >-
  A South African retirement annuity. Members cannot surrender before they retire: they stop paying, transfer to another
  fund, or draw on their savings pot. The run's lapse rate is that of transfers.

columns:
  premium: { about: The monthly contribution today, default: 0, min: 0 }
  escalation: { about: The rise in the contribution at each anniversary, default: 0, min: 0, max: 1 }
  premium_status: { oneOf: [paying, paid-up], default: paying }
  premium_load: { about: The share of each contribution that is kept, default: 0, min: 0, max: 1 }
  annual_charge: { about: The yearly share of the account, default: 0, min: 0, max: 0.2 }
  policy_fee: { about: The yearly amount today, default: 0, min: 0 }
  savings_pot: { about: The part of the account that may be drawn before retirement, default: 0, min: 0 }

checks:
  the savings pot is a part of the account: savings_pot <= account + 0.01

parameters:
  savings_share: { about: The share of each contribution that joins the savings pot, value: 0.333333333333, min: 0, max: 1 }
  earliest_retirement: { about: An age, value: 55, min: 0 }
  fee_indexation: { about: The rise in the policy fee at each anniversary, value: 0, min: 0, max: 1 }
  commission_rate: { about: The share of each contribution, value: 0, min: 0, max: 1 }
  causal_charge: { about: The share of the account that a paid-up or a transfer costs at issue, value: 0, min: 0, max: 1 }
  causal_years: { about: The years over which that charge falls evenly to nothing, value: 10, min: 0 }
  savings_drawn: { about: The share of the savings pot that is drawn at each anniversary, value: 0.25, risk: lapse, share: true, example: true, min: 0, max: 1 }
  early_retirement: { about: The yearly share who retire once they may, value: 0.05, risk: lapse, share: true, example: true, min: 0, max: 1 }

tables:
  paid_up_rate: { about: By policy year, values: { 1: 0.15, 2: 0.12, 3: 0.08, 6: 0.05, 11: 0 }, example: true, min: 0, max: 1 }

elections:
  paid_up: { rate: paid_up_rate(policy_year), already: premium_status == "paid-up" or premium == 0, risk: lapse }

state:
  premium: premium
  policy_fee: policy_fee
  # A share, so that a fall in the market takes the pot with it.
  in_savings: if(account > 0, savings_pot / account, 0)
  had_stopped: paid_up

flows: { commission: commission }
# A policy that is paid-up has borne the charge already.
surrenderValue: account * (1 - if(paid_up, 0, causal_charge * max(1 - (duration_months + month - 1) / (12 * causal_years), 0)))

month: |
  causal = causal_charge * max(1 - (duration_months + month - 1) / (12 * causal_years), 0)
  charge paid_up_charges = (paid_up and had_stopped == 0 and not beyond_boundary) * causal * account
  had_stopped = paid_up

  saved = in_savings * account
  receive premiums = if(paid_up, 0, premium)
  in_savings = (saved + savings_share * premiums) / max(account, 0.01)
  charge premium_loads = premium_load * premiums
  spend commission = commission_rate * premiums
  grow
  charge annual_charges = annual_charge * account / 12
  charge policy_fees = policy_fee / 12
  spend administration = expense

  if anniversary:
    drawn = savings_drawn * in_savings
    withdraw withdrawals = drawn * account
    in_savings = (in_savings - drawn) / max(1 - drawn, 1e-9)
    premium = premium * (1 + escalation)
    policy_fee = policy_fee * (1 + fee_indexation)

  exit deaths at mortality paying account
  if last_month:
    exit retirements at 1 paying account
  else:
    exit transfers at lapse paying surrender_value
    exit retirements at (age >= earliest_retirement) * (1 - (1 - early_retirement) ^ (1 / 12)) paying surrender_value

tests:
  - about: Of those who pay 1,200 in the first year, 15% stop and lose 9% of it
    policy: { term_months: 24, premium: 100 }
    parameters: { causal_charge: 0.1, savings_drawn: 0 }
    expect: { premiums: 2220, paid_up_charges: 16.2 }
  - about: Half of a pot of 300 is drawn, and then half of what is left
    policy: { term_months: 24, account_value: 1000, savings_pot: 300 }
    parameters: { savings_drawn: 0.5 }
    expect: { withdrawals: 225, retirements: 775 }
