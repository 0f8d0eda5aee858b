import { join } from 'node:path';
import type { RunResult } from '#api';
import type { Client } from './client.js';
import { saveTable } from './output/save-table.js';

export interface OutputOptions {
  out?: string;
  /** The ending of the tables' names. */
  tables: string;
}

export async function fetchResult(
  client: Client,
  runId: string,
  { out: folder, tables }: OutputOptions,
): Promise<RunResult> {
  const result = await client.get<RunResult>(`runs/${runId}/result`);
  if (!folder) return result;
  await client.download(`runs/${runId}/result`, {}, join(folder, 'result.json'));
  for (const table of ['policies', 'scenarios'])
    await saveTable(join(folder, `${table}.${tables}`), (path) =>
      client.download(`runs/${runId}/${table}`, { format: 'csv' }, path),
    );
  if ('cashFlowStatement' in result)
    await saveTable(join(folder, `cash-flows.${tables}`), (path) =>
      client.download(`runs/${runId}/cash-flows`, {}, path),
    );
  const { isReported } = await import('#reports');
  if (!isReported(result.kind)) return result;
  for (const format of ['html', 'xlsx'])
    await client.download(`runs/${runId}/report`, { format }, join(folder, `report.${format}`));
  console.error(`Wrote report.html and report.xlsx to ${folder}`);
  return result;
}
