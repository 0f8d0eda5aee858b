// Each shipped product as a plain loop over months, written from its description and sharing nothing with the compiler.
const { max, min, exp, floor, log, sqrt } = Math;

/** One cohort's account, number in force and present values. `world` gives each month's rates and market. */
export class Ledger {
  flows = {};
  claims = 0;
  fees = 0;
  expenses = 0;
  inForce = 1;
  discount = 1;

  constructor(
    public account,
    public world,
  ) {}

  count(name, amount, share = 1) {
    const value = this.inForce * share * this.discount * amount;
    this.flows[name] = (this.flows[name] ?? 0) + value;
    return value;
  }

  payIn(amount) {
    this.count('premiums', amount);
    this.account += amount;
  }

  take(name, wanted) {
    const amount = min(wanted, this.account);
    this.fees += this.count(name, amount);
    this.account -= amount;
    return amount;
  }

  spend(name, amount) {
    this.expenses += this.count(name, amount);
  }

  add(name, amount) {
    this.claims += this.count(name, amount);
    this.account += amount;
  }

  payOut(name, amount) {
    this.count(name, amount);
    this.claims += this.inForce * this.discount * max(amount - this.account, 0);
    this.account = max(this.account - amount, 0);
  }

  leave(name, share, amount) {
    this.count(name, amount, share);
    const beyond = this.inForce * share * this.discount * (amount - this.account);
    if (beyond > 0) this.claims += beyond;
    else this.fees -= beyond;
    this.inForce *= 1 - share;
  }

  grow(month, factor = this.world.step('equity', month)) {
    const gain = this.account * (factor - 1);
    this.account += gain;
    this.discount = this.world.deflator(month);
    return gain;
  }
}

/** The value at the greatest key not above x. */
const stepped = (table, x) => Object.entries(table).findLast(([key], i) => i === 0 || Number(key) <= x)[1];

