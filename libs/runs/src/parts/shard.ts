import type { ChunkRange } from '../common/inputs.js';

/** A few seconds of work. Plain JSON: it is stored with the run. */
export interface Shard<Task = unknown> {
  /** For people: "policies 1–4,096 × scenarios 1–512". */
  readonly label: string;
  /** Its cost in policy-scenario-months, of which a core does 300 to 900 million a second: for progress, priority and limits. */
  readonly work: number;
  readonly task: Task;
  /** The stored data that `compute` needs. */
  readonly reads: readonly ChunkRange[];
}

/** Cuts `total` items into ranges of `size`, each as its first item, from 0, and its count. */
export const rangesOf = (total: number, size: number): [first: number, count: number][] =>
  Array.from({ length: Math.ceil(total / size) }, (_, i) => [i * size, Math.min(size, total - i * size)]);
