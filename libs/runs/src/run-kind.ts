import type { z } from 'zod';
import type { ChunkRange, InputCatalogue, InputReference, RunReference } from './inputs.js';
import type { BookBasis } from './valuation/basis.js';

export { earlierRuns } from './earlier-runs.js';

/** A few seconds of work. Plain JSON: it is stored with the run. */
export interface Shard<Task = unknown> {
  /** For people: "policies 1–4,096 × scenarios 1–512". */
  readonly label: string;
  /** Its cost in policy-scenario-months, of which a core does about 300 million a second: for progress, priority and limits. */
  readonly work: number;
  readonly task: Task;
  /** The stored data that `compute` needs. */
  readonly reads: readonly ChunkRange[];
}

/** A named row of figures: a policy or a scenario. */
export interface ResultRow {
  readonly id: string;
  readonly figures: readonly number[];
}

export type ResultTable = 'policies' | 'scenarios';

/** Takes a table's rows in order, a batch at a time, so that no table is ever held whole. */
export interface ResultSink {
  write(table: ResultTable, columns: readonly string[], rows: readonly ResultRow[]): Promise<void>;
}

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
  /** `data[i]` holds the chunks of the shard's `reads[i]`. */
  compute(basis: Basis, task: Task, data: readonly (readonly Uint8Array[])[]): Uint8Array;
  /** Partials arrive in the order of the plan. It runs beside the queue, so each step must be short. */
  combine(
    basis: Basis,
    partials: AsyncIterable<{ task: Task; partial: Uint8Array }>,
    sink: ResultSink,
  ): Promise<Outcome<Basis>>;
  /** For a kind that values a book: the base valuation in its last stage, to explain a policy or export the scenarios. */
  book?(basis: Basis): BookBasis;
}
