import { InputError } from '#errors';
import { xmlParser, type Attributes } from '../xml.js';
import { dateOfSerial, isoDate } from './dates.js';
import { isBlank, type Cell, type Row } from './grid.js';
import { parseNumber } from './numbers.js';
import { statementOf } from './statements.js';

const MOST_COLUMNS = 16_384;
/** Empty cells take no room in the file, but do in a row. This many are allowed for each that is filled. */
const GAPS_A_CELL = 100;

/** What a cell's number format says of its meaning. */
export interface NumberStyle {
  readonly date: boolean;
  readonly percent: boolean;
  /** The width of a format such as 000000, which shows an id with its leading zeros. */
  readonly digits: number;
  /** A unit that the format writes after the figure without scaling it, as 0.00"%" does. */
  readonly unit?: string;
}

/** `id` is one of the built-in formats of ECMA-376, unless the workbook gives it a `code`. */
export function numberStyle(id: number, code?: string): NumberStyle {
  if (code === undefined) {
    const date = (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || id === 36;
    return { date, percent: id === 9 || id === 10, digits: 0 };
  }
  const bare = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  return {
    date: /[dy]/i.test(bare),
    percent: bare.includes('%'),
    digits: /^0+$/.test(bare) ? bare.length : 0,
    // A per-cent sign, or a comma after the last digit, scales what is shown, and the value is then the true one.
    unit: /%|[0#],+(?![0#,])/.test(bare) ? undefined : writtenUnit(code.slice(0, 255)),
  };
}

const WRITTEN_UNIT =
  /^(?:%|‰|bps?|per ?(?:cent|mille)|[kmy]|mn|bn|thousands?|millions?|['’]000|mos?|mths?|months?|yrs?|years?)(?!\p{L})/iu;

function writtenUnit(code: string): string | undefined {
  const [positive] = code.replace(/\[[^\]]*\]|[_*]./g, '').split(';');
  const text = (/(?:"[^"]*"|\\.|[ ‰])+$/.exec(positive)?.[0] ?? '').replace(/["\\]/g, '').trim();
  return WRITTEN_UNIT.test(text) ? text : undefined;
}

/** Joins the runs of a string, leaving out their phonetic guides. */
export function richText(): {
  open: (name: string) => void;
  close: (name: string, text: string) => void;
  take: () => string;
} {
  let joined = '';
  let phonetic = false;
  return {
    open(name) {
      if (name === 'rPh') phonetic = true;
    },
    close(name, text) {
      if (name === 'rPh') phonetic = false;
      if (name === 't' && !phonetic) joined += text;
    },
    take() {
      const text = plainText(joined);
      joined = '';
      return text;
    },
  };
}

/** Undoes XLSX's _x000D_ escapes. A zero or half a surrogate pair could not be stored. */
const plainText = (text: string): string =>
  text
    .replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/[\0\p{Cs}]/gu, '\uFFFD')
    .trim();

interface Workbook {
  readonly strings: readonly string[];
  readonly styles: readonly NumberStyle[];
  readonly epoch: number;
}

function cellOf({ t: type = 'n', s = '0' }: Attributes, raw: string, book: Workbook): Cell {
  if (raw === '') return '';
  if (type === 's') return book.strings[+raw] ?? '#REF!';
  if (type === 'b') return raw === '1' ? 'TRUE' : 'FALSE';
  const value = Number(raw);
  if (type !== 'n' || !Number.isFinite(value)) return plainText(raw);
  const style = book.styles[+s] as NumberStyle | undefined;
  const date = style?.date ? dateOfSerial(value, book.epoch) : undefined;
  if (date) return isoDate(date);
  const unit = style?.unit;
  if (unit !== undefined) {
    const { rateUnit, periods } = statementOf(`(${unit})`);
    const rate = rateUnit && !periods ? parseNumber(String(value), 'point', rateUnit) : undefined;
    const text = `${value} ${unit}`;
    return rate === undefined ? { value, text, percent: false, unit } : { value: rate, text, percent: true };
  }
  const width = Number.isInteger(value) && value >= 0 ? (style?.digits ?? 0) : 0;
  return { value, text: String(value).padStart(width, '0'), percent: style?.percent ?? false };
}

/** The index of the column in a reference such as AB12. */
export function columnIndex(reference: string): number {
  let index = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) index = index * 26 + reference.charCodeAt(i) - 64;
  return index - 1;
}

export async function* sheetRows(
  file: string,
  xml: AsyncIterable<string>,
  book: Workbook,
): AsyncGenerator<Row[]> {
  const rows: Row[] = [];
  const inline = richText();
  let number = 0;
  let cells: Cell[] = [];
  let column = -1;
  let cell: Attributes = {};
  let raw: string | undefined;
  let formula = false;
  let spareGaps = 100 * MOST_COLUMNS;

  const parser = xmlParser(file, {
    open(name, attributes) {
      if (name === 'c') {
        [cell, raw, formula] = [attributes, undefined, false];
        column = attributes.r === undefined ? column + 1 : columnIndex(attributes.r);
        if (column < cells.length || column >= MOST_COLUMNS) {
          throw new InputError({
            file,
            row: number,
            cause: 'the workbook is damaged (a cell is out of place); save it again',
          });
        }
      } else if (name === 'row') {
        [number, cells, column] = [Number(attributes.r) || number + 1, [], -1];
      } else if (name === 'mergeCell') {
        const { ref = '' } = attributes;
        rows.push({ number: Number(/\d+/.exec(ref)?.[0]), cells: [], merged: ref });
      } else inline.open(name);
    },
    close(name, text) {
      if (name === 'v') raw = text.trim();
      else if (name === 'f') formula = true;
      else if (name === 'is') raw = inline.take();
      else if (name === 'c') {
        // Programs that write formulas often store no result, and that must not pass for an empty cell.
        const unsaved = formula && (raw === undefined || (raw === '' && cell.t !== 'str'));
        const content = unsaved ? '#FORMULA WITH NO SAVED RESULT' : cellOf(cell, raw ?? '', book);
        if (content === '') return;
        spareGaps += GAPS_A_CELL - (column - cells.length);
        if (spareGaps < 0)
          throw new InputError({
            file,
            row: number,
            cause: 'the sheet has many rows with a cell far to the right; delete those columns',
          });
        while (cells.length < column) cells.push('');
        cells.push(content);
      } else if (name === 'row') {
        if (!isBlank(cells)) rows.push({ number, cells });
      } else inline.close(name, text);
    },
  });
  for await (const text of xml) {
    parser.write(text);
    yield rows.splice(0);
  }
  parser.close();
}
