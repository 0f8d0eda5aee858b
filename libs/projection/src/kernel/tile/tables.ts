// The tables of a block of scenarios. Each is made only if some policy reads it.
import type { ScenarioSet } from '#market';
import { type Routine, ROW, STRIP, STRIPS } from '../code/routine.js';
import {
  BUMPED_STEPS,
  FUND_LEVELS,
  fundSteps,
  INDEX_STEPS,
  LEVEL_TANGENTS,
  STEP_TANGENTS,
} from '../routines/paths.js';
import type { Calls } from './calls.js';
import type { Heap } from './heap.js';

type Series = (block: ScenarioSet) => Float64Array | undefined;

/** A move in one index's volatility, on the same random numbers. */
export interface VolatilityBump {
  readonly index: number;
  readonly by: number;
}

/** The addresses of one fund's tables. */
export interface FundTables {
  readonly weights: readonly number[];
  steps(): number;
  levels(): number;
  /** Their derivatives in an index's volatility. */
  stepTangents(index: number): number;
  levelTangents(index: number): number;
}

function once<Key = void>(make: (key: Key) => number): (key: Key) => number {
  const made = new Map<Key, number>();
  return (key) => made.get(key) ?? (made.set(key, make(key)).get(key) as number);
}

export class Tables {
  /** The bytes of one strip's rows. */
  readonly stripSize: number;
  readonly deflators = once(() => this.copied(({ deflators }) => deflators));
  /** All 0 unless rates are stochastic. */
  readonly rateStates = once(() => this.copied(({ rates }) => rates?.state));
  readonly zeroRates = once((place: number) => this.copied(({ curves }) => curves?.zeros[place]));
  private readonly copies: { series: Series; address: number }[] = [];
  private readonly funds = new Map<VolatilityBump | undefined, Map<readonly number[], FundTables>>();
  private readonly logTangents = once((index: number) =>
    this.copied((block) => block.volatilityTangents?.[index]),
  );
  private readonly indexSteps = once((index: number) =>
    this.derived(INDEX_STEPS, [], [this.copied(({ levels }) => levels[index])]),
  );
  private readonly bumpedSteps = once(({ index, by }: VolatilityBump) =>
    this.derived(BUMPED_STEPS, [by], [this.indexSteps(index), this.logTangents(index)]),
  );

  /** `calls` takes those that fill the tables, after `load`. */
  constructor(
    private readonly heap: Heap,
    private readonly calls: Calls,
    private readonly months: number,
  ) {
    this.stripSize = (months + 1) * ROW;
  }

  fund(weights: readonly number[], given?: VolatilityBump): FundTables {
    const bump = given && weights[given.index] !== 0 ? given : undefined;
    let funds = this.funds.get(bump);
    if (!funds) this.funds.set(bump, (funds = new Map<readonly number[], FundTables>()));
    let fund = funds.get(weights);
    if (!fund) funds.set(weights, (fund = this.tablesOf(weights, bump)));
    return fund;
  }

  /**
   * Copies the block's `live` scenarios. Spare lanes repeat the last, so that they hold ordinary numbers. Gives those that
   * hold a number that is not finite, which a `min` or a `max` could hide.
   */
  load(block: ScenarioSet, live: number): number[] {
    const suspects = new Set<number>();
    const { doubles } = this.heap;
    const lanes = Math.ceil(live / STRIP) * STRIP;
    for (const { series, address } of this.copies) {
      const paths = series(block);
      for (let lane = 0; paths && lane < lanes; lane++) {
        const from = Math.min(lane, live - 1) * (block.months + 1);
        const to = (address + Math.floor(lane / STRIP) * this.stripSize) / 8 + (lane % STRIP);
        let sum = 0;
        for (let month = 0; month <= this.months; month++)
          sum += doubles[to + month * STRIP] = paths[from + month];
        if (lane < live && !Number.isFinite(sum)) suspects.add(lane);
      }
    }
    return [...suspects].sort((a, b) => a - b);
  }

  private tablesOf(weights: readonly number[], bump?: VolatilityBump): FundTables {
    const held = [...weights.keys()].filter((index) => weights[index] !== 0);
    const steps = once(() =>
      this.derived(
        fundSteps(held.length),
        held.map((index) => weights[index]),
        held.map((index) => (index === bump?.index ? this.bumpedSteps(bump) : this.indexSteps(index))),
      ),
    );
    const levels = once(() => this.derived(FUND_LEVELS, [], [steps()]));
    const stepTangents = once((index: number) =>
      this.derived(STEP_TANGENTS, [weights[index]], [this.indexSteps(index), this.logTangents(index)]),
    );
    const levelTangents = once((index: number) =>
      this.derived(LEVEL_TANGENTS, [], [steps(), levels(), stepTangents(index)]),
    );
    return { weights, steps, levels, stepTangents, levelTangents };
  }

  private copied(series: Series): number {
    const address = this.heap.zeros(STRIPS * this.stripSize);
    this.copies.push({ series, address });
    return address;
  }

  private derived(routine: Routine, numbers: readonly number[], from: readonly number[]): number {
    const address = this.heap.reserve(STRIPS * this.stripSize);
    this.calls.add(routine, [this.stripSize, this.heap.append(numbers), address, ...from]);
    return address;
  }
}
