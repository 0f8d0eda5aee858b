// A whole run on this thread, with no store or queue: for the benchmarks and the studies.
import type { Policy } from '#policy';
import { shippedSource } from '#product';
import { POLICY_BLOCK } from '#projection';
import { encodePolicies } from './codec/policy-chunk.js';
import type { ChunkRange, InputCatalogue, InputReference, Reading } from './common/inputs.js';
import type { ResultRow } from './common/rows.js';
import { parseSpec } from './registry.js';

/** Gives a file's content, and a book's policies to `add`. No other file may be one that is stored in chunks. */
export type ReadFile = (
  reference: InputReference,
  add: (policy: Policy) => void,
) => Promise<{ content: object }>;

async function* inTurn<Item>(items: Iterable<Item>): AsyncIterable<Item> {
  for (const item of items) yield await Promise.resolve(item);
}

export async function runInProcess<Figures>(
  document: object,
  readFile: ReadFile,
): Promise<{ figures: Figures; scenarios: ResultRow[] }> {
  const chunks: Uint8Array[] = [];
  const chunksOf = ({ first, count }: ChunkRange): Uint8Array[] => chunks.slice(first, first + count);
  const readings = new Map<string, Reading>();
  async function read(reference: InputReference): Promise<Reading> {
    const { name, shipped } = reference;
    const policies: Policy[] = [];
    const { content } = shipped
      ? { content: { text: shippedSource(name).text, tableFiles: {} } }
      : await readFile(reference, (policy) => void policies.push(policy));
    const chunkCount = Math.ceil(policies.length / POLICY_BLOCK);
    while (policies.length > 0) chunks.push(encodePolicies(policies.splice(0, POLICY_BLOCK)));
    return { id: name, datasetId: name, fileName: name, content, warnings: [], chunkCount };
  }
  const catalogue: InputCatalogue = {
    async reading(reference) {
      const reading = readings.get(reference.name) ?? (await read(reference));
      readings.set(reference.name, reading);
      return reading;
    },
    chunks: (range) => inTurn(chunksOf(range)),
    run: () => Promise.reject(new Error('there are no earlier runs')),
  };

  const { kind, spec } = parseSpec(document);
  let { basis } = await kind.resolve(spec, catalogue);
  function* partials() {
    for (const { task, reads } of kind.plan(basis))
      yield { task, partial: kind.compute(basis, task, reads.map(chunksOf)) };
  }
  for (;;) {
    const scenarios: ResultRow[] = [];
    const outcome = await kind.combine(basis, inTurn(partials()), {
      write: (table, _columns, rows) =>
        Promise.resolve(void (table === 'scenarios' && scenarios.push(...rows))),
    });
    if ('figures' in outcome) return { figures: outcome.figures as Figures, scenarios };
    basis = outcome.next;
  }
}
