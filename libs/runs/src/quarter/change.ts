// The analysis of change: each step is the difference between two legs.
import { estimateMean } from '#numerics';
import { ScenarioSeries } from '../tiles/join.js';
import type { Totals } from '../values/figures.js';
import type { Position, PreviousQuarter, QuarterBasis } from './basis.js';
import { bookOfLeg, decodeLeg, planLegs, type Leg, type LegTask } from './legs.js';

const MEASURES = ['accountValue', 'guaranteeValue', 'bestEstimate'] as const;
export type Measures = Record<(typeof MEASURES)[number], number>;

export interface Step extends Measures {
  step: 'time' | 'markets' | 'assumptions' | 'exits' | 'newBusiness' | 'unexplained';
  /** That of `bestEstimate`. */
  standardError: number;
}

export interface AnalysisOfChange {
  previous: Position;
  months: number;
  rows: PreviousQuarter['rows'];
  opening: Measures;
  /** They add up to `change`. */
  steps: Step[];
  closing: Measures;
  change: Measures;
  /** The part of the unexplained best estimate that comes from using other random numbers than last quarter. */
  sampling: number;
}

interface Valued {
  readonly accountValue: number;
  readonly guaranteeValue: Float64Array;
  readonly outgo: Float64Array;
  readonly drawSize: number;
}

const NOTHING: Valued = {
  accountValue: 0,
  guaranteeValue: Float64Array.of(0),
  outgo: Float64Array.of(0),
  drawSize: 1,
};

const measures = (of: (measure: keyof Measures) => number): Measures =>
  Object.fromEntries(MEASURES.map((measure) => [measure, of(measure)])) as Measures;

const inQuadrature = (a: number, b: number): number => Math.sqrt(a * a + b * b);

function between(step: Step['step'], from: Valued, to: Valued): Step {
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

export class ChangeJoin {
  private readonly legs = new Map<Leg, { accountValue: number; series: ScenarioSeries }>();
  private tiles = 0;

  constructor(
    private readonly basis: QuarterBasis,
    private readonly previous: PreviousQuarter,
  ) {}

  add(task: LegTask, bytes: Uint8Array): void {
    const { header, arrays } = decodeLeg(bytes);
    const leg = this.legs.get(task.leg) ?? { accountValue: 0, series: new ScenarioSeries() };
    this.legs.set(task.leg, leg);
    leg.series.add(task, arrays.byScenario);
    if (task.firstScenario === 0) leg.accountValue += header.accountValue;
    this.tiles++;
  }

  finish(totals: Totals): AnalysisOfChange {
    const { basis, previous } = this;
    if (this.tiles !== planLegs(basis, previous).length)
      throw new Error('a partial of the analysis of change is missing');
    const [[exits], [opening], [rolled], [moved, reassumed], [entrants]] = (
      ['exits', 'opening', 'rolled', 'moved', 'entrants'] as const
    ).map((leg) => this.valued(leg));
    const steps = [
      between('time', opening, rolled),
      between('markets', rolled, moved),
      between('assumptions', moved, reassumed),
      between('exits', exits, NOTHING),
      between('newBusiness', NOTHING, entrants),
    ];
    const change = measures((measure) => totals[measure] - previous.totals[measure]);
    const rest = measures((measure) => steps.reduce((left, step) => left - step[measure], change[measure]));

    const again = [opening, exits].map((valued) => between('unexplained', NOTHING, valued));
    const sampling = this.hasOtherNumbers()
      ? again[0].bestEstimate + again[1].bestEstimate - previous.totals.bestEstimate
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

  /** On its own assumptions, then on those of its variant. */
  private valued(leg: Leg): Valued[] {
    const joined = this.legs.get(leg);
    if (!joined) return [NOTHING, NOTHING];
    const { count, drawSize } = bookOfLeg(this.basis, this.previous, leg).scenarios;
    const series = joined.series.finish(count);
    return [0, 2].map((at) => ({
      accountValue: joined.accountValue,
      guaranteeValue: series[at],
      outgo: series[at + 1],
      drawSize,
    }));
  }

  private hasOtherNumbers(): boolean {
    const [then, now] = [this.previous.book.scenarios, this.basis.scenarios];
    if ('reading' in then || 'reading' in now) return false;
    return (['seed', 'count', 'sampling', 'drawSize'] as const).some((key) => then[key] !== now[key]);
  }
}

/** The steps, as reports name them. */
export const CHANGE_STEPS = {
  time: 'Time',
  markets: 'Markets',
  assumptions: 'Assumptions',
  exits: 'Exits',
  newBusiness: 'New business',
  unexplained: 'Unexplained',
};
