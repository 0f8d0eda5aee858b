// The cost of holding capital until the book has run off. Each risk runs off with a driver of its own.
import type { Curve } from '#market';
import { pow } from '#numerics';
import type { Entity } from './entity.js';
import { basicScr, lifeCharge, marketCharge, type Losses } from './modules.js';
import type { Rules } from './regimes/index.js';
import { linkedOperationalRisk, type Book } from './requirements.js';

/** Expected amounts in one projection year, and the policies in force at its start. */
export type ProjectedYear = Readonly<Record<'claims' | 'fees' | 'expenses' | 'inForce', number>>;

export interface RunOffYear {
  /** From 0, the valuation date. */
  year: number;
  life: number;
  market: number;
  operational: number;
  scr: number;
  /** Its part of the risk margin. */
  cost: number;
}

type Flow = keyof ProjectedYear;

/** Each risk follows the value of the cash flows that are still to come and that it puts at stake. */
const DRIVERS: Readonly<Partial<Record<string, readonly Flow[]>>> = {
  mortality: ['claims', 'fees'],
  longevity: ['claims'],
  'lapse.up': ['fees'],
  'lapse.mass': ['fees'],
  'lapse.down': ['claims'],
  'lapse.level': ['claims', 'fees'],
  expense: ['expenses'],
};

/** By year, as a share of the first. One with nothing to start from gives way to the policies in force. */
function runOff(values: readonly number[], years: readonly ProjectedYear[]): number[] {
  const driver = values[0] > 0 ? values : years.map(({ inForce }) => inForce);
  return driver.map((value) => (driver[0] > 0 ? value / driver[0] : 0));
}

/** The value at each year's start of the flows from then on, taken at mid-year. */
function valuesToCome(years: readonly ProjectedYear[], flows: readonly Flow[], curve: Curve): number[] {
  const values: number[] = [];
  for (let t = years.length - 1, sum = 0; t >= 0; t--) {
    for (const flow of flows) sum += years[t][flow] * curve.discount(t + 0.5);
    values[t] = sum / curve.discount(t);
  }
  return values;
}

/** CoC × Σ weight(t) × SCR(t) × P(t + 1), for a reference undertaking that holds this book alone. */
export function riskMarginOf(
  rules: Rules,
  { unavoidableMarketShare = 0 }: Entity,
  book: Book,
  losses: Losses,
  { years, curve }: { years: readonly ProjectedYear[]; curve: Curve },
): { riskMargin: number; runOff: RunOffYear[] } {
  const following = (flows: readonly Flow[] = []) => runOff(valuesToCome(years, flows, curve), years);
  const shares = Object.keys(losses).map((key) => [key, following(DRIVERS[key])] as const);
  const marketShares = following(['claims', 'fees']);
  const yearly = (flow: Flow) =>
    runOff(
      years.map((year) => year[flow]),
      years,
    );
  // Fees are a share of the accounts, so they stand for the assets under management.
  const [expenses, assets] = [yearly('expenses'), yearly('fees')];
  const otherThanInterest = Object.entries(losses).filter(([key]) => !key.startsWith('interest.'));
  const unavoidable =
    unavoidableMarketShare &&
    unavoidableMarketShare * marketCharge(rules, Object.fromEntries(otherThanInterest)).value;
  const [decay = 1, leastWeight = 1] = [
    rules.optional('riskMargin.decay'),
    rules.optional('riskMargin.decayFloor'),
  ];
  rules.follow('riskMargin.decayFormula');

  const rows = years.map((_, year): RunOffYear => {
    const life = lifeCharge(
      rules,
      Object.fromEntries(shares.map(([key, share]) => [key, (losses[key] ?? 0) * share[year]])),
    );
    const market = unavoidable * marketShares[year];
    const operational = linkedOperationalRisk(rules, {
      ...book,
      expenses: book.expenses * expenses[year],
      accountValue: book.accountValue * assets[year],
    });
    const scr = basicScr(rules, { key: 'market', value: market }, life).value + operational;
    const weight = Math.max(pow(decay, year), leastWeight);
    const cost = rules.number('riskMargin.costOfCapital') * weight * scr * curve.discount(year + 1);
    return { year, life: life.value, market, operational, scr, cost };
  });
  return { riskMargin: rows.reduce((sum, { cost }) => sum + cost, 0), runOff: rows };
}
