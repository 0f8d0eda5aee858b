product: peak-lock-in
about: >-
  A savings plan whose units are worth, at maturity, at least a share of their highest price at any month's end. Its
  charges are in that price.

columns:
  peak_value: { about: The units held today at their highest price so far, min: 0 }
  locked_share: { about: The share of that price that is guaranteed, min: 0, max: 1 }
  premium: { about: The monthly premium, default: 0, min: 0 }
  annual_charge: { about: The yearly share of the account, default: 0, min: 0, max: 0.2 }
  lock_in_fee: { about: The yearly share of the account that pays for the guarantee, default: 0, min: 0, max: 0.2 }

checks:
  the peak cannot be below today's account: peak_value >= 0.999 * account

state:
  peak_value: peak_value

flows: { guarantee_fees: rider-fee }

month: |
  # New units have the peak of the old ones.
  peak_over_price = max(peak_value / max(account, 0.01), 1)
  receive premiums = if(beyond_boundary, 0, premium)
  peak_value = peak_value + premiums * peak_over_price
  grow
  charge annual_charges = annual_charge * account / 12
  charge guarantee_fees = lock_in_fee * account / 12
  spend administration = expense
  peak_value = max(peak_value, account)
  exit deaths at mortality paying account
  if last_month:
    exit maturities at 1 paying max(account, locked_share * peak_value)
  else:
    exit surrenders at lapse * dynamic_lapse(locked_share * peak_value) paying account

tests:
  - about: Four fifths of a peak of 150 is kept through a fall to 75
    policy: { term_months: 24, account_value: 100, peak_value: 100, locked_share: 0.8 }
    returns: [0.5, -0.5]
    expect: { claims: 45 }
