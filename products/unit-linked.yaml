product: unit-linked
about: >-
  A savings policy with single or regular premiums, the usual charges and commission, paid-up status, withdrawals, and
  guarantees on death and at maturity. Whatever is not given is zero.

columns:
  premium: { about: The amount of each payment today, default: 0, min: 0 }
  premium_frequency:
    about: A single premium is paid only by a policy that starts on the valuation date
    oneOf: [none, single, monthly, quarterly, half-yearly, yearly]
    default: none
  paying_years: { about: The years from issue for which premiums are due, default: .inf, min: 0 }
  escalation: { about: The rise in the premium at each anniversary, default: 0, min: 0, max: 1 }
  premium_status: { oneOf: [paying, paid-up], default: paying }
  premiums_paid: { about: The sum of the premiums so far, default: 0, min: 0 }
  commission_paid: { about: The commission so far that could be clawed back, default: 0, min: 0 }
  premium_load: { about: The share of each premium that is kept, default: 0, min: 0, max: 1 }
  annual_charge: { about: The yearly share of the account, default: 0, min: 0, max: 0.2 }
  policy_fee: { about: The yearly amount today, default: 0, min: 0 }
  sum_assured: { about: The least that is paid on death, default: 0, min: 0 }
  guaranteed_on: { about: When the guarantee base is paid, oneOf: [none, death, maturity, both], default: none }
  guarantee_base: { about: The guaranteed amount today, default: 0, min: 0 }
  guarantee_rollup: { about: Its yearly effective growth, default: 0, min: 0, max: 1 }
  guarantee_fee: { about: The yearly share of the base that is charged, default: 0, min: 0, max: 0.2 }
  withdrawal_rate: { about: The yearly share of the account that is drawn by standing order, default: 0, min: 0, max: 1, risk: lapse, share: true }
  withdrawal_effect: { about: How a withdrawal cuts the base and the sum assured, oneOf: [pro-rata, one-for-one], default: pro-rata }

checks:
  a premium needs a premium_frequency: premium_frequency != "none" or premium == 0
  a single premium that is still to be paid needs an empty account: premium == 0 or premium_frequency != "single" or duration_months > 0 or account == 0
  a guarantee base needs guaranteed_on: guaranteed_on != "none" or guarantee_base == 0
  a guarantee on money already paid in needs a guarantee_base: guarantee_base > 0 or guaranteed_on == "none" or account == 0
  a surrender charge on premiums needs premiums_paid: premiums_paid > 0 or account == 0 or surrender_charge_on_premiums(policy_year) == 0
  a clawback needs commission_paid: commission_paid > 0 or account == 0 or premium_status == "paid-up" or clawback(policy_year) == 0

parameters:
  guaranteed_share: { about: The share of each premium that joins the guarantee base, value: 1, min: 0, max: 3 }
  death_multiple: { about: The multiple of the account that is paid on death, value: 1, min: 0, max: 5 }
  death_guarantee_age: { about: The age at which the guarantee on death ends, value: 200, min: 0 }
  fee_indexation: { about: The rise in the policy fee at each anniversary, value: 0, min: 0, max: 1 }
  tier: { about: The part of an account above this has a discount, value: 0, min: 0 }
  tier_discount: { about: The fall in the annual charge on that part, value: 0, min: 0, max: 1 }
  free_share: { about: The share of the account that bears no surrender charge, value: 0, min: 0, max: 1 }
  tax_rate: { about: "Tax on the funds' growth, with full relief for losses", value: 0, min: 0, max: 1 }
  fund_rebate: { about: The yearly share of the account that fund managers pay back to the insurer, value: 0, min: 0, max: 1 }
  trail_commission: { about: The yearly share of the account, value: 0, min: 0, max: 1 }
  initial_expense: { about: For each policy that starts on the valuation date, value: 0, risk: expense, min: 0 }
  premium_expense: { about: The share of each premium, value: 0, risk: expense, min: 0, max: 1 }
  asset_expense: { about: The yearly share of the account, value: 0, risk: expense, min: 0, max: 1 }
  claim_expense: { about: "For each death, surrender or maturity, at today's prices", value: 0, risk: expense, min: 0 }
  partial_withdrawals: { about: The further share of the account that is drawn each year, value: 0, risk: lapse, share: true, min: 0, max: 1 }
  paid_up_rate: { about: The share of those still paying who stop at each anniversary, value: 0, min: 0, max: 1 }
  paid_up_cover: { about: The share of the sum assured that stays when they do, value: 1, min: 0, max: 1 }
  no_lapse_guarantee: { about: "1 if the sum assured stays when no premium is to come, and the account cannot pay for it", value: 0, min: 0, max: 1 }

