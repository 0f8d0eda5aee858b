import { withLeakageFlows } from '#product';
import { forwardScenario, POLICY_BLOCK, valueTile, type Ledger, type Tile } from '#projection';
import { chunksHolding } from '../common/inputs.js';
import { span } from '../common/wording.js';
import type { Part, ShardData } from '../parts/part.js';
import { rangesOf } from '../parts/shard.js';
import { assignGroups } from '../portfolio/groups.js';
import { byProduct, contractsOf } from '../products/basis.js';
import { scenarioReads } from '../scenarios/basis.js';
import { remembered } from '../scenarios/remembered.js';
import { loadTile } from '../tiles/load.js';
import { workOf, type TileTask } from '../tiles/plan.js';
import { ledgerOf, periodsOf, type CashFlowStatement, type StatementBasis } from './statement.js';

/** Tiles never vary, so that no figure depends on the run's shards. */
const BAND = 16 * POLICY_BLOCK;
const LARGEST_BATCH = 256;
/** Standard errors come from the means of batches of scenarios: at least this many, if there are as many draws. */
const FEWEST_BATCHES = 8;
/** In plain valuations. */
const COST = 4;

/** For each group that the tile holds, sums over its scenarios: by line, amounts and then present values, by period. */
type LedgerSums = readonly {
  readonly group: number;
  readonly sums: Float64Array;
  readonly forward?: Float64Array;
}[];

function batchSize({ scenarios: { count, drawSize } }: StatementBasis): number {
  let size = drawSize;
  while (size < LARGEST_BATCH && 2 * size * FEWEST_BATCHES <= count) size *= 2;
  return size;
}

function sumLedger(basis: StatementBasis, ledger: Ledger, task: TileTask, data: ShardData): LedgerSums {
  const { tile, policies, projection: plain } = loadTile(basis, task, data);
  // What is left in the accounts is a cash flow too.
  const contracts = contractsOf(basis).map((each) => ({ ...each, product: withLeakageFlows(each.product) }));
  const projection = { ...plain, contractFor: byProduct(contracts) };
  const { longestTermMonths } = basis.portfolio;
  const periods = periodsOf(basis, ledger);
  const scenarios = remembered(tile.scenarios, longestTermMonths);
  const forward = forwardScenario(projection.market, longestTermMonths);
  function sumsOf(own: Tile): Float64Array {
    const sums = new Float64Array(2 * ledger.lines.length * periods);
    valueTile({ ...own, ledger }, projection).byPeriod?.forEach((figure, k) => {
      for (let at = 0; at < figure.length; at++)
        sums[k * periods + Math.floor(at / own.scenarioCount)] += figure[at];
    });
    return sums;
  }
  const groups = basis.grouping ? Array.from(assignGroups(basis.grouping, policies)) : policies.map(() => 0);
  return [...new Set(groups)].map((group) => {
    const own = policies.filter((_, i) => groups[i] === group);
    return {
      group,
      sums: sumsOf({ ...tile, policies: own, scenarios }),
      forward:
        task.firstScenario === 0
          ? sumsOf({ policies: own, scenarios: () => forward, firstScenario: 0, scenarioCount: 1 })
          : undefined,
    };
  });
}

/** The means of many figures over batches of any size, and their standard errors (West's weighted update). */
class BatchMeans {
  readonly means: Float64Array;
  private readonly squares: Float64Array;
  private batches = 0;
  private scenarios = 0;

  constructor(length: number) {
    [this.means, this.squares] = [new Float64Array(length), new Float64Array(length)];
  }

  add(sums: ArrayLike<number>, size: number): void {
    this.batches++;
    this.scenarios += size;
    for (let i = 0; i < sums.length; i++) {
      const gap = sums[i] / size - this.means[i];
      this.means[i] += (gap * size) / this.scenarios;
      this.squares[i] += size * gap * (sums[i] / size - this.means[i]);
    }
  }

