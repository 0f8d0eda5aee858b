import { Parser, type CsvError } from 'csv-parse';
import { InputError } from '#errors';
import type { TextFile } from '../encoding.js';
import { EPOCH_1900 } from './dates.js';
import { HEAD_ROWS, isBlank, textOf, type Grid, type Row } from './grid.js';

export const DELIMITERS = [',', ';', '\t', '|'] as const;

const LONGEST_ROW = 1 << 20;
const LINE_END = /\r\n|\n|\r/g;
// A carriage return that ends a chunk may have its line feed in the next.
const WHOLE_LINE_END = /\r\n|\n|\r(?!$)/;
const SPACE = /[^\S\r\n]/;
const END_OF_FILE = '\x1a';

/** Keeps records for its owner to take after each write, in place of passing them down a stream. */
class RecordParser extends Parser {
  readonly records: string[][] = [];

  override push(record: string[] | null): boolean {
    if (record) this.records.push(record);
    return true;
  }
}

async function* rowsOf(
  file: string,
  text: AsyncIterable<string> | string[],
  delimiter: string,
): AsyncGenerator<Row[]> {
  const parser = new RecordParser({
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    trim: delimiter !== '\t',
  });
  // Errors arrive through the callbacks of write and end.
  parser.on('error', () => undefined);
  let line = 1;
  let hasQuotes = false;
  /** Whether any cell so far may need trimming. */
  let hasSpaces = false;
  let unfinished = 0;
  const refusal = (cause: string): InputError => new InputError({ file, row: line, cause });
  const unclosed = (): InputError => refusal('a quotation mark opens a cell here and is not closed');

  const take = (): Row[] => {
    const rows: Row[] = [];
    for (const cells of parser.records.splice(0)) {
      let lines = 1;
      for (let i = 0; i < cells.length; i++) {
        const breaks = hasQuotes ? (cells[i].match(LINE_END)?.length ?? 0) : 0;
        // Two stray quotation marks make one cell of all the rows between them.
        if (breaks > 0 && cells.length > 2 && cells[i].split(delimiter).length >= cells.length)
          throw unclosed();
        lines += breaks;
        if (hasSpaces) cells[i] = cells[i].trim();
      }
      if (!isBlank(cells) && cells[0] !== END_OF_FILE) rows.push({ number: line, cells });
      line += lines;
    }
    return rows;
  };
  async function* feed(act: (done: (error?: Error | null) => void) => void): AsyncGenerator<Row[]> {
    const error = await new Promise<Error | null | undefined>(act);
    if (parser.records.length > 0) unfinished = 0;
    yield take();
    if ((error as CsvError | undefined)?.code === 'CSV_QUOTE_NOT_CLOSED') throw unclosed();
    if (error)
      throw refusal('a quoted cell is followed by other text; double each quotation mark inside a cell');
  }

  let rest = '';
  for await (const chunk of text) {
    hasQuotes ||= chunk.includes('"');
    hasSpaces ||= hasQuotes || SPACE.test(chunk);
    unfinished += chunk.length;
    rest += chunk;
    if (hasQuotes) {
      yield* feed((done) => parser.write(rest, done));
      rest = '';
    } else {
      // Until the first quotation mark a line is a row, and splitting it is several times faster than parsing it.
      const lines = rest.split(rest.includes('\r') ? WHOLE_LINE_END : '\n');
      rest = lines.pop() ?? '';
      for (const plain of lines) parser.push(plain.split(delimiter));
      yield* feed((done) => done());
    }
    if (unfinished > LONGEST_ROW)
      throw refusal('the row is over a million characters long; is a quotation mark left open?');
  }
  yield* feed((done) => parser.end(rest, done));
}

export function delimitedGrid(file: string, text: TextFile, delimiter: string): Grid {
  return {
    delimiter,
    epoch: EPOCH_1900,
    batches: () => rowsOf(file, text.open(), delimiter),
    async head() {
      const rows: Row[] = [];
      try {
        for await (const batch of rowsOf(file, [text.head], delimiter))
          rows.push(...batch.slice(0, HEAD_ROWS));
      } catch (error) {
        // The head may end inside a cell, or the delimiter be wrong. A real fault is met again in the full read.
        if (!(error instanceof InputError)) throw error;
      }
      return rows.slice(0, HEAD_ROWS);
    },
  };
}

/** Columns that are padded with spaces, as the Human Mortality Database writes them. */
export function paddedGrid(file: string, text: TextFile): Grid {
  const lines = delimitedGrid(file, text, '\x1f');
  const split = (rows: readonly Row[]): Row[] =>
    rows.map(({ number, cells }) => ({ number, cells: cells.map(textOf).join(' ').split(/\s+/) }));
  return {
    ...lines,
    delimiter: ' ',
    head: async () => split(await lines.head()),
    async *batches() {
      for await (const rows of lines.batches()) yield split(rows);
    },
  };
}
