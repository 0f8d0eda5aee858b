import type { Part } from '../parts/part.js';
import { loadTile } from '../tiles/load.js';
import { endsBand, planTiles, type TileTask } from '../tiles/plan.js';
import type { Case, ShockBasis } from './basis.js';
import { batchesOf, costOf } from './batches.js';
import { valueBatch, type BatchPartial } from './compute.js';
import { BatchJoin, type CaseOutcome, type Outcomes } from './join.js';
import { vendorChunks, withVendorReads } from './vendor-sets.js';

interface BatchTask extends TileTask {
  /** Places among the part's cases. */
  readonly cases: readonly number[];
}

/** Cases that are valued only for the whole book, in tiles of their own. */
export function shocksPart(
  basis: ShockBasis,
  cases: readonly Case[],
): Part<BatchTask, BatchPartial, Outcomes> {
  const casesAt = (places: readonly number[]): Case[] => places.map((place) => cases[place]);
  return {
    plan: () =>
      batchesOf(cases).flatMap((batch, i) =>
        planTiles({ ...basis, grouping: undefined }, 1, costOf(casesAt(batch))).map((shard) => ({
          ...withVendorReads(basis, casesAt(batch), shard),
          label: `batch ${i + 1} of shocks: ${shard.label}`,
          task: { ...shard.task, cases: batch },
        })),
      ),
    compute: (task, data) =>
      valueBatch(basis, casesAt(task.cases), task, {
        ...loadTile(basis, task, data),
        chunksOf: vendorChunks(casesAt(task.cases), data),
      }).partial,
    join() {
      const outcomes = new Map<Case, CaseOutcome>();
      let batch: BatchJoin | undefined;
      return {
        add(task, partial) {
          batch ??= new BatchJoin(basis, casesAt(task.cases));
          batch.add(task, partial);
          if (!endsBand(basis, task) || task.firstPolicy + task.policyCount < basis.portfolio.policies)
            return;
          for (const [shock, outcome] of batch.finish()) outcomes.set(shock, outcome);
          batch = undefined;
        },
        finish: () => outcomes,
      };
    },
  };
}
