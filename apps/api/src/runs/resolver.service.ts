import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { InputError } from '#errors';
import { ENGINE_VERSION, parseSpec, type InputCatalogue, type InputReference, type RunKind } from '#runs';
import { Store, type RunInput, type RunSource, type StoredReading } from '#store';
import { ProductsService } from '../datasets/products.service.js';

export interface ResolvedRun {
  readonly kind: RunKind;
  readonly basis: unknown;
  readonly inputs: RunInput[];
  readonly sources: RunSource[];
  readonly warnings: string[];
}

/** Turns a specification into a basis, and notes every dataset and earlier run that went into it. */
@Injectable()
export class ResolverService {
  constructor(
    private readonly store: Store,
    private readonly products: ProductsService,
  ) {}

  /** `earlier` are the inputs of a run that is being repeated: a table may take its name from its file's. */
  async resolve(document: unknown, earlier: readonly RunInput[] = []): Promise<ResolvedRun> {
    const { kind, spec } = parseSpec(document);
    const declared = new Map(kind.inputs(spec).map((reference) => [reference.path.join('.'), reference]));
    const read = new Map<string, StoredReading>();
    const reading = async (reference: InputReference): Promise<StoredReading> => {
      const path = reference.path.join('.');
      if (!declared.has(path)) throw new Error(`${path} is not a declared input`);
      const then = earlier.find((input) => input.path === path);
      if (!read.has(path)) read.set(path, await this.products.reading(reference, then));
      return read.get(path) as StoredReading;
    };
    for (const reference of declared.values()) if (!reference.afterProducts) await reading(reference);
    const sources = new Map<string, RunSource>();
    const catalogue: InputCatalogue = {
      reading,
      chunks: (range) => this.store.datasets.chunks(range),
      run: async (runId, wanted, path) => {
        const run = z.guid().safeParse(runId).success ? await this.store.runs.find(runId) : null;
        const result = run?.kind === wanted ? await this.store.results.find(runId) : null;
        if (!run || !result)
          throw new InputError({ path, cause: `no completed ${wanted} run has the id "${runId}"` });
        sources.set(path, { path, runId: run.id, kind: wanted, resultHash: result.hash });
        // With `previous`, every quarter back to the first would be resolved again too.
        const resolveAgain = async (): Promise<unknown> => {
          const { previous: _previous, ...alone } = run.spec as { previous?: string };
          return (await this.resolve(alone, run.inputs)).basis;
        };
        return {
          figures: result.figures,
          basis: await this.store.runs.basis(runId, 0),
          ...(run.engineVersion !== ENGINE_VERSION && { resolveAgain }),
        };
      },
    };
    const { basis, warnings } = await kind.resolve(spec, catalogue);
    const readings = new Map([...declared.keys()].map((path) => [path, read.get(path) as StoredReading]));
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