  standardError(i: number): number {
    return this.batches > 1
      ? Math.sqrt(Math.max(0, this.squares[i]) / (this.batches - 1) / this.scenarios)
      : 0;
  }
}

function joinLedger(basis: StatementBasis, period: CashFlowStatement['period']) {
  const ledger = ledgerOf(basis, period);
  const periods = periodsOf(basis, ledger);
  const [groups, lines] = [basis.grouping?.groups.length ?? 1, ledger.lines.length];
  const width = 2 * lines * periods;
  const [batch, forward] = [new Float64Array(groups * width), new Float64Array(groups * width)];
  const [cells, wholes] = [new BatchMeans(groups * width), new BatchMeans(groups * lines)];
  /** Lines are counted through all the groups. */
  const presentValue = (of: Float64Array, line: number): number =>
    of.subarray((2 * line + 1) * periods, (2 * line + 2) * periods).reduce((a, b) => a + b, 0);
  const all = Array.from({ length: groups * lines }, (_, line) => ({
    group: Math.floor(line / lines),
    ...ledger.lines[line % lines],
  }));
  return {
    add(task: TileTask, partial: LedgerSums): void {
      for (const own of partial) {
        own.sums.forEach((sum, i) => (batch[own.group * width + i] += sum));
        own.forward?.forEach((sum, i) => (forward[own.group * width + i] += sum));
      }
      if (task.firstPolicy + task.policyCount < basis.portfolio.policies) return;
      cells.add(batch, task.scenarioCount);
      wholes.add(
        all.map((_, line) => presentValue(batch, line)),
        task.scenarioCount,
      );
      batch.fill(0);
    },
    finish: (): CashFlowStatement => ({
      period,
      lines: all.flatMap((which, line) => {
        const start = 2 * line * periods;
        const length = cells.means.subarray(start, start + periods).findLastIndex(Boolean) + 1;
        if (length === 0) return [];
        const [amounts, presentValues] = [start, start + periods].map((at) => [
          ...cells.means.subarray(at, at + length),
        ]);
        return {
          ...which,
          amounts,
          presentValues,
          standardErrors: amounts.map((_, i) => cells.standardError(start + i)),
        };
      }),
      guarantees: all.flatMap(({ group, flow, total }, line) => {
        const [value, intrinsicValue] = [wholes.means[line], presentValue(forward, line)];
        if ((total !== 'claims' && total !== 'riderFees') || (value === 0 && intrinsicValue === 0)) return [];
        const standardError = wholes.standardError(line);
        return {
          group,
          flow,
          total,
          presentValue: value,
          intrinsicValue,
          timeValue: value - intrinsicValue,
          standardError,
        };
      }),
    }),
  };
}

/** It has no shards unless the basis asks for a statement. */
export function statementPart(
  basis: StatementBasis,
): Part<TileTask, LedgerSums, CashFlowStatement | undefined> {
  const { statement, portfolio, scenarios } = basis;
  return {
    plan: () =>
      rangesOf(statement ? scenarios.count : 0, batchSize(basis)).flatMap(([firstScenario, scenarioCount]) =>
        rangesOf(portfolio.policies, BAND).map(([firstPolicy, policyCount]) => ({
          label: `cash flows: policies ${span(firstPolicy, policyCount)} × scenarios ${span(firstScenario, scenarioCount)}`,
          work: workOf(basis, policyCount, scenarioCount, 1, COST - 1),
          task: { firstPolicy, policyCount, firstScenario, scenarioCount },
          reads: [
            chunksHolding(portfolio.reading, POLICY_BLOCK, firstPolicy, policyCount),
            ...scenarioReads(basis, firstScenario, scenarioCount),
          ],
        })),
      ),
    compute: (task, data) => (statement ? sumLedger(basis, ledgerOf(basis, statement), task, data) : []),
    join: () =>
      statement ? joinLedger(basis, statement) : { add: () => undefined, finish: () => undefined },
  };
}
