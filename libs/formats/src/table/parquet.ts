import { Readable } from 'node:stream';
import { types } from 'node:util';
import { InputError, messageOf } from '#errors';
import { allBytes, type Source } from '../source.js';
import { quoted } from '../warnings.js';
import { checkExpansion } from './archive.js';
import { EPOCH_1900 } from './dates.js';
import { HEAD_ROWS, isBlank, type Cell, type Grid, type Row } from './grid.js';
import { parquetSteps, type Limits } from './parquet-process.js';

const MOST_MEGABYTES = 500;
const LIMITS: Limits = { heapMegabytes: 2048, seconds: 120 };

/** A zero or half a surrogate pair could not be stored. */
const plainText = (text: string): string => text.replace(/[\0\p{Cs}]/gu, '\uFFFD').trim();

/** The shortest decimal that a 32-bit float stands for: 0.015, and not 0.014999999664723873. */
function shortest(value: number): number {
  for (let digits = 1; digits < 9; digits++)
    if (Math.fround(+value.toPrecision(digits)) === value) return +value.toPrecision(digits);
  return value;
}

function cellOf(value: unknown, single: boolean): Cell {
  // pandas writes a missing figure as NaN.
  if (value === null || value === undefined || Number.isNaN(value)) return '';
  if (typeof value === 'string') return plainText(value);
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (typeof value === 'bigint') return { value: Number(value), text: String(value), percent: false };
  if (typeof value === 'number') {
    const figure = single && !Number.isInteger(value) ? shortest(value) : value;
    return Number.isFinite(figure) ? { value: figure, text: String(figure), percent: false } : String(figure);
  }
  return types.isDate(value) && !Number.isNaN(value.getTime())
    ? value.toISOString().slice(0, 10)
    : '#NOT A PLAIN VALUE';
}

/** A Parquet table. Its column names are row 0, so that its records are numbered from 1. */
export async function parquetGrid(source: Source, limits = LIMITS): Promise<Grid> {
  const file = source.name;
  const bytes = await allBytes(source, MOST_MEGABYTES);

  async function* batches(): AsyncGenerator<Row[]> {
    let singles: boolean[] = [];
    let [number, stated] = [0, 0];
    try {
      for await (const step of parquetSteps(bytes, limits)) {
        if ('columns' in step) {
          // A cell counts as a byte at least, since a run of equal ones takes almost no room.
          checkExpansion(
            file,
            bytes.length,
            Math.max(step.unpackedBytes, step.rowCount * step.columns.length),
          );
          [singles, stated] = [step.columns.map(({ single }) => single), step.rowCount];
          yield [{ number, cells: step.columns.map(({ name }) => plainText(String(name))) }];
        } else if (number + step.rows.length > stated) throw new Error(`it has more than its ${stated} rows`);
        else
          yield step.rows
            .map((values) => ({
              number: ++number,
              cells: singles.map((single, i) => cellOf(values[i], single)),
            }))
            .filter(({ cells }) => !isBlank(cells));
      }
      if (number !== stated) throw new Error(`it has ${number} of its ${stated} rows`);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError({
        file,
        cause: `the Parquet file cannot be read: ${quoted(messageOf(error).replaceAll('undefined', 'unknown'))}; write it again`,
      });
    }
  }

  const first: Row[] = [];
  for await (const rows of batches()) if (first.push(...rows) > HEAD_ROWS) break;
  return {
    format: 'Parquet',
    epoch: EPOCH_1900,
    batches: first.length > HEAD_ROWS ? batches : () => Readable.from([first]),
    head: () => Promise.resolve(first.slice(0, HEAD_ROWS)),
  };
}
