product: term-withdrawals
about: >-
  A guaranteed minimum withdrawal benefit of fixed payments, at any frequency, until a guaranteed total has been paid.
  The charges accrue continuously on the account.

columns:
  yearly_withdrawal: { about: The amount that is drawn in a year, min: 0 }
  withdrawal_frequency: { about: Each is paid at the end of its period, oneOf: [monthly, quarterly, half-yearly, yearly] }
  withdrawal_balance: { about: What the guarantee has still to pay, min: 0 }
  base_fee: { about: The yearly charge for the contract, default: 0, min: 0, max: 0.2 }
  rider_fee: { about: The yearly charge for the guarantee, default: 0, min: 0, max: 0.2 }

tables:
  payments_a_year: { monthly: 12, quarterly: 4, half-yearly: 2, yearly: 1 }

state:
  withdrawal_balance: withdrawal_balance

flows: { rider_charges: rider-fee }
surrenderable: account > 0

month: |
  grow
  charge base_charges = account * (1 - exp(-base_fee / 12))
  charge rider_charges = account * (1 - exp(-rider_fee / 12))
  spend administration = expense
  exit deaths at mortality paying account
  payments = payments_a_year(withdrawal_frequency)
  is_due = mod(duration_months + month, 12 / payments) == 0
  withdraw withdrawals = min(is_due * yearly_withdrawal / payments, withdrawal_balance)
  withdrawal_balance = withdrawal_balance - withdrawals
  if last_month:
    exit maturities at 1 paying max(account, withdrawal_balance)
  else:
    # Nobody gives up the guarantee for an account that is nearly empty.
    fade = min(account / max(yearly_withdrawal, 0.01), 1)
    exit surrenders at lapse * dynamic_lapse(withdrawal_balance) * fade paying account

tests:
  - about: Six quarterly payments of 10 empty an account of 45, and the last 40 is paid at maturity
    policy: { term_months: 18, account_value: 45, yearly_withdrawal: 40, withdrawal_frequency: quarterly, withdrawal_balance: 100 }
    expect: { withdrawals: 60, maturities: 40, claims: 55 }
