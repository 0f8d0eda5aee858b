// The analysis of change: each step is the difference between two legs.
import { estimateMean } from '#numerics';
import type { BookBasis } from '../book/basis.js';
import type { Totals } from '../values/figures.js';
import type { Position, PreviousQuarter, QuarterBasis } from './basis.js';
import type { ValuedLeg, ValuedLegs } from './legs.js';

const MEASURES = ['accountValue', 'guaranteeValue', 'bestEstimate'] as const;
export type Measures = Record<(typeof MEASURES)[number], number>;

export interface ChangeStep extends Measures {
  step: 'time' | 'markets' | 'assumptions' | 'exits' | 'newBusiness' | 'engine' | 'unexplained';
  /** That of `bestEstimate`. */
  standardError: number;
}

export interface AnalysisOfChange {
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

const inQuadrature = (a: number, b: number): number => Math.sqrt(a * a + b * b);

function between(step: ChangeStep['step'], from: ValuedLeg, to: ValuedLeg): ChangeStep {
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
    step,
    accountValue,
    guaranteeValue: change('guaranteeValue').mean,
    bestEstimate: accountValue + mean,
    standardError,
  };
}

export function analysisOfChange(
  basis: QuarterBasis,
  previous: PreviousQuarter,
  legs: ValuedLegs,
  totals: Totals,
): AnalysisOfChange {
  const {
    exits = NOTHING,
    opening = NOTHING,
    rolled = NOTHING,
    moved = NOTHING,
    reassumed = NOTHING,
    entrants = NOTHING,
    restated,
  } = legs;
  // Last quarter's figures as today's engine gives them.
  const start: Measures = restated ? between('engine', NOTHING, restated) : previous.totals;
  const steps = [
    between('time', opening, rolled),
    between('markets', rolled, moved),
    between('assumptions', moved, reassumed),
    between('exits', exits, NOTHING),
    between('newBusiness', NOTHING, entrants),
  ];
  // Both engines used the same random numbers, so this is exactly how far the reported figure moves.
  if (restated)
    steps.push({
      step: 'engine',
      ...measures((measure) => start[measure] - previous.totals[measure]),
      standardError: 0,
    });
  const change = measures((measure) => totals[measure] - previous.totals[measure]);
  const rest = measures((measure) => steps.reduce((left, step) => left - step[measure], change[measure]));

  const again = [opening, exits].map((valued) => between('unexplained', NOTHING, valued));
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

/** The steps, as reports name them. */
export const CHANGE_STEPS = {
  time: 'Time',
  markets: 'Markets',
  assumptions: 'Assumptions',
  exits: 'Exits',
  newBusiness: 'New business',
  engine: 'Engine',
  unexplained: 'Unexplained',
};
