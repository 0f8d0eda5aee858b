// The synthetic European insurer of examples/europe, sent through the same routes as anyone's files.
import { parse } from 'yaml';
import { api, at, dataOf, submit, upload } from '../api/client.js';
import { POLL_MS } from '../api/queries.js';
import { kindAt, type DatasetKind } from './dataset-kinds.js';
import { isRecord, type Path } from './schema.js';

const bundled = import.meta.glob<string>('../../../../examples/europe/*.{yaml,csv}', {
  query: '?raw',
  import: 'default',
  eager: true,
});
const FILES = new Map(
  Object.entries(bundled).map(([path, text]) => [path.slice(path.lastIndexOf('/') + 1), text]),
);

async function finished(runId: string): Promise<string> {
  while (!(await dataOf(api.GET('/v1/runs/{id}', at(runId)))).finishedAt)
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  return runId;
}

async function start(name: string): Promise<string> {
  const spec = parse(FILES.get(name) ?? '') as { valuationDate: string };
  // Files become datasets, and an earlier quarter becomes its run.
  async function withIds(value: unknown, path: Path): Promise<unknown> {
    if (isRecord(value))
      for (const key of Object.keys(value)) value[key] = await withIds(value[key], [...path, key]);
    if (typeof value !== 'string' || !FILES.has(value)) return value;
    if (value.endsWith('.yaml')) return finished(await start(value));
    const kind = kindAt(path) as DatasetKind;
    return (
      await upload(new Blob([FILES.get(value) ?? '']), {
        kind,
        name: value,
        ...(kind === 'portfolio' && { valuationDate: spec.valuationDate }),
      })
    ).id;
  }
  return (await submit(await withIds(spec, []))).runId;
}

/** Gives the later quarter's run, which names the earlier one. */
export const loadExample = (): Promise<string> =>
  start([...FILES.keys()].filter((name) => /^previous:/m.test(FILES.get(name) ?? '')).sort()[0]);
