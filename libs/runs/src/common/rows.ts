/** A named row of figures: a policy or a scenario. */
export interface ResultRow {
  readonly id: string;
  readonly figures: readonly number[];
}

export type ResultTable = 'policies' | 'scenarios';

/** Takes a table's rows in order, a batch at a time, so that no table is ever held whole. */
export interface ResultSink {
  write(table: ResultTable, columns: readonly string[], rows: readonly ResultRow[]): Promise<void>;
}

const ROWS_A_BATCH = 2048;

export async function writeInBatches(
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

/** One row for each scenario, from each column's value in all of them. Those with no name are numbered from 1. */
export function writeScenarios(
  sink: ResultSink,
  columns: readonly (readonly [string, Float64Array])[],
  names: readonly string[] = [],
): Promise<void> {
  function* rows(): Generator<ResultRow> {
    for (const s of columns[0][1].keys())
      yield { id: names[s] ?? String(s + 1), figures: columns.map(([, values]) => values[s]) };
  }
  const headings = columns.map(([name]) => name);
  return writeInBatches(sink, 'scenarios', headings, rows());
}
