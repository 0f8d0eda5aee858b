product: standard
about: >-
  A single-premium variable annuity with any of the six usual guarantees: on death, at maturity, by accumulation, as an
  income, by withdrawals, and by withdrawals for life.

columns:
  base_fee: { about: The yearly charge for the contract, default: 0, min: 0, max: 1 }
  rider_fee: { about: The yearly charge for the guarantees, default: 0, min: 0, max: 1 }
  death_base: { about: The least that is paid on death, default: 0, min: 0 }
  death_rule:
    about: How the death base moves. Under living it is the living base
    oneOf: [level, rollup, ratchet, reset, rollup-ratchet, living]
    default: level
  death_rollup: { about: The growth of a rolling death base at each anniversary, default: 0, min: 0 }
  living_type:
    about: The guarantee for those who live
    oneOf: [none, maturity, accumulation, income, withdrawal, lifetime-withdrawal]
    default: none
  living_base: { about: The amount on which the living guarantee is based, default: 0, min: 0 }
  living_rule:
    about: How the living base moves
    oneOf: [level, rollup, ratchet, reset, rollup-ratchet]
    default: level
  living_rollup: { about: The growth of a rolling living base at each anniversary, default: 0, min: 0 }
  step_years: { about: The years between ratchets or resets, default: 1, min: 1 }
  rollup_cap: { about: The amount at which roll-up stops, default: .inf, min: 0 }
  accumulation_months: { about: The rollover dates of an accumulation guarantee, list: months }
  withdrawal_rate: { about: The share of the living base that is withdrawn each year, default: 0, min: 0 }
  withdrawal_balance: { about: What a withdrawal guarantee has still to pay, default: 0, min: 0 }
  annuity_rate: { about: The continuous interest rate of an income guarantee's annuity, default: 0 }
  surrender_floor: { about: The least that is paid on surrender, default: 0, min: 0 }

state:
  death_base: if(death_rule == "living", living_base, death_base)
  living_base: living_base
  withdrawal_balance: withdrawal_balance

flows: { rider_charges: rider-fee }
surrenderValue: max(account, surrender_floor)
surrenderable: account > 0
# Lapses fade as withdrawals empty the account, so the value does not jump when they stop.
continuous: true

month: |
  # 1. Growth
  grow

  # 2. Charges
  if base_fee + rider_fee > 0:
    charges = account * (1 - exp(-(base_fee + rider_fee) / 12))
    charge base_charges = charges * base_fee / (base_fee + rider_fee)
    charge rider_charges = charges * rider_fee / (base_fee + rider_fee)
  spend administration = expense

  # 3. Roll-up
  if anniversary:
    if death_rule in ("rollup", "rollup-ratchet"):
      death_base = max(death_base, min(death_base * (1 + death_rollup), rollup_cap))
    if living_rule in ("rollup", "rollup-ratchet"):
      living_base = max(living_base, min(living_base * (1 + living_rollup), rollup_cap))
  if death_rule == "living":
    death_base = living_base

  # 4. Deaths
  exit deaths at mortality paying max(account, death_base)

  # 5. Accumulation
  if living_type == "accumulation" and (last_month or month in accumulation_months):
    credit top_ups = max(living_base - account, 0)
    living_base = account

  # 6. Ratchet and reset
  if anniversary and mod(policy_year, step_years) == 0:
    if death_rule in ("ratchet", "rollup-ratchet"):
      death_base = max(death_base, account)
    else if death_rule == "reset":
      death_base = account
    if living_rule in ("ratchet", "rollup-ratchet"):
      living_base = max(living_base, account)
    else if living_rule == "reset":
      living_base = account

  # 7. Withdrawal
  withdraws = living_type in ("withdrawal", "lifetime-withdrawal")
  yearly_withdrawal = if(withdraws, withdrawal_rate * living_base, 0)
  if anniversary and withdraws:
    withdraw withdrawals = if(living_type == "withdrawal", min(yearly_withdrawal, withdrawal_balance), yearly_withdrawal)
    withdrawal_balance = max(withdrawal_balance - withdrawals, 0)
    death_base = max(death_base - withdrawals, 0)
  if death_rule == "living":
    death_base = living_base

  # 8. Lapses
  if not last_month:
    multiplier = dynamic_lapse(if(living_type == "none", death_base, living_base))
    fade = if(yearly_withdrawal > 0, min(account / yearly_withdrawal, 1), account > 0)
    exit surrenders at lapse * multiplier * fade paying surrender_value

  # 9. Maturity
  if last_month:
    benefit = 0
    if living_type == "maturity":
      benefit = living_base
    else if living_type == "withdrawal":
      benefit = withdrawal_balance
    else if living_type == "income":
      benefit = living_base * market_annuity / life_annuity(exp(annuity_rate) - 1)
    exit maturities at 1 paying max(account, benefit)

tests:
  - about: A maturity guarantee makes good a fall of a fifth
    policy: { term_months: 12, account_value: 100, living_type: maturity, living_base: 100 }
    returns: -0.2
    expect: { claims: 20, maturities: 100 }
  - about: A ratchet keeps the first year's rise of a half, through a fall of a half
    policy:
      { term_months: 24, account_value: 100, living_type: maturity, living_base: 100, living_rule: ratchet }
    returns: [0.5, -0.5]
    expect: { claims: 75 }
  - about: Withdrawals of 40 a year empty an account of 50 in the second year
    policy:
      term_months: 36
      account_value: 50
      living_type: withdrawal
      living_base: 100
      withdrawal_rate: 0.4
      withdrawal_balance: 100
    expect: { withdrawals: 100, claims: 50 }
