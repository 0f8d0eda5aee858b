// Each factor's Shapley value in the scenarios around the VaR: what it adds to the loss, as the factors move one at a
// time in a random order and then in the reverse of it.
import { estimateMean, randomStream } from '#numerics';
import { span } from '../common/wording.js';
import type { Part } from '../parts/part.js';
import { rangesOf } from '../parts/shard.js';
import type { Estimate, Knowing } from './basis.js';
import { workOfOneFigure } from './outer-part.js';
import { OuterScenarios, stillPoint } from './outer.js';
import { proxyLoss } from './proxy.js';

const POINTS_A_SHARD = 64;

/** The loss with every factor at its neutral value, and what each adds. */
export interface Split {
  readonly still: Estimate;
  readonly byFactor: readonly Estimate[];
}

export function contributionsPart(
  basis: Knowing<'polynomial' | 'chosen'>,
): Part<Record<'first' | 'count', number>, number[][], Split> {
  const { factors, polynomial, chosen, scenarios } = basis;
  return {
    plan: () =>
      rangesOf(chosen.around.length, POINTS_A_SHARD).map(([first, count]) => ({
        label: `contributions ${span(first, count)}`,
        work: 2 * count * factors.length * workOfOneFigure(basis),
        task: { first, count },
        reads: [],
      })),

    compute({ first, count }) {
      const outer = new OuterScenarios(basis);
      return chosen.around.slice(first, first + count).map(({ values, path }, i) => {
        const stream = randomStream(scenarios.seed, 'contributions', first + i);
        const keys = factors.map(() => stream.uniform());
        const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
        const start = outer.periodAt({ ...stillPoint(basis), path });
        const still = proxyLoss(polynomial, start);
        const added = factors.map(() => 0);
        for (const turns of [order, order.toReversed()]) {
          let [period, loss] = [start, still];
          for (const k of turns) {
            period = period.endingAt(period.values.with(k, values[k]));
            const after = proxyLoss(polynomial, period);
            added[k] += (after - loss) / 2;
            loss = after;
          }
        }
        return [still, ...added];
      });
    },

    join() {
      const rows: number[][] = [];
      const meanOf = (column: number): Estimate =>
        estimateMean(Float64Array.from(rows, (row) => row[column]));
      return {
        add: (_task, part) => void rows.push(...part),
        finish: () => ({ still: meanOf(0), byFactor: factors.map((_, k) => meanOf(k + 1)) }),
      };
    },
  };
}
