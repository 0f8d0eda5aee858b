// A made-up policy of each shipped product, and the made-up terms on which it is sold.
import { exp, pow, type RandomStream } from '#numerics';

export type Cells = Record<string, string | number>;

/** What every row has, then its product's own cells. */
export interface MadePolicy {
  readonly age: number;
  readonly termMonths: number;
  readonly durationMonths: number;
  readonly account: number;
  readonly cells: Cells;
}

export class Draws {
  constructor(private readonly random: RandomStream) {}

  whole(least: number, most: number): number {
    return least + Math.floor(this.random.uniform() * (most - least + 1));
  }

  chance(share: number): boolean {
    return this.random.uniform() < share;
  }

  oneOf<Item>(...items: Item[]): Item {
    return items[this.whole(0, items.length - 1)];
  }

  /** What 1 has become in a made-up past of so many months. */
  growth(months: number): number {
    return exp((0.035 * months) / 12 + 0.11 * Math.sqrt(months / 12) * this.random.normal());
  }

  /** The dates of a policy that was sold between two ages up to `mostYears` ago, and that ends at an age. */
  dates(youngest: number, oldest: number, mostYears: number, endAge: number) {
    const issueAge = this.whole(12 * youngest, 12 * oldest) / 12;
    const years = Math.ceil(endAge - issueAge);
    const durationMonths = this.whole(1, 12 * Math.min(mostYears, years - 2));
    return { age: issueAge + durationMonths / 12, durationMonths, termMonths: 12 * years - durationMonths };
  }

  /** A monthly premium that began at `first`, and that a fifth of holders stopped paying at an anniversary. */
  saving(first: number, escalation: number, durationMonths: number) {
    const years = Math.floor(durationMonths / 12);
    const isPaidUp = years > 0 && this.chance(0.2);
    const months = isPaidUp ? 12 * this.whole(1, years) : durationMonths;
    let paid = 0;
    for (let month = 0; month < months; month++) paid += first * pow(1 + escalation, Math.floor(month / 12));
    const cells = {
      premium: isPaidUp ? 0 : first * pow(1 + escalation, years),
      escalation,
      premium_status: isPaidUp ? 'paid-up' : 'paying',
    };
    return { paid, account: 0.95 * paid * this.growth(durationMonths - months / 2), cells };
  }
}

function lumpSum(draws: Draws, dates: Omit<MadePolicy, 'account' | 'cells'>) {
  const paid = 1000 * draws.whole(30, 250);
  return { paid, account: paid * draws.growth(dates.durationMonths) };
}

