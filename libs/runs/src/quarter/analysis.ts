// Everything that a quarter says about its change since the last.
import type { TreeLine } from '#capital';
import { curveFrom, forwardCurve, isMarketModel, modelVolatility } from '#market';
import { exp, expm1 } from '#numerics';
import { createOverheads } from '#policy';
import type { BookBasis } from '../book/basis.js';
import type { CapitalFigures } from '../capital/figures.js';
import { sum } from '../shocks/figures.js';
import { CAUSES } from './actual/experience.js';
import { heldHedges } from './attribution/hedges.js';
import { attributionOf, type AttributionLine } from './attribution/lines.js';
import type { PreviousQuarter } from './basis.js';
import { bestEstimateChange, outgoIn, type BestEstimateChange } from './change.js';
import type { ValuedLegs } from './legs/join.js';
import {
  expectedChange,
  ownFundsChange,
  stepOf,
  type OwnFundsChange,
  type PeriodFigures,
} from './own-funds.js';

export interface MarketMoves {
  /** What last quarter's curve promised for the period. */
  expectedReturn: number;
  /** After the fund's fee. `rows` is the number of accounts from which it was inferred. */
  funds: { name: string; return: number; source: string; rows: number }[];
  indices: {
    name: string;
    return: number;
    source: string;
    volatility?: { previous: number; current: number };
  }[];
  /** Annually compounded. `expected` is last quarter's forward rate for today. */
  rates: { years: number; previous: number; expected: number; current: number }[];
}

/** `cause` is an exit's, or "elections." and an election's name. Accounts are last quarter's. */
export interface ExperienceLine {
  cause: string;
  expected: number;
  actual: number;
  /** Of the count, by chance alone. */
  standardDeviation: number;
  expectedAccounts: number;
  actualAccounts: number;
}

/** The change in the gross best estimate, manual adjustments included, under the headings of the template S.29.03. */
export type VariationAnalysis = Record<
  | 'opening'
  | 'closing'
  | 'restatement'
  | 'newBusiness'
  | 'unwinding'
  | 'expectedFlows'
  | 'experience'
  | 'assumptions'
  | 'economic'
  | 'other',
  number
>;

/** A result of engine 2 has none of these further fields. */
export type AnalysisOfChange = BestEstimateChange & {
  markets?: MarketMoves;
  experience?: ExperienceLine[];
  attribution?: AttributionLine[];
  ownFunds?: OwnFundsChange;
  /** The lines of both quarters' trees, in today's order. */
  scr?: (Pick<TreeLine, 'key' | 'label' | 'depth'> & { previous: number; current: number })[];
  variation?: VariationAnalysis;
};

const TERMS = [1, 5, 10, 20, 30];

function marketMoves(basis: BookBasis, { book, months, returns }: PreviousQuarter): MarketMoves {
  const then = curveFrom(book.market.curve);
  const curves = [then, forwardCurve(then, months / 12), curveFrom(basis.market.curve)];
  function volatilityIn({ market, scenarios }: BookBasis, index: string): number | undefined {
    const place = market.indices.findIndex(({ name }) => name === index);
    const model = 'reading' in scenarios || place < 0 ? undefined : scenarios.models[place];
    return model && isMarketModel(model) ? modelVolatility(model) : undefined;
  }
  return {
    expectedReturn: expm1(-then.logDiscount(months / 12)),
    funds: returns.funds.map(({ name, levels, fee, source, rows }) => ({
      name: name ?? book.market.indices[0].name,
      return: (levels.at(-1) ?? 1) * exp((-fee * months) / 12) - 1,
      source,
      rows,
    })),
    indices: returns.indices.map(({ name, growth, source }) => {
      const [previous, current] = [book, basis].map((each) => volatilityIn(each, name));
      return {
        name,
        return: growth - 1,
        source,
        ...(previous !== undefined && current !== undefined && { volatility: { previous, current } }),
      };
    }),
    rates: TERMS.map((years) => {
      const [previous, expected, current] = curves.map((curve) => expm1(-curve.logDiscount(years) / years));
      return { years, previous, expected, current };
    }),
  };
}