tables:
  payments_a_year: { none: 1, single: 1, monthly: 12, quarterly: 4, half-yearly: 2, yearly: 1 }
  allocation: { about: "By policy year: the share of a premium that buys units, before its load", values: { 1: 1 }, min: 0, max: 2 }
  commission_rate: { about: "By policy year: the share of each premium", values: { 1: 0 }, min: 0, max: 1 }
  clawback: { about: "By policy year: the share of the commission so far that a surrender or paid-up returns", values: { 1: 0 }, min: 0, max: 1 }
  surrender_charge: { about: "By policy year: the share of the account", values: { 1: 0 }, min: 0, max: 1 }
  surrender_charge_on_premiums: { about: "By policy year: the share of the premiums so far", values: { 1: 0 }, min: 0, max: 1 }
  paid_up_charge: { about: "By policy year: the share of the account", values: { 1: 0 }, min: 0, max: 1 }
  loyalty_bonus: { about: "By policy year: the share of the account that is added at its end", values: { 1: 0 }, min: 0, max: 1 }
  insurance_rate: { about: "By age: the yearly charge for each 1 at risk", values: { 0: 0 }, min: 0 }
  lapse_multiplier:
    about: By the guarantee over the surrender value. It may be above 1 as well as below
    values: { 1: 1 }
    by: [moneyness]
    min: 0
    interpolate: true

elections:
  paid_up:
    rate: if(policy_year < paying_years, paid_up_rate, 0)
    already: premium_status == "paid-up" or premium == 0 or premium_frequency == "single"
    risk: lapse

state:
  premium: premium
  premiums_paid: premiums_paid
  commission_paid: commission_paid
  policy_fee: policy_fee
  sum_assured: sum_assured
  guarantee_base: guarantee_base
  had_stopped: paid_up

flows:
  guarantee_fees: rider-fee
  commission: commission
  trail: commission
  clawbacks: commission
  fund_rebates: not-an-expense
  tax_paid: not-an-expense
surrenderValue: >-
  max(account - surrender_charge(policy_year) * (1 - free_share) * account
  - surrender_charge_on_premiums(policy_year) * max(premiums_paid - free_share * account, 0), 0)
surrenderExpense: claim_expense * price_index - clawback(policy_year) * commission_paid

