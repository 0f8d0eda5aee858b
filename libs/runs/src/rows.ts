import type { ResultRow, ResultSink, ResultTable } from './run-kind.js';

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
