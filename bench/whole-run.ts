// Whole runs of the synthetic book, from resolving the specification to joining the shards, on one thread and with no store.
import { bytesSource, readInput } from '#formats';
import { syntheticBook } from '#policy';
import { shippedSource } from '#product';
import { POLICY_BLOCK } from '#projection';
import {
  encodePolicies,
  parseSpec,
  syntheticSpec,
  type ChunkRange,
  type InputCatalogue,
  type StressFigures,
} from '#runs';

export type Spec = Record<string, unknown>;

interface TimedRun {
  readonly seconds: number;
  /** The part of them that the risk margin's later years take. */
  readonly marginSeconds: number;
  readonly figures: StressFigures;
}

export const specOf = (kind: 'valuation' | 'quarter', policies: number, count: number): Spec => ({
  ...syntheticSpec(kind, { portfolio: 'book', policies, seed: 'bench' }),
  scenarios: { count, seed: 'bench' },
});

export const withStaticLapses = (spec: Spec): Spec => ({
  ...spec,
  assumptions: { ...(spec.assumptions as object), lapse: { rate: 0.04 } },
});

function secondsSince(start: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

export async function run(document: Spec, policies: number): Promise<TimedRun> {
  const book = [...syntheticBook({ count: policies, seed: 'bench' })];
  const chunks = Array.from({ length: Math.ceil(policies / POLICY_BLOCK) }, (_, i) =>
    encodePolicies(book.slice(i * POLICY_BLOCK, (i + 1) * POLICY_BLOCK)),
  );
  const read = ({ first, count }: ChunkRange): Uint8Array[] => chunks.slice(first, first + count);
  async function* inTurn<Item>(items: Iterable<Item>): AsyncIterable<Item> {
    for (const item of items) yield await Promise.resolve(item);
  }
  const content = { policies, labels: ['product'] };
  const catalogue: InputCatalogue = {
    reading: async ({ name, kind, shipped }) => ({
      id: name,
      datasetId: name,
      fileName: name,
      content: shipped
        ? (await readInput(kind, bytesSource(name, shippedSource(name).text), {}, () => undefined)).content
        : content,
      warnings: [],
      chunkCount: shipped ? 0 : chunks.length,
    }),
    chunks: (range) => inTurn(read(range)),
    run: () => Promise.reject(new Error('there are no earlier runs')),
  };

  const start = process.cpuUsage();
  const { kind, spec } = parseSpec(document);
  const { basis } = await kind.resolve(spec, catalogue);
  let marginSeconds = 0;
  function* partials() {
    for (const { task, reads, label } of kind.plan(basis)) {
      const before = process.cpuUsage();
      const partial = kind.compute(basis, task, reads.map(read));
      if (label.startsWith('risk margin')) marginSeconds += secondsSince(before);
      yield { task, partial };
    }
  }
  const outcome = await kind.combine(basis, inTurn(partials()), { write: () => Promise.resolve() });
  if (!('figures' in outcome)) throw new Error('the run wants a further stage');
  return { seconds: secondsSince(start), marginSeconds, figures: outcome.figures as StressFigures };
}

const ROUNDS = 3;

/** Each run's mean time. They take turns, so that a busy spell does not fall on one alone. */
export async function runInTurn(
  documents: readonly Spec[],
  policies: number,
): Promise<Omit<TimedRun, 'figures'>[]> {
  const means = documents.map(() => ({ seconds: 0, marginSeconds: 0 }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, document] of documents.entries()) {
      // A new seed, so that none finds its scenarios made.
      const scenarios = { ...(document.scenarios as object), seed: `${round} ${i}` };
      const { seconds, marginSeconds } = await run({ ...document, scenarios }, policies);
      means[i].seconds += seconds / ROUNDS;
      means[i].marginSeconds += marginSeconds / ROUNDS;
    }
  }
  return means;
}