export const MAKERS: Readonly<Record<string, (draws: Draws) => MadePolicy>> = {
  'unit-linked'(draws) {
    const dates = draws.dates(28, 52, 15, 65);
    const isRegular = draws.chance(0.8);
    const { paid, account, cells } = isRegular
      ? draws.saving(25 * draws.whole(3, 20), draws.oneOf(0, 0.03), dates.durationMonths)
      : { ...lumpSum(draws, dates), cells: {} };
    const on = draws.oneOf('none', 'death', 'maturity', 'both');
    return {
      ...dates,
      account,
      cells: {
        ...cells,
        premium_frequency: isRegular ? 'monthly' : 'single',
        premiums_paid: paid,
        premium_load: 0.03,
        annual_charge: 0.01,
        policy_fee: 48,
        sum_assured: isRegular && draws.chance(0.3) ? 10_000 * draws.whole(3, 15) : 0,
        guaranteed_on: on,
        guarantee_base: on === 'none' ? 0 : paid,
        guarantee_fee: on === 'none' ? 0 : on === 'death' ? 0.001 : 0.005,
      },
    };
  },
  'sa-retirement-annuity'(draws) {
    const dates = draws.dates(25, 50, 18, draws.oneOf(60, 65));
    const { account, cells } = draws.saving(
      250 * draws.whole(2, 14),
      draws.oneOf(0.05, 0.06, 0.1),
      dates.durationMonths,
    );
    const charges = { premium_load: 0.03, annual_charge: 0.012, policy_fee: 360 };
    return {
      ...dates,
      account,
      cells: { ...cells, ...charges, savings_pot: (account * draws.whole(3, 15)) / 100 },
    };
  },
  'sa-living-annuity': (draws) => ({
    ...draws.dates(55, 68, 12, 105),
    account: 50_000 * draws.whole(10, 80),
    cells: {
      drawdown: draws.oneOf(0.025, 0.04, 0.05, 0.06, 0.075, 0.1, 0.175),
      annual_charge: 0.006,
      advice_fee: 0.005,
    },
  }),
  'german-annuity'(draws) {
    const dates = draws.dates(27, 50, 18, 67);
    const first = 25 * draws.whole(2, 12);
    const { paid, account, cells } = draws.saving(first, draws.oneOf(0, 0.03, 0.05), dates.durationMonths);
    return {
      ...dates,
      account,
      cells: {
        ...cells,
        premiums_paid: paid,
        premium_sum: first * (dates.durationMonths + dates.termMonths),
        premium_guarantee: draws.oneOf(0.8, 0.9, 1),
        // Older policies were sold at higher rates of interest.
        annuity_factor: 27 + Math.floor(dates.durationMonths / 12),
        premium_load: 0.06,
        annual_charge: 0.005,
        policy_fee: 30,
        guarantee_fee: 0.004,
      },
    };
  },
  'uk-bond'(draws) {
    const dates = draws.dates(55, 75, 12, 105);
    const { paid, account } = lumpSum(draws, dates);
    const rate = draws.oneOf(0, 0.04, 0.05);
    const left = 1 - (0.8 * rate * dates.durationMonths) / 12;
    return {
      ...dates,
      account: account * left,
      cells: { premiums_paid: paid, withdrawal_rate: rate, annual_charge: 0.01 },
    };
  },
  'lifetime-income'(draws) {
    const dates = draws.dates(55, 68, 10, 110);
    const { paid, account } = lumpSum(draws, dates);
    const isDrawing = dates.age > 76 || (dates.age > 65 && draws.chance(0.6));
    const second = { second_sex: draws.oneOf('M', 'F'), second_age: dates.age + draws.whole(-5, 3) };
    return {
      ...dates,
      account: isDrawing ? 0.85 * account : account,
      cells: {
        benefit_base: Math.max(
          account,
          paid * (1 + 0.05 * Math.floor(dates.durationMonths / (isDrawing ? 24 : 12))),
        ),
        bonus_base: paid,
        bonus_rate: 0.05,
        income_rate: isDrawing ? 0.05 : 0,
        annual_charge: 0.012,
        guarantee_fee: 0.011,
        ...(draws.chance(0.4) && second),
      },
    };
  },
  'term-withdrawals'(draws) {
    const durationMonths = draws.whole(1, 96);
    const dates = {
      age: draws.whole(12 * 55, 12 * 72) / 12,
      durationMonths,
      termMonths: 240 - durationMonths,
    };
    const { paid, account } = lumpSum(draws, dates);
    const left = 1 - Math.floor(durationMonths / 3) / 80;
    const withdrawals = {
      yearly_withdrawal: paid / 20,
      withdrawal_frequency: 'quarterly',
      withdrawal_balance: paid * left,
    };
    return {
      ...dates,
      account: account * left,
      cells: { ...withdrawals, base_fee: 0.012, rider_fee: 0.005 },
    };
  },
  'volatility-target'(draws) {
    const dates = draws.dates(45, 55, 8, 65);
    const { paid, account } = lumpSum(draws, dates);
    return { ...dates, account, cells: { guarantee_base: paid, annual_charge: 0.01, guarantee_fee: 0.006 } };
  },
  'peak-lock-in'(draws) {
    const dates = draws.dates(35, 52, 12, 65);
    const premium = 25 * draws.whole(2, 12);
    const account = premium * dates.durationMonths * draws.growth(dates.durationMonths / 2);
    const peak = { peak_value: (account * draws.whole(100, 120)) / 100, locked_share: 0.8 };
    return { ...dates, account, cells: { ...peak, premium, annual_charge: 0.01, lock_in_fee: 0.008 } };
  },
};

const FALLING_CHARGE = { values: { 1: 0.05, 2: 0.04, 3: 0.03, 4: 0.02, 5: 0.01, 6: 0 } };

interface Terms {
  readonly parameters: Readonly<Record<string, number>>;
  readonly tables?: Readonly<Record<string, { readonly values: object }>>;
}

/** The rest of each product's entry in a specification. */
export const SYNTHETIC_TERMS: Readonly<Partial<Record<string, Terms>>> = {
  'unit-linked': {
    parameters: { asset_expense: 0.001, trail_commission: 0.0025, fee_indexation: 0.02 },
    tables: {
      commission_rate: { values: { 1: 0.25, 2: 0.025 } },
      surrender_charge: FALLING_CHARGE,
      insurance_rate: { values: { 0: 0.001, 40: 0.002, 50: 0.005, 60: 0.012 } },
      paid_up_rate: { values: { 1: 0.08, 3: 0.04, 11: 0 } },
    },
  },
  'sa-retirement-annuity': {
    parameters: {
      commission_rate: 0.025,
      causal_charge: 0.05,
      fee_indexation: 0.05,
      savings_drawn: 0.3,
      early_retirement: 0.06,
    },
    tables: { paid_up_rate: { values: { 1: 0.16, 2: 0.12, 3: 0.08, 6: 0.05, 11: 0 } } },
  },
  'sa-living-annuity': { parameters: { commutation_limit: 125_000 } },
  'german-annuity': {
    parameters: {
      acquisition_charge: 0.025,
      initial_commission: 0.03,
      surrender_deduction: 75,
      fund_rebate: 0.002,
    },
    tables: {
      paid_up_rate: { values: { 1: 0.05, 6: 0.025, 11: 0 } },
      take_up: { values: { 1: 0.35, 1.3: 0.85 } },
    },
  },
  'uk-bond': {
    parameters: { tax_rate: 0.2, trail_commission: 0.005 },
    tables: { surrender_charge: FALLING_CHARGE },
  },
  'lifetime-income': {
    parameters: { bonus_years: 10, step_up_age: 85, joint_reduction: 0.005 },
    tables: {
      income_band: { values: { 0: 0.04, 65: 0.05, 75: 0.0575 } },
      start_rate: { values: { 0: 0, 62: 0.15, 66: 0.3, 72: 1 } },
      surrender_charge: FALLING_CHARGE,
    },
  },
  'volatility-target': { parameters: { target: 0.1, recent_volatility: 0.16, memory: 0.8 } },
};
