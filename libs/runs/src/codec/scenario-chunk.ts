import type { ScenarioFile, ScenarioSource } from '#market';
import { SCENARIO_BLOCK } from '#projection';
import { decodeFrame, encodeFrame } from './frame.js';

/** A scenario reading's `content`. Chunk i holds SCENARIO_BLOCK scenarios from i × SCENARIO_BLOCK, with their names. */
export type ScenarioContent = Pick<ScenarioFile, 'count' | 'months' | 'indices'> & {
  /** Those of its zero rates, if it has any. */
  readonly terms?: readonly number[];
};

type Header = Pick<ScenarioFile, 'months' | 'names'> & Pick<ScenarioContent, 'terms'>;
type Column = 'deflators' | `levels${number}` | `zeros${number}`;

export function encodeScenarios(file: ScenarioFile): {
  content: ScenarioContent;
  chunks: Iterable<Uint8Array>;
} {
  const { count, months, indices, curves } = file;
  const terms = curves && { terms: curves.terms };
  function* chunks(): Generator<Uint8Array> {
    for (let first = 0; first < count; first += SCENARIO_BLOCK) {
      const end = Math.min(count, first + SCENARIO_BLOCK);
      const paths = (values: Float64Array) => values.subarray(first * (months + 1), end * (months + 1));
      const header: Header = { months, names: file.names.slice(first, end), ...terms };
      yield encodeFrame(header, {
        deflators: paths(file.deflators),
        ...Object.fromEntries(file.levels.map((levels, i) => [`levels${i}`, paths(levels)])),
        ...Object.fromEntries((curves?.zeros ?? []).map((zeros, i) => [`zeros${i}`, paths(zeros)])),
      });
    }
  }
  return { content: { count, months, indices, ...terms }, chunks: { [Symbol.iterator]: chunks } };
}

/** Serves the scenarios in consecutive chunks from `firstChunk`, with the file's `columns` as the indices. */
export function decodeScenarios(
  chunks: readonly Uint8Array[],
  firstChunk: number,
  columns: readonly number[],
): { names: string[]; source: ScenarioSource } {
  const blocks = chunks.map((chunk) => decodeFrame<Header, Column>(chunk));
  const names = blocks.flatMap(({ header }) => header.names);

  const source: ScenarioSource = (first, count, months) => {
    const start = first - firstChunk * SCENARIO_BLOCK;
    if (start < 0 || start + count > names.length || months > blocks[0].header.months) {
      throw new RangeError(
        `scenarios ${first + 1}–${first + count} to month ${months} are not in these chunks`,
      );
    }
    function gather(column: Column): Float64Array {
      const values = new Float64Array(count * (months + 1));
      for (let s = 0; s < count; s++) {
        const { header, arrays } = blocks[Math.floor((start + s) / SCENARIO_BLOCK)];
        const from = ((start + s) % SCENARIO_BLOCK) * (header.months + 1);
        values.set(arrays[column].subarray(from, from + months + 1), s * (months + 1));
      }
      return values;
    }
    const { terms } = blocks[0].header;
    return {
      ...(terms && { curves: { terms, zeros: terms.map((_, i) => gather(`zeros${i}`)) } }),
      count,
      months,
      deflators: gather('deflators'),
      levels: columns.map((i) => gather(`levels${i}`)),
    };
  };
  return { names, source };
}
