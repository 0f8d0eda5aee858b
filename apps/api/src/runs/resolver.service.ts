import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { InputError } from '#errors';
import { ENGINE_VERSION, runKind, type InputReference } from '#runs';
import { Store, type Run, type RunInput, type RunSource, type StoredReading } from '#store';
import { ProductsService } from '../datasets/products.service.js';
import { describeRemoval } from '../removals/removals.service.js';
import { hostingChunks } from '../threads/chunks.js';
import { Threads } from '../threads/threads.service.js';
import type { ResolverHost } from './resolve-spec.js';
import { refuseScrubbed } from './scrubbed-columns.js';

export interface ResolvedRun {
  readonly kind: string;
  readonly basis: unknown;
  readonly inputs: RunInput[];
  readonly sources: RunSource[];
  readonly warnings: string[];
}

function alone(spec: object): object {
  const { previous: _previous, ...rest } = spec as { previous?: string };
  return rest;
}

/** Turns a specification into a basis, and notes every dataset and earlier run that went into it. */
@Injectable()
export class ResolverService {
  constructor(
    private readonly store: Store,
    private readonly products: ProductsService,
    private readonly threads: Threads,
  ) {}

  /**
   * For a run that has its figures already. It does without a previous quarter that has been erased. One of another
   * engine has no basis if today's refuses its files.
   */
  async resolveStored(
    run: Pick<Run, 'kind' | 'spec' | 'inputs' | 'sources' | 'engineVersion'>,
  ): Promise<ResolvedRun> {
    const sources = [...run.sources];
    const previous = sources.find(({ path }) => path === 'previous')?.runId;
    const isGone =
      previous !== undefined &&
      (!(await this.store.runs.find(previous)) || (await this.store.removals.find(previous)) !== null);
    try {
      const resolved = await this.resolve(isGone ? alone(run.spec) : run.spec, run.inputs);
      return isGone ? { ...resolved, sources } : resolved;
    } catch (error) {
      if (!(error instanceof InputError) || run.engineVersion === ENGINE_VERSION) throw error;
      const inputs = run.inputs.map(({ path, kind, fileName, datasetId, readingId }) => ({
        path,
        kind,
        fileName,
        datasetId,
        readingId,
      }));
      return { kind: runKind(run.kind).name, basis: {}, inputs, sources, warnings: [] };
    }
  }

  /** `earlier` are the inputs of a run that is being repeated: a table may take its name from its file's. */
  async resolve(document: unknown, earlier: readonly RunInput[] = []): Promise<ResolvedRun> {
    const declared = new Set<string>();
    const read = new Map<string, StoredReading>();
    const reading = async (reference: InputReference): Promise<StoredReading> => {
      const path = reference.path.join('.');
      if (!declared.has(path)) throw new Error(`${path} is not a declared input`);
      const then = earlier.find((input) => input.path === path);
      if (!read.has(path)) read.set(path, await this.products.reading(reference, then));
      return read.get(path) as StoredReading;
    };
    const sources = new Map<string, RunSource>();
    const earlierRuns = new Map<string, Run>();
    const host: ResolverHost = {
      async declare(references) {
        for (const { path } of references) declared.add(path.join('.'));
        for (const reference of references) if (!reference.afterProducts) await reading(reference);
      },
      reading,
      ...hostingChunks(this.store.datasets),
      run: async (runId, wanted, path) => {
        const run = z.guid().safeParse(runId).success ? await this.store.runs.find(runId) : null;
        const result =
          run && wanted.split(' or ').includes(run.kind) ? await this.store.results.find(runId) : null;
        if (!run || !result)
          throw new InputError({ path, cause: `no completed ${wanted} run has the id "${runId}"` });
        const removal = await this.store.removals.find(run.id);
        if (removal) throw new InputError({ path, cause: describeRemoval(run.id, removal) });
        earlierRuns.set(runId, run);
        sources.set(path, { path, runId: run.id, kind: run.kind, resultHash: result.hash });
        const basis = await this.store.runs.basis(runId, 0);
        return { figures: result.figures, basis, ofOtherEngine: run.engineVersion !== ENGINE_VERSION };
      },
      resolveAgain: async (runId) => {
        const { spec, inputs } = earlierRuns.get(runId) as Run;
        // With `previous`, every quarter back to the first would be resolved again too.
        return (await this.resolve(alone(spec), inputs)).basis;
      },
    };
    const { kind, basis, warnings } = await this.threads.run('resolve', document, host);
    for (const { kind, datasetId } of read.values())
      if (kind === 'portfolio') await refuseScrubbed(this.store, datasetId, document);
    const readings = new Map([...declared].map((path) => [path, read.get(path) as StoredReading]));
    return {
      kind,
      basis,
      inputs: [...readings].map(([path, { id, kind, fileName, datasetId, hash }]) => ({
        path,
        kind,
        fileName,
        datasetId,
        readingId: id,
        readingHash: hash,
      })),
      sources: [...sources.values()],
      warnings: [...new Set([...[...readings.values()].flatMap((reading) => reading.warnings), ...warnings])],
    };
  }
}
