import { join } from 'node:path';
import type { RunResult } from '#api';
import type { Client } from './client.js';

export async function fetchResult(
  client: Client,
  runId: string,
  folder: string | undefined,
): Promise<RunResult> {
  if (folder) {
    await client.download(`runs/${runId}/result`, {}, join(folder, 'result.json'));
    for (const table of ['policies', 'scenarios'])
      await client.download(`runs/${runId}/${table}`, { format: 'csv' }, join(folder, `${table}.csv`));
  }
  return client.get<RunResult>(`runs/${runId}/result`);
}