month: |
  # 1. Premiums
  months_in_force = duration_months + month - 1
  is_new = duration_months == 0 and month == 1
  is_due = months_in_force < 12 * paying_years
  has_stopped = paid_up or beyond_boundary
  if premium_frequency == "single":
    receive premiums = if(is_new, premium, 0)
  else:
    receive premiums = if(is_due and not has_stopped and mod(months_in_force, 12 / payments_a_year(premium_frequency)) == 0, premium, 0)
  credit extra_allocation = max(allocation(policy_year) - 1, 0) * premiums
  charge premium_loads = (max(1 - allocation(policy_year), 0) + premium_load) * premiums
  spend commission = commission_rate(policy_year) * premiums
  spend acquisition = if(is_new, initial_expense, 0)
  premiums_paid = premiums_paid + premiums
  commission_paid = commission_paid + commission
  if guaranteed_on != "none":
    guarantee_base = guarantee_base + guaranteed_share * premiums

  # 2. The first month with no premiums. A contract boundary cuts the cover too, but brings no charge.
  ceases = has_stopped and had_stopped == 0 and is_due
  stops = ceases and not beyond_boundary
  charge paid_up_charges = stops * paid_up_charge(policy_year) * account
  spend clawbacks = -stops * clawback(policy_year) * commission_paid
  commission_paid = if(stops, 0, commission_paid)
  sum_assured = if(ceases, paid_up_cover, 1) * sum_assured
  had_stopped = has_stopped

  # 3. Charges and expenses
  at_risk = max(sum_assured - account, 0)
  charge annual_charges = (annual_charge * account - tier_discount * max(account - tier, 0)) / 12
  charge policy_fees = policy_fee / 12
  charge cost_of_insurance = insurance_rate(age) * at_risk / 12
  charge guarantee_fees = guarantee_fee * guarantee_base / 12
  # With no premium to come, the cover ends as the account falls below a month's charges.
  if no_lapse_guarantee == 0 and (has_stopped or not is_due):
    sum_assured = sum_assured * min(account / max((policy_fee + insurance_rate(age) * at_risk) / 12, 0.01), 1)
  spend administration = expense + premium_expense * premiums + asset_expense * account / 12
  spend trail = trail_commission * account / 12
  spend fund_rebates = -fund_rebate * account / 12

  # 4. Growth, and its tax, which the insurer takes and passes on
  invested = account
  grow
  charge tax = tax_rate * (account - invested)
  spend tax_paid = tax
  guarantee_base = guarantee_base * (1 + guarantee_rollup) ^ (1 / 12)
  if anniversary:
    credit loyalty_bonuses = loyalty_bonus(policy_year) * account
    premium = premium * (1 + escalation)
    policy_fee = policy_fee * (1 + fee_indexation)

  # 5. Withdrawals, which are taken to be within the free share
  drawn = min((withdrawal_rate + partial_withdrawals) / 12, 1)
  withdraw withdrawals = drawn * account
  if withdrawal_effect == "pro-rata":
    guarantee_base = (1 - drawn) * guarantee_base
    sum_assured = (1 - drawn) * sum_assured
  else:
    guarantee_base = max(guarantee_base - withdrawals, 0)
    sum_assured = max(sum_assured - withdrawals, 0)

  # 6. Deaths, then maturity or surrenders
  on_death = if(guaranteed_on in ("death", "both") and age < death_guarantee_age, guarantee_base, 0)
  at_maturity = if(guaranteed_on in ("maturity", "both"), guarantee_base, 0)
  spend claim_expenses = mortality * claim_expense * price_index
  exit deaths at mortality paying max(death_multiple * account, sum_assured, on_death)
  if last_month:
    spend claim_expenses = claim_expense * price_index
    exit maturities at 1 paying max(account, at_maturity)
  else:
    # A surrender charge makes the guarantee worth more beside what a surrender would pay.
    moneyness = max(at_maturity, on_death) / max(surrender_value, 0.01)
    multiplier = if(guaranteed_on == "none", 1, dynamic_lapse(moneyness * account) * lapse_multiplier(moneyness))
    leaving = min(lapse * multiplier, 1)
    spend claim_expenses = leaving * claim_expense * price_index
    spend clawbacks = -leaving * clawback(policy_year) * commission_paid
    exit surrenders at leaving paying surrender_value

tests:
  - about: Quarterly premiums of 300 rise by a tenth, stop after two years, and lose 5%
    policy: { term_months: 36, premium: 300, premium_frequency: quarterly, paying_years: 2, escalation: 0.1, premium_load: 0.05 }
    expect: { premiums: 2520, premium_loads: 126, maturities: 2394 }
  - about: A guarantee of premiums makes good a fall of a fifth
    policy: { premium: 1000, premium_frequency: single, guaranteed_on: maturity }
    returns: -0.2
    expect: { claims: 200 }
  - about: A quarter stop paying after the first year
    policy: { term_months: 24, premium: 100, premium_frequency: yearly }
    parameters: { paid_up_rate: 0.25 }
    expect: { premiums: 175 }
  - about: A fee of 10 a month empties an account of 10, and the cover ends
    policy: { account_value: 10, sum_assured: 1000, policy_fee: 120 }
    mortality: 0.1
    expect: { claims: 0 }
  - about: A tenth die, and each costs the 900 that is at risk
    policy: { account_value: 100, sum_assured: 1000 }
    mortality: 0.1
    expect: { claims: 90 }
