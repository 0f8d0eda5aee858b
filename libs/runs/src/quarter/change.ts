// The analysis of change in the best estimate: each step is the difference between two legs.
import { estimateMean } from '#numerics';
import type { BookBasis } from '../book/basis.js';
import type { Totals } from '../values/figures.js';
import type { Position, PreviousQuarter } from './basis.js';
import type { ValuedLeg, ValuedLegs } from './legs/join.js';
import { BASIS_PARTS, type BasisPart } from './legs/reassume.js';

const MEASURES = ['accountValue', 'guaranteeValue', 'bestEstimate'] as const;
export type Measures = Record<(typeof MEASURES)[number], number>;

/** The steps in their order, as reports name them. */
export const CHANGE_STEPS = {
  time: 'Time',
  markets: 'Markets',
  elections: 'Elections',
  movements: 'Unplanned premiums, withdrawals and switches',
  data: 'Data that does not follow',
  assumptions: 'Assumptions',
  exits: 'Exits',
  newBusiness: 'New business',
  engine: 'Engine',
  unexplained: 'Unexplained',
};

/** `standardError` is that of `bestEstimate`. */
type Change = Measures & { standardError: number };

export interface ChangeStep extends Change {
  step: keyof typeof CHANGE_STEPS;
  /** Only for `assumptions`. They add up to it. */
  parts?: (Change & { part: BasisPart })[];
}

export interface BestEstimateChange {
  previous: Position;
  months: number;
  rows: PreviousQuarter['rows'];
  opening: Measures;
  /** They add up to `change`. */
  steps: ChangeStep[];
  closing: Measures;
  change: Measures;
  /** The part of the unexplained best estimate that comes from using other random numbers than last quarter. */
  sampling: number;
}

const NOTHING: ValuedLeg = {
  accountValue: 0,
  guaranteeValue: Float64Array.of(0),
  outgo: Float64Array.of(0),
  drawSize: 1,
};

const measures = (of: (measure: keyof Measures) => number): Measures =>
  Object.fromEntries(MEASURES.map((measure) => [measure, of(measure)])) as Measures;

/** The best estimate beyond the accounts, which is all that own funds feel. */
export const outgoIn = ({ bestEstimate, accountValue }: Measures): number => bestEstimate - accountValue;

const inQuadrature = (a: number, b: number): number => Math.sqrt(a * a + b * b);

function between(from = NOTHING, to = NOTHING): Change {
  function change(figure: 'guaranteeValue' | 'outgo') {
    if (from[figure].length === to[figure].length && from.drawSize === to.drawSize)
      return estimateMean(
        to[figure].map((value, s) => value - from[figure][s]),
        to.drawSize,
      );
    const [before, after] = [from, to].map((valued) => estimateMean(valued[figure], valued.drawSize));
    return {
      mean: after.mean - before.mean,
      standardError: inQuadrature(before.standardError, after.standardError),
    };
  }
  const accountValue = to.accountValue - from.accountValue;
  const { mean, standardError } = change('outgo');
  return {
    accountValue,
    guaranteeValue: change('guaranteeValue').mean,
    bestEstimate: accountValue + mean,
    standardError,
  };
}

export function bestEstimateChange(
  basis: BookBasis,
  previous: PreviousQuarter,
  legs: ValuedLegs['legs'],
  totals: Totals,
): BestEstimateChange {
  // Last quarter's figures as today's engine gives them.
  const start: Measures = legs.restated ? between(NOTHING, legs.restated) : previous.totals;
  const parts = BASIS_PARTS.map((part, i) => ({
    part,
    ...between(i === 0 ? legs.reported : legs[BASIS_PARTS[i - 1]], legs[part]),
  }));
  const steps: ChangeStep[] = [
    { step: 'time', ...between(legs.opening, legs.rolled) },
    { step: 'markets', ...between(legs.rolled, legs.actual) },
    { step: 'elections', ...between(legs.actual, legs.elected) },
    { step: 'movements', ...between(legs.elected, legs.transacted) },
    { step: 'data', ...between(legs.transacted, legs.reported) },
    { step: 'assumptions', ...between(legs.reported, legs.products), parts },
    { step: 'exits', ...between(legs.exits, NOTHING) },
    { step: 'newBusiness', ...between(NOTHING, legs.entrants) },
  ];
  // Both engines used the same random numbers, so this is exactly how far the reported figure moves.
  if (legs.restated)
    steps.push({
      step: 'engine',
      ...measures((measure) => start[measure] - previous.totals[measure]),
      standardError: 0,
    });
  const change = measures((measure) => totals[measure] - previous.totals[measure]);
  const rest = measures((measure) => steps.reduce((left, step) => left - step[measure], change[measure]));

  const again = [legs.opening, legs.exits].map((valued) => between(NOTHING, valued));
  const sampling = hasOtherNumbers(previous.book, basis)
    ? again[0].bestEstimate + again[1].bestEstimate - start.bestEstimate
    : 0;
  const standardError =
    sampling && inQuadrature(previous.standardError, again[0].standardError + again[1].standardError);
  return {
    previous: previous.position,
    months: previous.months,
    rows: previous.rows,
    opening: measures((measure) => previous.totals[measure]),
    steps: [...steps, { step: 'unexplained', ...rest, standardError }],
    closing: measures((measure) => totals[measure]),
    change,
    sampling,
  };
}

function hasOtherNumbers({ scenarios: then }: BookBasis, { scenarios: now }: BookBasis): boolean {
  if ('reading' in then || 'reading' in now) return false;
  return (['seed', 'count', 'sampling', 'drawSize'] as const).some((key) => then[key] !== now[key]);
}
