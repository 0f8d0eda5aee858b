product: uk-bond
about: >-
  A UK investment bond: a single premium in taxed life funds, with regular withdrawals as a share of that premium, and
  a little more than the units on death. It has no maturity, so give it a term that reaches a great age.

columns:
  premiums_paid: { about: The amount that was invested, min: 0 }
  withdrawal_rate: { about: The yearly share of that amount that is drawn each month, default: 0, min: 0, max: 1, risk: lapse, share: true }
  annual_charge: { about: The yearly share of the account, default: 0, min: 0, max: 0.2 }

parameters:
  death_multiple: { about: The multiple of the account that is paid on death, value: 1.01, min: 0, max: 5 }
  tax_rate: { about: "Tax on the funds' growth, with full relief for losses", value: 0.2, example: true, min: 0, max: 1 }
  trail_commission: { about: The yearly share of the account, value: 0, min: 0, max: 1 }
  asset_expense: { about: The yearly share of the account, value: 0, risk: expense, min: 0, max: 1 }

tables:
  establishment_charge: { about: "By policy year: the yearly share of the amount invested", values: { 1: 0 }, min: 0, max: 1 }
  surrender_charge: { about: "By policy year: the share of the account", values: { 1: 0 }, min: 0, max: 1 }
  loyalty_bonus: { about: "By policy year: the share of the account that is added at its end", values: { 1: 0 }, min: 0, max: 1 }

flows: { trail: commission, tax_paid: not-an-expense }
surrenderValue: account * (1 - surrender_charge(policy_year))

month: |
  invested = account
  grow
  charge tax = tax_rate * (account - invested)
  spend tax_paid = tax
  charge annual_charges = annual_charge * account / 12
  charge establishment_charges = establishment_charge(policy_year) * premiums_paid / 12
  spend administration = expense + asset_expense * account / 12
  spend trail = trail_commission * account / 12
  if anniversary:
    credit loyalty_bonuses = loyalty_bonus(policy_year) * account
  regular = withdrawal_rate * premiums_paid / 12
  withdraw withdrawals = min(regular, account)
  exit deaths at mortality paying death_multiple * account
  if not last_month:
    # Bonds close as what is left falls below one withdrawal.
    exit surrenders at max(lapse, 1 - account / max(regular, 0.01)) paying surrender_value

tests:
  - about: Tax takes a fifth of one month's growth of a tenth
    policy: { term_months: 1, account_value: 1000, premiums_paid: 1000 }
    returns: 2.138428376721
    expect: { tax: 20, tax_paid: 20 }
  - about: Withdrawals of 5% of 120,000 empty an account of 9,000 in 18 months, and the expenses then stop
    policy: { term_months: 60, account_value: 9000, premiums_paid: 120000, withdrawal_rate: 0.05 }
    expense: 12
    expect: { withdrawals: 9000, administration: 18, claims: 0 }
