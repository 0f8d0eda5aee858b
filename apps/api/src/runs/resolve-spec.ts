// The part of resolving a specification that computes. It may run on another thread, so it asks a host for what is stored.
import { parseSpec, runKind, type InputCatalogue, type InputReference, type RunKind } from '#runs';
import { chunksFrom, type ChunksHost } from '../threads/chunks.js';

type Reading = Awaited<ReturnType<InputCatalogue['reading']>>;

export interface ResolverHost extends ChunksHost {
  /** Every input that the specification names, before any is asked for. */
  readonly declare: (references: readonly InputReference[]) => Promise<void>;
  readonly reading: (reference: InputReference) => Promise<Reading>;
  readonly run: (
    ...which: Parameters<InputCatalogue['run']>
  ) => Promise<{ figures: object; basis: unknown; ofOtherEngine: boolean }>;
  /** The basis that today's engine gives an earlier run. */
  readonly resolveAgain: (runId: string) => Promise<unknown>;
}

export async function resolveSpec(
  document: unknown,
  host: ResolverHost,
): Promise<{ kind: string; basis: unknown; warnings: readonly string[] }> {
  const { kind, spec } = parseSpec(document);
  await host.declare(kind.inputs(spec));
  const { basis, warnings } = await kind.resolve(spec, {
    reading: host.reading,
    ...chunksFrom(host),
    async run(runId, wanted, path) {
      const { ofOtherEngine, ...earlier } = await host.run(runId, wanted, path);
      return { ...earlier, ...(ofOtherEngine && { resolveAgain: () => host.resolveAgain(runId) }) };
    },
  });
  return { kind: kind.name, basis, warnings };
}

export const planStage = ({ kind, basis }: { kind: string; basis: unknown }): ReturnType<RunKind['plan']> =>
  runKind(kind).plan(basis);
