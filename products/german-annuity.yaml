product: german-annuity
about: >-
  A German unit-linked deferred annuity, with a guarantee of premiums (Beitragsgarantie) and a guaranteed annuity factor
  (Rentenfaktor). Its term ends when the annuity starts.

columns:
  premium: { about: The monthly premium today, default: 0, min: 0 }
  escalation: { about: The rise in the premium at each anniversary (Dynamik), default: 0, min: 0, max: 1 }
  premium_status: { oneOf: [paying, paid-up], default: paying }
  premiums_paid: { about: The sum of the premiums so far, min: 0 }
  premium_sum: { about: "The premiums agreed at issue (Beitragssumme), on which acquisition costs rest", default: 0, min: 0 }
  premium_guarantee: { about: The share of the premiums that is guaranteed when the annuity starts, default: 1, min: 0, max: 2 }
  annuity_factor: { about: "The guaranteed monthly annuity for each 10,000", default: 0, min: 0, max: 200 }
  premium_load: { about: The share of each premium that is kept (beta), default: 0, min: 0, max: 1 }
  annual_charge: { about: The yearly share of the account (gamma), default: 0, min: 0, max: 0.2 }
  policy_fee: { about: The yearly amount (Stückkosten), default: 0, min: 0 }
  guarantee_fee: { about: The yearly share of the guaranteed amount that is charged, default: 0, min: 0, max: 0.2 }

checks:
  acquisition costs and commission in the first five years need a premium_sum: >-
    premium_sum > 0 or duration_months >= 60 or premium == 0 or acquisition_charge + initial_commission == 0

parameters:
  acquisition_charge: { about: "The share of the premium sum that is kept from the first 60 premiums (alpha)", value: 0.025, example: true, min: 0, max: 1 }
  initial_commission: { about: "The share of the premium sum that is paid at issue, and earned evenly over 60 months", value: 0, min: 0, max: 1 }
  surrender_deduction: { about: The amount that is kept of a surrender (Stornoabzug), value: 0, min: 0 }
  fund_rebate: { about: The yearly share of the account that fund managers pay back to the insurer, value: 0, min: 0, max: 1 }

tables:
  paid_up_rate: { about: By policy year (Beitragsfreistellung), values: { 1: 0.04, 6: 0.02, 11: 0 }, example: true, min: 0, max: 1 }
  take_up:
    about: The share who take the annuity, by its value over the lump sum
    values: { 1: 0.3, 1.3: 0.9 }
    by: [worth]
    min: 0
    max: 1
    interpolate: true
    risk: lapse
    share: true
    example: true

elections:
  paid_up: { rate: paid_up_rate(policy_year), already: premium_status == "paid-up" or premium == 0, risk: lapse }

state:
  premium: premium
  premiums_paid: premiums_paid
  had_stopped: paid_up

flows: { guarantee_fees: rider-fee, commission: commission, clawbacks: commission, fund_rebates: not-an-expense }
surrenderValue: max(account - surrender_deduction, 0)
surrenderExpense: -(not paid_up) * initial_commission * premium_sum * max(1 - (duration_months + month - 1) / 60, 0)

month: |
  months_in_force = duration_months + month - 1
  pays = not paid_up and not beyond_boundary
  receive premiums = if(pays, premium, 0)
  premiums_paid = premiums_paid + premiums
  charge acquisition_charges = min((months_in_force < 60) * acquisition_charge * premium_sum / 60, premiums)
  charge premium_loads = premium_load * premiums
  spend commission = (months_in_force == 0) * initial_commission * premium_sum
  unearned = initial_commission * premium_sum * max(1 - months_in_force / 60, 0)
  spend clawbacks = -(paid_up and had_stopped == 0 and not beyond_boundary) * unearned
  had_stopped = paid_up
  grow
  guaranteed = premium_guarantee * premiums_paid
  charge annual_charges = annual_charge * account / 12
  charge policy_fees = policy_fee / 12
  charge guarantee_fees = guarantee_fee * guaranteed / 12
  spend administration = expense
  spend fund_rebates = -fund_rebate * account / 12
  exit deaths at mortality paying max(account, premiums_paid)

  if last_month:
    capital = max(account, guaranteed)
    # An annuity paid monthly in advance is worth about 11/24 less than one paid yearly.
    worth = annuity_factor * 12 / 10000 * (market_annuity - 11 / 24)
    # A factor below the market's is not used: the annuity is then bought at its fair price.
    report annuity_options = capital * take_up(worth) * max(worth - 1, 0)
    exit maturities at 1 paying capital + annuity_options
  else:
    leaving = min(lapse * dynamic_lapse(guaranteed), 1)
    spend clawbacks = -pays * leaving * max(unearned - initial_commission * premium_sum / 60, 0)
    exit surrenders at leaving paying surrender_value
  if anniversary:
    premium = premium * (1 + escalation)

tests:
  - about: The guarantee returns a year's acquisition charge of 2.5% of 60,000 over five years
    policy: { premium: 100, premiums_paid: 0, premium_sum: 60000 }
    expect: { acquisition_charges: 300, claims: 300, maturities: 1200 }
  - about: At 128, an annuity certain of three payments is worth 0.61 and the factor is not used
    policy: { age: 127, account_value: 1000, premiums_paid: 0, annuity_factor: 200 }
    expect: { annuity_options: 0, maturities: 1000 }
  - about: At 123, eight payments make it worth 1.81, and nine in ten take it
    policy: { age: 122, account_value: 1000, premiums_paid: 0, annuity_factor: 200 }
    expect: { annuity_options: 729 }
