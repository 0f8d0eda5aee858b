import { PairwiseSum, RunningMoments, standardErrorFromSums } from '#numerics';
import { CASH_FLOWS } from '#projection';
import type { ResultRow, ResultSink, ResultTable } from '../run-kind.js';
import type { ValuationBasis } from './basis.js';
import { decodePartial, endsBand, type ValuationPartial } from './compute.js';
import {
  assertFinite,
  cashFlowsAt,
  POLICY_COLUMNS,
  Tally,
  type ValuationFigures,
  VALUE_COLUMNS,
  type Values,
  valuesOf,
} from './figures.js';
import type { ValuationTask } from './plan.js';

const ROWS_A_BATCH = 2048;

/** The tiles that share a range of scenarios, summed over the policies so far. */
interface ScenarioRange {
  readonly count: number;
  readonly names?: readonly string[];
  readonly byScenario: PairwiseSum;
  readonly byGroup: PairwiseSum;
}

export async function combine(
  basis: ValuationBasis,
  partials: AsyncIterable<{ task: ValuationTask; partial: Uint8Array }>,
  sink: ResultSink,
): Promise<{ figures: ValuationFigures }> {
  const book = new Tally();
  const groups = (basis.grouping?.groups ?? []).map(() => ({
    tally: new Tally(),
    moments: new RunningMoments(),
  }));
  const ranges = new Map<number, ScenarioRange>();
  let band = new PairwiseSum();
  let nextScenario = 0;

  for await (const { task, partial: bytes } of partials) {
    if (task.firstPolicy !== book.policies || task.firstScenario !== nextScenario) {
      throw new Error(
        `a partial is missing or out of order at policy ${book.policies + 1}, scenario ${nextScenario + 1}`,
      );
    }
    const partial = decodePartial(bytes);
    const range = ranges.get(task.firstScenario) ?? {
      count: task.scenarioCount,
      names: partial.header.names,
      byScenario: new PairwiseSum(),
      byGroup: new PairwiseSum(),
    };
    ranges.set(task.firstScenario, range);
    range.byScenario.add(partial.arrays.byScenario);
    range.byGroup.add(partial.arrays.byGroup);
    band.add(partial.arrays.byPolicy);
    nextScenario += task.scenarioCount;
    if (endsBand(basis, task)) {
      const rows = policyRows(partial, band.total(), basis.scenarios.count, book, groups);
      await writeInBatches(sink, 'policies', POLICY_COLUMNS, rows);
      [band, nextScenario] = [new PairwiseSum(), 0];
    }
  }
  if (book.policies !== basis.portfolio.policies) {
    throw new Error(`the partials end after ${book.policies} of ${basis.portfolio.policies} policies`);
  }

  const moments = VALUE_COLUMNS.map(() => new RunningMoments());
  await writeInBatches(
    sink,
    'scenarios',
    VALUE_COLUMNS,
    scenarioRows(ranges, book.accountValue, moments, groups),
  );
  const standardErrors = Object.fromEntries(
    VALUE_COLUMNS.map((name, i) => [name, moments[i].standardError]),
  ) as Values;
  const totals = book.totals(standardErrors.guaranteeValue);
  assertFinite(totals, 'the book');
  assertFinite(standardErrors, "the book's standard errors");

  const figures: ValuationFigures = {
    totals,
    standardErrors,
    scenarios: basis.scenarios.count,
    method: 'simd-kernel',
  };
  const { grouping } = basis;
  if (grouping) {
    figures.groups = groups.map(({ tally, moments }, g) => ({
      labels: Object.fromEntries(grouping.columns.map(({ name }, i) => [name, grouping.groups[g][i]])),
      totals: tally.totals(moments.standardError),
    }));
  }
  return { figures };
}

/** Gives a band's rows, and adds each to the book and to its group. */
function* policyRows(
  { header: { ids }, arrays }: ValuationPartial,
  sums: Float64Array,
  scenarios: number,
  book: Tally,
  groups: readonly { tally: Tally }[],
): Generator<ResultRow> {
  const squares = sums.subarray(CASH_FLOWS.length * ids.length);
  for (const [i, id] of ids.entries()) {
    const accountValue = arrays.accountValue[i];
    const values = valuesOf(cashFlowsAt(sums, ids.length, i, scenarios), accountValue);
    const standardError = standardErrorFromSums(values.guaranteeValue * scenarios, squares[i], scenarios);
    const policy = { count: arrays.count[i], accountValue, ...values, standardError };
    assertFinite(policy, `policy ${id}`);
    book.add(policy);
    if (groups.length > 0) groups[arrays.group[i]].tally.add(policy);
    yield { id, figures: POLICY_COLUMNS.map((column) => policy[column]) };
  }
}

/** Gives the book's row in each scenario, and adds each as a draw to the book's moments and the groups'. */
function* scenarioRows(
  ranges: ReadonlyMap<number, ScenarioRange>,
  accountValue: number,
  moments: readonly RunningMoments[],
  groups: readonly { moments: RunningMoments }[],
): Generator<ResultRow> {
  for (const [first, { count, names, ...sums }] of ranges) {
    const [byScenario, byGroup] = [sums.byScenario.total(), sums.byGroup.total()];
    for (let s = 0; s < count; s++) {
      const id = names?.[s] ?? String(first + s + 1);
      const values = valuesOf(cashFlowsAt(byScenario, count, s), accountValue);
      assertFinite(values, `scenario ${id}`);
      const figures = VALUE_COLUMNS.map((column) => values[column]);
      figures.forEach((figure, i) => moments[i].add(figure));
      groups.forEach((group, g) => group.moments.add(byGroup[g * count + s]));
      yield { id, figures };
    }
  }
}

async function writeInBatches(
  sink: ResultSink,
  table: ResultTable,
  columns: readonly string[],
  rows: Iterable<ResultRow>,
): Promise<void> {
  let batch: ResultRow[] = [];
  for (const row of rows) {
    if (batch.push(row) < ROWS_A_BATCH) continue;
    await sink.write(table, columns, batch);
    batch = [];
  }
  if (batch.length > 0) await sink.write(table, columns, batch);
}
