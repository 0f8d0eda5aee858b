// A stage of a run is a list of named parts. Each sees only its own tasks and partials.
import type { ResultSink } from '../common/rows.js';
import type { Shard } from './shard.js';

/** `data[i]` holds the chunks of the shard's `reads[i]`. */
export type ShardData = readonly (readonly Uint8Array[])[];

/** One analysis, on one basis. A partial is plain JSON with a `Float64Array` wherever it needs one. */
export interface Part<Task = unknown, Sums = unknown, Joined = unknown> {
  plan(): Shard<Task>[];
  compute(task: Task, data: ShardData): Sums;
  join(sink: ResultSink): Join<Task, Sums, Joined>;
}

/** It is given every partial of its part's plan once, in that order, before `finish`. */
export interface Join<Task, Sums, Joined> {
  add(task: Task, partial: Sums): void | Promise<void>;
  finish(): Joined;
}

/** What a part has joined, under the part's name. */
type PartsGiving<Joined> = { readonly [Name in keyof Joined]: Part<unknown, unknown, Joined[Name]> };

export interface Stage<Joined, Outcome> {
  /** In the order of the plan. */
  readonly parts: PartsGiving<Joined>;
  readonly conclude: (joined: Joined, sink: ResultSink) => Promise<Outcome>;
}

/** Gives `conclude` the types of what the parts join. */
export const stage = <Joined, Outcome>(
  parts: PartsGiving<Joined>,
  conclude: (joined: Joined, sink: ResultSink) => Promise<Outcome>,
): Stage<Joined, Outcome> => ({ parts, conclude });
