// The book's value along each of a list of outer scenarios.
import { NumericalError } from '#errors';
import { estimateMean } from '#numerics';
import type { ChunkRange } from '../common/inputs.js';
import { span } from '../common/wording.js';
import type { Part } from '../parts/part.js';
import { rangesOf } from '../parts/shard.js';
import { workOf } from '../tiles/plan.js';
import { bandsOf, LoadedBand, samplesTaken, scenariosOfBand, type Band } from './bands.js';
import type { Point, RiskBasis } from './basis.js';
import { OuterScenarios } from './outer.js';
import type { Period } from './period.js';

export interface Revaluations {
  /** It labels the shards and keys the random numbers. */
  readonly name: string;
  readonly count: number;
  /** The inner scenarios of each, over all the bands. */
  readonly scenarios: number;
  /** Each takes one sample of every band, which stands for the band. */
  readonly sampled?: boolean;
  /** Each is given as its difference from this point, on the same random numbers. */
  readonly against?: Point;
  reads?(first: number, count: number): ChunkRange[];
  periods(outer: OuterScenarios, first: number, count: number, chunks?: readonly Uint8Array[]): Period[];
}

export const atPoints = (points: readonly Point[]): Pick<Revaluations, 'count' | 'periods'> => ({
  count: points.length,
  periods: (outer, first, count) => points.slice(first, first + count).map((point) => outer.periodAt(point)),
});

/** For each: today's value of its outgo, and the variance of that from the inner scenarios. */
export type Outgo = Record<'means' | 'variances', Float64Array>;

type Task = Record<'band' | 'first' | 'count', number>;

// In policy-scenario-months: a shard's aim, and the cost of setting up a point, and a policy on its assumptions.
const [SHARD_WORK, POINT_WORK, POLICY_WORK] = [2400e6, 2e6, 12_000];
const LEAST_SHARDS = 4;

export function revaluePart(basis: RiskBasis, wanted: Revaluations): Part<Task, Outgo, Outgo> {
  const { name, count: points, sampled, against } = wanted;
  const bands = bandsOf(basis);
  const scenarios = scenariosOfBand(wanted.scenarios, bands.length);
  const sharesOf = ({ samples }: Band): number => (sampled ? samples : 1);
  return {
    plan: () =>
      bands.flatMap((band) => {
        const policies = band.policies / sharesOf(band);
        const work = Math.ceil(POINT_WORK + POLICY_WORK * policies + workOf(basis, policies, scenarios));
        const size =
          basis.shards?.scenarios ??
          Math.ceil(Math.min(SHARD_WORK / work, (points * bands.length) / LEAST_SHARDS));
        return rangesOf(points, Math.max(1, size)).map(([first, count]) => ({
          label: `${name} ${span(first, count)} × ${band.label}`,
          work: work * (count + (against ? 1 : 0)),
          task: { band: band.place, first, count },
          reads: [band.read, ...(wanted.reads?.(first, count) ?? [])],
        }));
      }),

    compute({ band: place, first, count }, [policyChunks, outerChunks]) {
      const [band, outer] = [bands[place], new OuterScenarios(basis)];
      const loaded = new LoadedBand(outer.today, band, policyChunks);
      const samples = sampled && loaded.samples().map((places) => places.map((i) => loaded.policies[i]));
      const taken = sampled ? samplesTaken(basis, band, name, first + count) : [];
      const control = against && loaded.outgo(outer.periodAt(against), name, scenarios);
      const estimates = wanted.periods(outer, first, count, outerChunks).map((period, i) => {
        const policies = samples ? samples[taken[first + i]] : loaded.policies;
        const outgo = loaded.outgo(period, control ? name : `${name} ${first + i}`, scenarios, policies);
        return estimateMean(
          outgo.map((value, s) => sharesOf(band) * (value - (control?.[s] ?? 0))),
          2,
        );
      });
      return {
        means: Float64Array.from(estimates, ({ mean }) => mean),
        variances: Float64Array.from(estimates, ({ standardError }) => standardError * standardError),
      };
    },

    // A point's bands come in order, however the points are cut.
    join() {
      const [means, variances] = [new Float64Array(points), new Float64Array(points)];
      return {
        add({ first, count }, sums) {
          for (let i = 0; i < count; i++) {
            means[first + i] += sums.means[i];
            variances[first + i] += sums.variances[i];
            if (!Number.isFinite(means[first + i] + variances[first + i]))
              throw new NumericalError(`the book has no finite value at ${name} ${span(first + i, 1)}`);
          }
        },
        finish: () => ({ means, variances }),
      };
    },
  };
}
