import type { z } from 'zod';
import type { BookBasis } from './book/basis.js';
import type { InputCatalogue, InputReference, RunReference } from './common/inputs.js';
import type { ResultSink } from './common/rows.js';
import type { ShardData } from './parts/part.js';
import type { Shard } from './parts/shard.js';

export { earlierRuns } from './schemas/earlier-runs.js';

/** A stage ends the run with its figures, or gives the basis of the next stage; any rows that it wrote are then dropped. */
export type Outcome<Basis = unknown> =
  | { readonly figures: Record<string, unknown>; readonly warnings?: readonly string[] }
  | { readonly next: Basis };

/**
 * One kind of run. `Basis` is the specification with its defaults filled in and its inputs checked and resolved: plain
 * JSON, from which `plan`, `compute` and `combine` give the same bits wherever and however often they run.
 */
export interface RunKind<Spec = unknown, Basis = unknown, Task = unknown> {
  readonly name: string;
  readonly schema: z.ZodType<Spec>;
  inputs(spec: Spec): InputReference[];
  /** The places that name earlier runs, besides `previous` and a market's calibrations, which every kind has. */
  earlierRuns?(spec: Spec): RunReference[];
  /** Throws an InputError if the inputs do not fit each other. */
  resolve(spec: Spec, catalogue: InputCatalogue): Promise<{ basis: Basis; warnings: string[] }>;
  plan(basis: Basis): Shard<Task>[];
  compute(basis: Basis, task: Task, data: ShardData): Uint8Array;
  /** Partials arrive in the order of the plan. It runs beside the queue, so each step must be short. */
  combine(
    basis: Basis,
    partials: AsyncIterable<{ task: Task; partial: Uint8Array }>,
    sink: ResultSink,
  ): Promise<Outcome<Basis>>;
  /** For a kind that values a book: the base valuation in its last stage, to explain a policy or export the scenarios. */
  book?(basis: Basis): BookBasis;
}
