// The base values with the cases that are kept by policy, which share the base's tiles and add to its rows.
import { mapFlows, outgoOf, type CashFlows, type Policy } from '#policy';
import type { Part, ShardData } from '../parts/part.js';
import { PolicyBands } from '../tiles/join.js';
import { loadTile } from '../tiles/load.js';
import { endsBand, type TileTask } from '../tiles/plan.js';
import { valueBase, type ValuesPartial } from '../values/compute.js';
import type { PolicyFigures } from '../values/figures.js';
import { policyError, ValuesJoin, type FurtherColumns, type JoinedValues } from '../values/join.js';
import { planValues } from '../values/part.js';
import type { Case, ShockBasis } from './basis.js';
import { costOf } from './batches.js';
import { valueBatch } from './compute.js';
import { BatchJoin, type Outcomes } from './join.js';
import { vendorChunks, withVendorReads } from './vendor-sets.js';

/** What a kind needs to know of a policy besides its values. */
export interface Description<Fact extends string = string> {
  readonly product: string;
  readonly facts: Readonly<Record<Fact, number>>;
}

/** The rise in a policy's outgo. Its error holds only on the base's own scenarios. */
export interface PolicyLoss {
  readonly loss: number;
  readonly flows: CashFlows;
  readonly standardError: number;
}

export interface ShockedPolicy {
  readonly figures: PolicyFigures;
  readonly description?: Description;
  readonly lossUnder: (shock: Case) => PolicyLoss;
}

/** Further columns of the table of policies. */
export interface PolicyColumns {
  readonly names: readonly string[];
  readonly describe?: (policy: Policy) => Description;
  /** Takes each policy once, in the book's order, and gives its figures. */
  add(policy: ShockedPolicy): number[];
}

type ShockedPartial = ReturnType<typeof valueShocked>;

function valueShocked(
  basis: ShockBasis,
  cases: readonly Case[],
  { describe }: PolicyColumns,
  task: TileTask,
  data: ShardData,
) {
  const loaded = { ...loadTile(basis, task, data), chunksOf: vendorChunks(cases, data) };
  let values!: ValuesPartial;
  const { partial, sums, paid } = valueBatch(basis, cases, task, loaded, (variants) => {
    const base = valueBase(basis, task, loaded, variants);
    values = base.partial;
    return base.sums;
  });
  return {
    values,
    batch: partial,
    byPolicy: sums.map(({ byPolicy }) => ({
      flows: mapFlows((flow) => byPolicy[flow]),
      outgoChangeSquares: byPolicy.outgoChangeSquares,
    })),
    /** Only in a band's last tile. */
    policies: endsBand(basis, task)
      ? { paid: paid.map((flows) => flows ?? null), descriptions: describe && loaded.policies.map(describe) }
      : undefined,
  };
}

export function shockedValuesPart(
  basis: ShockBasis,
  cases: readonly Case[],
  columns: PolicyColumns,
): Part<TileTask, ShockedPartial, JoinedValues & { outcomes: Outcomes }> {
  const { count } = basis.scenarios;
  const columnsOfBand = (
    sums: ShockedPartial['byPolicy'],
    { paid, descriptions }: NonNullable<ShockedPartial['policies']>,
  ): FurtherColumns => ({
    names: columns.names,
    figuresOf: (figures, i) =>
      columns.add({
        figures,
        description: descriptions?.[i],
        lossUnder(shock) {
          const k = cases.indexOf(shock);
          const { flows, outgoChangeSquares } = sums[k];
          const change = outgoOf(mapFlows((flow) => flows[flow][i] / count)) - outgoOf(figures);
          const surrendered = mapFlows((flow) => paid[k]?.[flow][i] ?? 0);
          return {
            loss: change + outgoOf(surrendered),
            flows: mapFlows((flow) => flows[flow][i] / count - figures[flow] + surrendered[flow]),
            standardError: policyError(basis, change * count, outgoChangeSquares[i]),
          };
        },
      }),
  });
  return {
    plan: () => planValues(basis, costOf(cases)).map((shard) => withVendorReads(basis, cases, shard)),
    compute: (task, data) => valueShocked(basis, cases, columns, task, data),
    join(sink) {
      const [values, batch] = [new ValuesJoin(basis, sink), new BatchJoin(basis, cases)];
      const bands = new PolicyBands<ShockedPartial['byPolicy']>(basis);
      return {
        add(task, partial) {
          batch.add(task, partial.batch);
          const sums = bands.add(task, partial.byPolicy);
          return values.add(
            task,
            partial.values,
            sums && partial.policies && columnsOfBand(sums, partial.policies),
          );
        },
        finish: () => ({ ...values.finish(), outcomes: batch.finish() }),
      };
    },
  };
}
