import type { OuterScenarioFile } from '#market';
import { decodeFrame, encodeFrame } from './frame.js';

export const OUTER_BLOCK = 1024;

/** The `content` of a reading of outer scenarios. Chunk i holds OUTER_BLOCK of them from i × OUTER_BLOCK. */
export interface OuterContent extends Pick<OuterScenarioFile, 'factors'> {
  readonly count: number;
}

export function encodeOuterScenarios({ factors, moves, names, rows }: OuterScenarioFile): {
  content: OuterContent;
  chunks: Iterable<Uint8Array>;
} {
  function* chunks(): Generator<Uint8Array> {
    for (let first = 0; first < names.length; first += OUTER_BLOCK) {
      const part = (values: Float64Array): Float64Array => values.subarray(first, first + OUTER_BLOCK);
      yield encodeFrame(
        { names: names.slice(first, first + OUTER_BLOCK) },
        { rows: part(rows), ...Object.fromEntries(moves.map((values, k) => [`moves${k}`, part(values)])) },
      );
    }
  }
  return { content: { count: names.length, factors }, chunks: { [Symbol.iterator]: chunks } };
}

/** A chunk's scenarios, with the moves of these columns of the file. */
export function decodeOuterScenarios(
  chunk: Uint8Array,
  columns: readonly number[],
): Omit<OuterScenarioFile, 'factors'> {
  const { header, arrays } = decodeFrame<{ names: string[] }, 'rows' | `moves${number}`>(chunk);
  return { names: header.names, rows: arrays.rows, moves: columns.map((k) => arrays[`moves${k}`]) };
}
