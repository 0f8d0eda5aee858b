import { exp, type RandomStream, randomStream, type Seed } from '#numerics';
import { GAN_VALDEZ_PRODUCTS, type Product } from './gan-valdez-products.js';
import { type Holding, type LivingType, type Policy, POLICY_DEFAULTS } from './policy.js';
import { SYNTHETIC_MARKET } from './synthetic-market.js';

export interface SyntheticBookOptions {
  readonly count: number;
  readonly seed: Seed;
  /** Ages, durations and terms are counted from the valuation date, so the same book serves any date. */
  readonly valuationDate?: string;
}

const BASE_FEE = 0.02;
const ROLLUP_RATE = 0.05;
const WITHDRAWAL_RATE = 0.05;
/** The made-up past in which the accounts have grown: the yearly log return's mean and deviation. */
const PAST_RETURN = { mean: 0.045, deviation: 0.11 };
const LIVING_FEE_POINTS: Partial<Record<LivingType, number>> = {
  accumulation: 50,
  maturity: 50,
  income: 60,
  withdrawal: 65,
};

/** From January of `year` to June 2014, the date of the recipe. */
const monthsSince = (year: number): number => (2014 - year) * 12 + 5;
const cents = (amount: number): number => Math.round(amount * 100) / 100;
const wholeBetween = (random: RandomStream, least: number, most: number): number =>
  least + Math.floor(random.uniform() * (most - least + 1));

/**
 * A made-up book after Gan and Valdez's (2017) recipe, with their 19 products in turn, invested in the funds of
 * `SYNTHETIC_MARKET`. A longer book from the same seed starts with the shorter one.
 */
export function syntheticBook({ count, seed }: SyntheticBookOptions): Iterable<Policy> {
  const blanks = Object.keys(GAN_VALDEZ_PRODUCTS).map(blankPolicy);
  return {
    *[Symbol.iterator]() {
      for (let i = 0; i < count; i++) {
        const id = `P${String(i + 1).padStart(7, '0')}`;
        yield syntheticPolicy(id, blanks[i % blanks.length], randomStream(seed, 'synthetic-book', i));
      }
    },
  };
}

/** What all of a product's policies share. Copying an object that has every field is much quicker than merging several. */
function blankPolicy(code: string): Policy {
  const product = GAN_VALDEZ_PRODUCTS[code];
  const { hasDeathBase: _hasDeathBase, ...rules } = product;
  return {
    ...POLICY_DEFAULTS,
    ...rules,
    id: '',
    sex: 'M',
    ageMonths: 0,
    termMonths: 0,
    holdings: [],
    baseFee: BASE_FEE,
    riderFee: riderFee(product),
    deathRollup: product.deathRule === 'rollup' ? ROLLUP_RATE : 0,
    livingRollup: product.livingRule === 'rollup' ? ROLLUP_RATE : 0,
    withdrawalRate: product.livingType === 'withdrawal' ? WITHDRAWAL_RATE : 0,
    labels: { product: code },
  };
}

function syntheticPolicy(id: string, blank: Policy, random: RandomStream): Policy {
  const { product } = blank.labels;
  const sex = random.uniform() < 0.4 ? 'F' : 'M';
  const ageMonths = wholeBetween(random, monthsSince(1980), monthsSince(1950));
  const durationMonths = wholeBetween(random, monthsSince(2014), monthsSince(2000));
  const termMonths = 12 * wholeBetween(random, 15, 30) - durationMonths;
  const { account, deathBase, livingBase, withdrawalBalance } = aged(
    GAN_VALDEZ_PRODUCTS[product],
    50_000 + 450_000 * random.uniform(),
    durationMonths,
    random,
  );
  return {
    ...blank,
    id,
    sex,
    ageMonths,
    durationMonths,
    termMonths,
    deathBase,
    livingBase,
    withdrawalBalance,
    holdings: spread(account, random),
    labels: { product },
  };
}

/** 25 to 90 basis points: a price for each benefit, and ten more for a base that can rise. */
function riderFee({ hasDeathBase, deathRule, livingType, livingRule }: Product): number {
  const living = LIVING_FEE_POINTS[livingType] ?? 0;
  const death = hasDeathBase ? (living > 0 ? 15 : 25) : 0;
  const rising = deathRule !== 'level' || livingRule !== 'level' ? 10 : 0;
  return (living + death + rising) / 10_000;
}

/** Takes a single premium through the anniversaries since issue. */
function aged(product: Product, premium: number, durationMonths: number, random: RandomStream) {
  const growth = (years: number): number =>
    exp(
      (PAST_RETURN.mean - BASE_FEE - riderFee(product)) * years +
        PAST_RETURN.deviation * Math.sqrt(years) * random.normal(),
    );
  let account = premium;
  let deathBase = product.hasDeathBase ? premium : 0;
  let livingBase = product.livingType === 'none' ? 0 : premium;
  let balance = product.livingType === 'withdrawal' ? premium : 0;
  const stepped = (base: number, rule: Product['deathRule']): number =>
    rule === 'rollup' ? base * (1 + ROLLUP_RATE) : rule === 'ratchet' ? Math.max(base, account) : base;

  for (let month = 12; month <= durationMonths; month += 12) {
    account *= growth(1);
    deathBase = stepped(deathBase, product.deathRule);
    livingBase = stepped(livingBase, product.livingRule);
    const withdrawal = Math.min(WITHDRAWAL_RATE * livingBase, balance);
    account = Math.max(account - withdrawal, 0);
    deathBase = Math.max(deathBase - withdrawal, 0);
    balance -= withdrawal;
  }
  return {
    account: account * growth((durationMonths % 12) / 12),
    deathBase: cents(deathBase),
    livingBase: cents(livingBase),
    withdrawalBalance: cents(balance),
  };
}

/** Puts the account in one to ten funds. */
function spread(account: number, random: RandomStream): Holding[] {
  const funds = Object.keys(SYNTHETIC_MARKET.funds);
  const wanted = wholeBetween(random, 1, funds.length);
  while (funds.length > wanted) funds.splice(wholeBetween(random, 0, funds.length - 1), 1);
  const shares = funds.map(() => 0.5 + random.uniform());
  const whole = shares.reduce((sum, share) => sum + share);
  const holdings = funds.map((fund, i) => ({ fund, value: cents((account * shares[i]) / whole) }));
  const invested = holdings.filter(({ value }) => value > 0);
  return invested.length > 0 ? invested : holdings.slice(0, 1);
}
