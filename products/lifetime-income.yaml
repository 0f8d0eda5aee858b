product: lifetime-income
about: >-
  A guaranteed lifetime withdrawal benefit, on one life or until the second death. The base earns a bonus until the
  income starts, and the age at that time fixes its rate. Give it a term that reaches a great age.

columns:
  benefit_base: { about: The amount on which the income and the rider fee rest, min: 0 }
  bonus_base: { about: The amount on which the bonus rests, default: 0, min: 0 }
  bonus_rate: { about: The simple yearly bonus while no income is drawn, default: 0, min: 0, max: 1 }
  income_rate: { about: "The yearly share of the base that is being drawn; nothing if the income has not started", default: 0, min: 0, max: 1 }
  death_floor: { about: "The least that is paid on the last death, which the income cuts one for one", default: 0, min: 0 }
  annual_charge: { about: The yearly share of the account, default: 0, min: 0, max: 0.2 }
  guarantee_fee: { about: The yearly share of the benefit base, default: 0, min: 0, max: 0.2 }

checks:
  the term must take the younger life to final_age: >-
    term_months >= 12 * (final_age - if(second_sex == "none", age, min(age, second_age))) - 1
  a bonus needs a bonus_base: bonus_base > 0 or bonus_rate == 0 or income_rate > 0

parameters:
  final_age: { about: Income after the end of the term is not valued, value: 100, min: 0 }
  bonus_years: { about: The last policy year that earns a bonus, value: 10, example: true, min: 0 }
  step_up_age: { about: The holder's age at which the yearly step-ups end, value: 85, example: true, min: 0 }
  joint_reduction: { about: The fall in the rate of an income on two lives, value: 0.005, example: true, min: 0, max: 1 }
  trail_commission: { about: The yearly share of the account, value: 0, min: 0, max: 1 }

tables:
  income_band: { about: By the younger life's age at the first payment, by: [age], values: { 0: 0.04, 65: 0.05, 75: 0.06 }, example: true, min: 0, max: 1 }
  start_rate: { about: "By the holder's age: the share who start at an anniversary", by: [age], values: { 0: 0, 60: 0.1, 65: 0.25, 70: 0.4, 75: 1 }, example: true, min: 0, max: 1 }
  surrender_charge: { about: "By policy year: the share of the account", values: { 1: 0 }, min: 0, max: 1 }
  lapse_multiplier:
    about: By the benefit base over the surrender value. It may be above 1 as well as below
    values: { 1: 1 }
    by: [moneyness]
    min: 0
    interpolate: true

elections:
  # The age at the anniversary, and a little more, so that rounding cannot put it before a birthday.
  drawing: { rate: start_rate(age + 1.001 / 12), already: income_rate > 0, risk: lapse, discontinuance: false }

state:
  benefit_base: benefit_base
  bonus_base: bonus_base
  income_rate: income_rate
  death_floor: death_floor
  # The chance that each life is alive.
  first_alive: 1
  second_alive: second_sex != "none"

flows: { guarantee_fees: rider-fee, trail: commission }
surrenderValue: account * (1 - surrender_charge(policy_year))
surrenderable: account > 0

month: |
  is_joint = second_sex != "none"
  if drawing and income_rate == 0:
    younger = if(is_joint, min(age, second_age + (month - 1) / 12), age)
    income_rate = income_band(younger) - is_joint * joint_reduction
  grow
  charge annual_charges = annual_charge * account / 12
  charge guarantee_fees = guarantee_fee * benefit_base / 12
  spend administration = expense
  spend trail = trail_commission * account / 12

  # The contract goes on until the last death.
  dying = mortality
  if is_joint:
    before = first_alive + second_alive - first_alive * second_alive
    first_alive = first_alive * (1 - mortality)
    second_alive = second_alive * (1 - second_mortality)
    dying = if(before > 0, 1 - (first_alive + second_alive - first_alive * second_alive) / before, 1)
  exit deaths at dying paying max(account, death_floor)

  withdraw income = income_rate * benefit_base / 12
  death_floor = max(death_floor - income, 0)
  if anniversary:
    benefit_base = benefit_base + (not drawing and policy_year <= bonus_years) * bonus_rate * bonus_base
    if age < step_up_age:
      benefit_base = max(benefit_base, account)

  if not last_month:
    moneyness = benefit_base / max(surrender_value, 0.01)
    # Nobody gives up the guarantee for an account that is nearly empty.
    fade = min(account / max(5% * benefit_base, 0.01), 1)
    exit surrenders at lapse * dynamic_lapse(moneyness * account) * lapse_multiplier(moneyness) * fade paying surrender_value

tests:
  - about: An income of 5,000 a year outlasts an account of 20,000 by six of its ten years
    policy: { age: 90, term_months: 120, account_value: 20000, benefit_base: 100000, income_rate: 0.05 }
    expect: { income: 50000, claims: 30000 }
  - about: All start at 75, on 6% of a base that has had one bonus of 7%
    policy: { age: 74, term_months: 24, account_value: 50000, benefit_base: 100000, bonus_base: 100000, bonus_rate: 0.07 }
    parameters: { final_age: 76 }
    expect: { income: 6420 }
  - about: If half of lives die in a year, a quarter of couples do, and each is paid the floor
    policy: { age: 99, second_sex: F, second_age: 99, benefit_base: 0, death_floor: 100 }
    mortality: 0.5
    expect: { claims: 25 }