function sloped(table, x) {
  const points = Object.entries(table)
    .map(([key, value]) => [Number(key), value])
    .sort((a, b) => a[0] - b[0]);
  const next = points.findIndex(([key]) => key > x);
  if (next <= 0) return points.at(next)[1];
  const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

function* monthsOf({ termMonths, durationMonths, ageMonths }) {
  for (let month = 1; month <= termMonths; month++) {
    const since = durationMonths + month - 1;
    const age = (ageMonths + month - 1) / 12;
    yield {
      month,
      since,
      age,
      year: floor(since / 12) + 1,
      yearEnds: since % 12 === 11,
      isLast: month === termMonths,
    };
  }
}

/** Each takes the policy, all its figures by name, a ledger, and the month after which its cohort makes the election. */
export const BY_HAND = {
  'unit-linked'(policy, t, books, chosen) {
    const { world } = books;
    let { premium, premiums_paid: paid, commission_paid: commission, policy_fee: fee } = t;
    let { sum_assured: cover, guarantee_base: base } = t;
    for (const { month, since, age, year, yearEnds, isLast } of monthsOf(policy)) {
      const inTerm = since < 12 * t.paying_years;
      const amount = inTerm && month <= chosen && since % 3 === 0 ? premium : 0;
      const allocation = stepped(t.allocation, year);
      books.payIn(amount);
      books.add('extra_allocation', amount * max(allocation - 1, 0));
      books.take('premium_loads', amount * (max(1 - allocation, 0) + t.premium_load));
      books.spend('commission', amount * stepped(t.commission_rate, year));
      commission += amount * stepped(t.commission_rate, year);
      if (since === 0) books.spend('acquisition', t.initial_expense);
      paid += amount;
      base += t.guaranteed_share * amount;
      if (month === chosen + 1 && inTerm) {
        books.take('paid_up_charges', books.account * stepped(t.paid_up_charge, year));
        books.spend('clawbacks', -commission * stepped(t.clawback, year));
        commission = 0;
        cover *= t.paid_up_cover;
      }
      const before = books.account;
      const tiers =
        min(before, t.tier) * t.annual_charge + max(before - t.tier, 0) * (t.annual_charge - t.tier_discount);
      books.take('annual_charges', tiers / 12);
      books.take('policy_fees', fee / 12);
      books.take('cost_of_insurance', (stepped(t.insurance_rate, age) / 12) * max(cover - before, 0));
      books.take('guarantee_fees', (t.guarantee_fee / 12) * base);
      const monthsCharges = (fee + stepped(t.insurance_rate, age) * max(cover - before, 0)) / 12;
      if ((month > chosen || !inTerm) && books.account < monthsCharges)
        cover *= books.account / monthsCharges;
      books.spend(
        'administration',
        world.expense(month) + t.premium_expense * amount + (t.asset_expense / 12) * books.account,
      );
      books.spend('trail', (t.trail_commission / 12) * books.account);
      books.spend('fund_rebates', (-t.fund_rebate / 12) * books.account);
      books.spend('tax_paid', books.take('tax', t.tax_rate * books.grow(month)));
      base *= (1 + t.guarantee_rollup) ** (1 / 12);
      if (yearEnds) {
        books.add('loyalty_bonuses', books.account * stepped(t.loyalty_bonus, year));
        [premium, fee] = [premium * (1 + t.escalation), fee * (1 + t.fee_indexation)];
      }
      const share = (t.withdrawal_rate + t.partial_withdrawals) / 12;
      const drawn = share * books.account;
      books.payOut('withdrawals', drawn);
      [base, cover] = [base, cover].map((x) =>
        t.withdrawal_effect === 'pro-rata' ? x * (1 - share) : max(x - drawn, 0),
      );

      const { account } = books;
      const leave = (name, rate, benefit) => {
        books.spend('claim_expenses', rate * t.claim_expense * world.prices(month));
        books.leave(name, rate, benefit);
      };
      leave(
        'deaths',
        world.dying(month),
        max(t.death_multiple * account, cover, age < t.death_guarantee_age ? base : 0),
      );
      if (isLast) return leave('maturities', 1, max(account, base));
      const free = t.free_share * account;
      const penalty =
        stepped(t.surrender_charge, year) * (account - free) +
        stepped(t.surrender_charge_on_premiums, year) * max(paid - free, 0);
      const value = max(account - penalty, 0);
      const rate = world.lapse * world.dynamic(base / value) * sloped(t.lapse_multiplier, base / value);
      books.spend('clawbacks', -rate * commission * stepped(t.clawback, year));
      leave('surrenders', rate, value);
    }
  },

  'sa-retirement-annuity'(policy, t, books, chosen) {
    const { world } = books;
    let { premium, policy_fee: fee, savings_pot: pot } = t;
    /** The pot bears its share of whatever happens to the whole account. */
    const shared = (change) => {
      const before = books.account;
      change();
      pot *= books.account / before;
    };
    for (const { month, since, age, yearEnds, isLast } of monthsOf(policy)) {
      const causal = t.causal_charge * max(1 - since / 12 / t.causal_years, 0);
      if (month === chosen + 1) shared(() => books.take('paid_up_charges', causal * books.account));
      const amount = month <= chosen ? premium : 0;
      books.payIn(amount);
      pot += amount * t.savings_share;
      shared(() => {
        books.take('premium_loads', t.premium_load * amount);
        books.spend('commission', t.commission_rate * amount);
        books.grow(month);
        books.take('annual_charges', (t.annual_charge / 12) * books.account);
        books.take('policy_fees', fee / 12);
      });
      books.spend('administration', world.expense(month));
      if (yearEnds) {
        books.payOut('withdrawals', t.savings_drawn * pot);
        [pot, premium, fee] = [
          pot * (1 - t.savings_drawn),
          premium * (1 + t.escalation),
          fee * (1 + t.fee_indexation),
        ];
      }
      books.leave('deaths', world.dying(month), books.account);
      if (isLast) return books.leave('retirements', 1, books.account);
      const value = books.account * (month <= chosen ? 1 - causal : 1);
      books.leave('transfers', world.lapse, value);
      if (age >= 55) books.leave('retirements', 1 - (1 - t.early_retirement) ** (1 / 12), value);
    }
  },

  'sa-living-annuity'(policy, t, books) {
    let { income } = t;
    for (const { month, yearEnds, isLast } of monthsOf(policy)) {
      books.grow(month);
      books.take(
        'annual_charges',
        (t.annual_charge * books.account - t.tier_discount * max(books.account - t.tier, 0)) / 12,
      );
      books.spend('commission', books.take('advice_fees', (t.advice_fee / 12) * books.account));
      books.spend('administration', books.world.expense(month));
      books.payOut('withdrawals', min(income, books.account));
      books.leave('deaths', books.world.dying(month), books.account);
      if (yearEnds && books.account < t.commutation_limit)
        return books.leave('commutations', 1, books.account);
      if (yearEnds) income = (t.drawdown * books.account) / 12;
      if (!isLast) books.leave('transfers', books.world.lapse, books.account);
    }
  },

  'german-annuity'(policy, t, books, chosen) {
    const { world } = books;
    let { premium, premiums_paid: paid } = t;
    const unearned = (months) => (t.initial_commission * t.premium_sum * max(60 - months, 0)) / 60;
    for (const { month, since, yearEnds, isLast } of monthsOf(policy)) {
      if (month <= chosen) {
        books.payIn(premium);
        paid += premium;
        if (since < 60) books.take('acquisition_charges', (t.acquisition_charge * t.premium_sum) / 60);
        books.take('premium_loads', t.premium_load * premium);
      }
      if (since === 0) books.spend('commission', unearned(0));
      if (month === chosen + 1) books.spend('clawbacks', -unearned(since));
      books.grow(month);
      const floorValue = t.premium_guarantee * paid;
      books.take('annual_charges', (t.annual_charge / 12) * books.account);
      books.take('policy_fees', t.policy_fee / 12);
      books.take('guarantee_fees', (t.guarantee_fee / 12) * floorValue);
      books.spend('administration', world.expense(month));
      books.spend('fund_rebates', (-t.fund_rebate / 12) * books.account);
      books.leave('deaths', world.dying(month), max(books.account, paid));
      if (isLast) {
        const lumpSum = max(books.account, floorValue);
        const annuity = (lumpSum / 10_000) * 12 * t.annuity_factor * (world.annuityDue(month) - 11 / 24);
        const option = sloped(t.take_up, annuity / lumpSum) * max(annuity - lumpSum, 0);
        books.count('annuity_options', option);
        return books.leave('maturities', 1, lumpSum + option);
      }
      const rate = world.lapse * world.dynamic(floorValue / books.account);
      if (month <= chosen) books.spend('clawbacks', -rate * unearned(since + 1));
      books.leave('surrenders', rate, max(books.account - t.surrender_deduction, 0));
      if (yearEnds) premium *= 1 + t.escalation;
    }
  },

  'uk-bond'(policy, t, books) {
    const regular = (t.withdrawal_rate * t.premiums_paid) / 12;
    for (const { month, year, yearEnds, isLast } of monthsOf(policy)) {
      books.spend('tax_paid', books.take('tax', t.tax_rate * books.grow(month)));
      books.take('annual_charges', (t.annual_charge / 12) * books.account);
      books.take('establishment_charges', (stepped(t.establishment_charge, year) / 12) * t.premiums_paid);
      books.spend('administration', books.world.expense(month) + (t.asset_expense / 12) * books.account);
      books.spend('trail', (t.trail_commission / 12) * books.account);
      if (yearEnds) books.add('loyalty_bonuses', stepped(t.loyalty_bonus, year) * books.account);
      books.payOut('withdrawals', min(regular, books.account));
      books.leave('deaths', books.world.dying(month), 1.01 * books.account);
      const rate = max(books.world.lapse, 1 - books.account / regular);
      if (!isLast) books.leave('surrenders', rate, books.account * (1 - stepped(t.surrender_charge, year)));
    }
  },

  'lifetime-income'(policy, t, books, chosen) {
    const { world } = books;
    let { benefit_base: base, death_floor: deathFloor } = t;
    let [rate, both, onlyFirst, onlySecond] = [0, 1, 0, 0];
    for (const { month, age, year, yearEnds, isLast } of monthsOf(policy)) {
      if (month === chosen + 1)
        rate = stepped(t.income_band, min(age, t.second_age + chosen / 12)) - t.joint_reduction;
      books.grow(month);
      books.take('annual_charges', (t.annual_charge / 12) * books.account);
      books.take('guarantee_fees', (t.guarantee_fee / 12) * base);
      books.spend('administration', world.expense(month));
      books.spend('trail', (t.trail_commission / 12) * books.account);
      const [q, r] = [world.dying(month), world.dying(month, t.second_age)];
      const last = (both * q * r + onlyFirst * q + onlySecond * r) / (both + onlyFirst + onlySecond);
      [both, onlyFirst, onlySecond] = [
        both * (1 - q) * (1 - r),
        (onlyFirst + both * r) * (1 - q),
        (onlySecond + both * q) * (1 - r),
      ];
      books.leave('deaths', last, max(books.account, deathFloor));
      books.payOut('income', (rate * base) / 12);
      deathFloor = max(deathFloor - (rate * base) / 12, 0);
      if (yearEnds && rate === 0 && year <= t.bonus_years) base += t.bonus_rate * t.bonus_base;
      if (yearEnds && age < t.step_up_age) base = max(base, books.account);
      const value = books.account * (1 - stepped(t.surrender_charge, year));
      if (isLast || value === 0) continue;
      const multiplier = world.dynamic(base / value) * sloped(t.lapse_multiplier, base / value);
      books.leave('surrenders', world.lapse * multiplier * min(books.account / (0.05 * base), 1), value);
    }
  },

  'term-withdrawals'(policy, t, books) {
    let owed = t.withdrawal_balance;
    for (const { month, since, isLast } of monthsOf(policy)) {
      books.grow(month);
      books.take('base_charges', books.account * (1 - exp(-t.base_fee / 12)));
      books.take('rider_charges', books.account * (1 - exp(-t.rider_fee / 12)));
      books.spend('administration', books.world.expense(month));
      books.leave('deaths', books.world.dying(month), books.account);
      const amount = since % 6 === 5 ? min(t.yearly_withdrawal / 2, owed) : 0;
      books.payOut('withdrawals', amount);
      owed -= amount;
      const { account, world } = books;
      if (isLast) books.leave('maturities', 1, max(account, owed));
      else if (account > 0)
        books.leave(
          'surrenders',
          world.lapse * world.dynamic(owed / account) * min(account / t.yearly_withdrawal, 1),
          account,
        );
    }
  },

  'volatility-target'(policy, t, books) {
    const { world } = books;
    let volatility = t.recent_volatility;
    for (const { month, isLast } of monthsOf(policy)) {
      const [share, step] = [min(t.target / volatility, t.most_equity), world.step('equity', month)];
      books.grow(month, share * step + (1 - share) * world.step('cash', month));
      volatility = sqrt(t.memory * volatility ** 2 + (1 - t.memory) * 12 * log(step) ** 2);
      books.take('annual_charges', (t.annual_charge / 12) * books.account);
      books.take('guarantee_fees', (t.guarantee_fee / 12) * t.guarantee_base);
      books.spend('administration', world.expense(month));
      books.leave('deaths', world.dying(month), books.account);
      if (isLast) books.leave('maturities', 1, max(books.account, t.guarantee_base));
      else
        books.leave(
          'surrenders',
          world.lapse * world.dynamic(t.guarantee_base / books.account),
          books.account,
        );
    }
  },

  'peak-lock-in'(policy, t, books) {
    const { world } = books;
    let [units, peak] = [books.account, t.peak_value / books.account];
    for (const { month, isLast } of monthsOf(policy)) {
      units += t.premium / (books.account / units);
      books.payIn(t.premium);
      books.grow(month);
      books.take('annual_charges', (t.annual_charge / 12) * books.account);
      books.take('guarantee_fees', (t.lock_in_fee / 12) * books.account);
      books.spend('administration', world.expense(month));
      peak = max(peak, books.account / units);
      const guaranteed = t.locked_share * peak * units;
      books.leave('deaths', world.dying(month), books.account);
      if (isLast) books.leave('maturities', 1, max(books.account, guaranteed));
      else books.leave('surrenders', world.lapse * world.dynamic(guaranteed / books.account), books.account);
    }
  },
};

/** The share of those still waiting who choose at the end of a month that ends a policy year. */
export const ELECTION_RATES = {
  'unit-linked': (t, { year }) => (year < t.paying_years ? t.paid_up_rate : 0),
  'sa-retirement-annuity': (t, { year }) => stepped(t.paid_up_rate, year),
  'german-annuity': (t, { year }) => stepped(t.paid_up_rate, year),
  'lifetime-income': (t, { age }) => stepped(t.start_rate, age + 1 / 12 + 1e-9),
};

/** A separate valuation of each cohort, with its weight. */
export function cohortsByHand(name, policy, figures, world) {
  const cohorts = [];
  let waiting = 1;
  const value = (chosen, weight) => {
    const books = new Ledger(policy.holdings[0].value, world);
    BY_HAND[name](policy, figures, books, chosen);
    cohorts.push({ weight, books });
  };
  for (const month of monthsOf(policy)) {
    const rate = month.yearEnds && !month.isLast ? (ELECTION_RATES[name]?.(figures, month) ?? 0) : 0;
    if (rate > 0) value(month.month, waiting * rate);
    waiting *= 1 - rate;
  }
  value(Infinity, waiting);
  return cohorts;
}