/** With no file of movements, deaths cannot be told from surrenders. */
function experienceOf(
  { movements }: PreviousQuarter,
  { experience: { counts } }: ValuedLegs,
): ExperienceLine[] {
  const elections = Object.keys(counts)
    .filter((key) => key.startsWith('elections.'))
    .sort();
  const lines: [string, string[]][] = [...(movements ? CAUSES : ['maturities']), ...elections].map((key) => [
    key,
    [key],
  ]);
  if (!movements) lines.unshift(['leavers', ['deaths', 'surrenders']]);
  return lines.map(([cause, keys]) => {
    const of = (figure: keyof (typeof counts)[string]): number => sum(keys.map((key) => counts[key][figure]));
    return {
      cause,
      expected: of('expected'),
      actual: of('actual'),
      standardDeviation: Math.sqrt(Math.max(0, of('variance'))),
      expectedAccounts: of('expectedAccounts'),
      actualAccounts: of('actualAccounts'),
    };
  });
}

function scrChange(then: readonly TreeLine[], now: readonly TreeLine[]): AnalysisOfChange['scr'] {
  const lines = [...now];
  // A line that has gone stays at the end of its parent's lines, or where it stood.
  then.forEach((line, i) => {
    if (lines.some(({ key }) => key === line.key)) return;
    let place = lines.findIndex(({ key }) => key === then[i - 1]?.key) + 1;
    while (place < lines.length && lines[place].depth > line.depth) place++;
    lines.splice(place, 0, { ...line, value: 0 });
  });
  return lines.map(({ key, label, depth, value }) => ({
    key,
    label,
    depth,
    previous: then.find((line) => line.key === key)?.value ?? 0,
    current: value,
  }));
}

function variationOf(
  change: BestEstimateChange,
  valued: ValuedLegs,
  { interest, expectedOutgo }: PeriodFigures,
  [adjustedThen = 0, adjustedNow = 0]: readonly (number | undefined)[],
): VariationAnalysis {
  const steps = (...names: Parameters<typeof stepOf>[1][]): number =>
    sum(names.map((name) => stepOf(change, name)?.bestEstimate ?? 0));
  const released = (...causes: (typeof CAUSES)[number][]): number =>
    sum(causes.map((cause) => valued.released[cause].accountValue + valued.released[cause].outgo));
  const expected = expectedChange(change, valued);
  const { opening } = change;
  const products =
    stepOf(change, 'assumptions')?.parts?.find(({ part }) => part === 'products')?.bestEstimate ?? 0;
  return {
    opening: opening.bestEstimate + adjustedThen,
    closing: change.closing.bestEstimate + adjustedNow,
    restatement: steps('engine') + products,
    newBusiness: steps('newBusiness'),
    unwinding: interest * opening.bestEstimate,
    expectedFlows: expected.accountValue - interest * opening.accountValue - expectedOutgo,
    experience: steps('elections', 'movements') - released('deaths', 'surrenders', 'maturities'),
    assumptions: steps('assumptions') - products,
    // A guarantee loses time value when markets follow their forward rates, which is a market's doing too.
    economic: steps('markets') + expected.outgo + expectedOutgo - interest * outgoIn(opening),
    other: steps('data', 'unexplained') - released('unrecorded') + adjustedNow - adjustedThen,
  };
}

export function analysisOfChange(
  basis: BookBasis,
  previous: PreviousQuarter,
  sums: ValuedLegs,
  { totals, capital }: CapitalFigures,
): AnalysisOfChange {
  const change = bestEstimateChange(basis, previous, sums.legs, totals);
  const markets = marketMoves(basis, previous);
  const { overheads: given } = previous.book.assumptions;
  const overheads = given
    ? sum([
        ...createOverheads({ ...given, bearers: given.bearers.map(() => 1) }).monthlyAmounts(previous.months),
      ])
    : 0;
  const { counts, outgo } = sums.experience;
  const valued = {
    ...sums,
    experience: { counts, outgo: { ...outgo, expenses: outgo.expenses + overheads } },
  };
  const { opening, expected, actual } = heldHedges(basis, previous);
  const period = {
    interest: markets.expectedReturn,
    expectedOutgo: outgo.expected + overheads,
    hedges: { time: expected - opening, markets: actual - expected },
  };
  const step = stepOf(change, 'markets');
  const attribution =
    step &&
    attributionOf(basis, previous, sums.legs, { ...step, outgo: outgoIn(step) }, period.hedges.markets);
  return {
    ...change,
    markets,
    experience: experienceOf(previous, sums),
    ...(attribution && { attribution }),
    ownFunds: ownFundsChange(previous, change, valued, period, capital),
    scr: scrChange(previous.tree, capital.tree),
    variation: variationOf(change, sums, period, [
      previous.ownFunds.adjustments,
      capital.ownFunds.adjustments,
    ]),
  };
}
