import { PRODUCT_LIMITS, type TableEntries } from '#product';
import { SEX_CHOICES } from '../fields.js';
import type { ReadingOptions } from '../options.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import { textOf, type Row } from '../table/grid.js';
import type { Column, TableShape } from '../table/header.js';
import { hasPercentSign, isNumber, numberReadings, parseNumber } from '../table/numbers.js';
import { openTable } from '../table/open.js';
import type { Table } from '../table/table.js';
import { isUnitsRow } from '../table/units.js';
import { quoted } from '../warnings.js';

export interface ProductTable {
  /** The name of each key, in order. */
  readonly keys: readonly string[];
  /** The header of the values, unless the table is wide. */
  readonly value?: string;
  /** Whether the last key runs across the header. */
  readonly wide: boolean;
  readonly entries: TableEntries;
}

/** A last band may be written as "10+". */
const bare = (key: string): string => key.replace(/(?<=\d) ?\+$/, '');

/** Any two words could head this table, so a row of headings above its own names is made a title. */
function withoutHeadings(rows: readonly Row[]): readonly Row[] {
  const hasFigure = ({ cells }: Row): boolean => cells.some((cell) => isNumber(bare(textOf(cell))));
  const data = rows.findIndex(hasFigure);
  if (data < 2 || !isNumber(bare(textOf(rows[data].cells[0]))) || isUnitsRow(rows[data - 1])) return rows;
  return rows.map((row, i) => (i < data - 1 ? { ...row, cells: [row.cells.map(textOf).join(',')] } : row));
}

const TABLE: TableShape = {
  unstack: withoutHeadings,
  expected: 'a name for each key and then one for the value, or with the last key across it',
  fields: [],
  accepts: () => true,
  isHeader(columns) {
    const named = columns.filter(({ key }) => key !== '');
    const figures = named.filter(({ header }) => isNumber(bare(header))).length;
    return named.length >= 2 && !isNumber(bare(named[0].header)) && figures !== 1;
  },
};

/** The place of the first column whose header is a value of the last key, or −1 if the table is not wide. */
function firstAcross(columns: readonly Column[]): number {
  const corner = columns.findIndex(({ header }) => header.includes('\\'));
  if (corner >= 0) return corner + 1;
  const figure = columns.findIndex(({ header }) => isNumber(bare(header)));
  if (figure >= 0) return figure;
  const areSexes = columns.length > 2 && columns.slice(-2).every(({ key }) => SEX_CHOICES.byKey.has(key));
  return areSexes ? columns.length - 2 : -1;
}

function keysAcross(table: Table, columns: readonly Column[]): (string | number)[] {
  if (columns.every(({ key }) => SEX_CHOICES.byKey.has(key)))
    return columns.map(({ key, name }) => SEX_CHOICES.byKey.get(key) ?? name);
  if (!columns.some(({ header }) => isNumber(bare(header)))) return columns.map(({ name }) => name);
  return columns.map((column) => {
    const text = bare(column.header);
    const { point, comma } = numberReadings(text);
    const onlyMark =
      point === undefined ? 'comma' : comma === undefined || comma === point ? 'point' : undefined;
    const mark =
      table.options.decimalMark ?? onlyMark ?? (table.grid.delimiter === ';' ? undefined : 'point');
    const key = mark && parseNumber(text, mark, hasPercentSign(text) ? -2 : 0);
    if (key !== undefined) return key;
    const cause = mark
      ? 'is not a number, as the other keys are'
      : `could be ${point} or ${comma}; set decimalMark`;
    table.headerFault(`${quoted(text)} ${cause}`, column);
    return text;
  });
}

/** A key is a number wherever any cell of its column is, so that a slip is not taken for a word. */
function keyReader(cells: CellReader, column: Column, rows: readonly Row[]): (row: Row) => string | number {
  const texts = rows.map((row) => bare(cells.text(row, column)));
  if (texts.filter(isNumber).length > texts.length / 2)
    return (row) => {
      const cell = row.cells[column.index];
      const plain = {
        ...row,
        cells: row.cells.with(column.index, typeof cell === 'string' ? bare(cell) : cell),
      };
      return cells.figure(plain, column) ?? NaN;
    };
  const areSexes = texts.every((text) => SEX_CHOICES.byKey.has(text.toLowerCase()));
  return (row) => {
    const text = cells.text(row, column);
    return areSexes ? (SEX_CHOICES.byKey.get(text.toLowerCase()) ?? text) : text;
  };
}

/** A column for each key and then the value; or, in the wide layout, the last key across the header. */
export async function readProductTable(
  source: Source,
  options?: ReadingOptions,
): Promise<Reading<ProductTable>> {
  const table = await openTable(source, TABLE, options);
  const columns = table.dataColumns();
  const across = firstAcross(columns);
  const wide = across >= 0;
  const [keyColumns, headed] = [columns.slice(0, across), columns.slice(across)];
  // Across the header, a per-cent sign on a number belongs to the key.
  const valueColumns = headed.map((column) =>
    isNumber(bare(column.header)) ? { ...column, percent: false, says: {} } : column,
  );
  if (textOf(table.header.cells[0]) === '' && table.grid.delimiter !== undefined)
    table.headerFault('the first column has no header; name its key');
  else if (keyColumns.length === 0 || valueColumns.length === 0)
    table.headerFault('there must be a column of keys and a column of values');
  else if (keyColumns.length + Number(wide) > PRODUCT_LIMITS.tableKeys)
    table.headerFault(
      `a table has at most ${PRODUCT_LIMITS.tableKeys} keys; if the last runs across the header, say so with a backslash, as in "age\\plan"`,
    );
  else if (table.says.moneyUnit && !columns.some(({ says }) => says?.moneyUnit))
    table.headerFault(
      'the title gives the amounts a scale, but not which columns have it; put it in their headers',
    );
  const lastKeys = wide ? keysAcross(table, valueColumns) : [];
  for (const column of keyColumns) table.readAs.set(column, 'key');
  for (const column of valueColumns) table.readAs.set(column, 'value');
  if (table.says.periods ?? valueColumns.find(({ says }) => says?.periods))
    table.warnings.add({
      cause:
        'the file gives its figures for less than a year, and nothing is converted; check what the product expects',
    });

  const cells = new CellReader(table, { numbers: [...keyColumns, ...valueColumns] });
  const rows = await cells.rows(Math.floor(PRODUCT_LIMITS.tableValues / (valueColumns.length || 1)));
  const readers = keyColumns.map((column) => keyReader(cells, column, rows));
  const rowOfKeys = new Map<string, number>();
  const entries = rows.flatMap((row) => {
    if (!keyColumns.every((column) => cells.require(row, column))) return [];
    const keys = readers.map((read) => read(row));
    const earlier = rowOfKeys.get(JSON.stringify(keys));
    if (earlier)
      cells.fault(row, keyColumns[0], `${quoted(keys.join(', '))} is repeated from row ${earlier}`);
    else if (!keys.includes(NaN)) rowOfKeys.set(JSON.stringify(keys), row.number);
    return valueColumns.flatMap((column, i) => {
      if (!wide) cells.require(row, column);
      else if (!cells.filled(row, column))
        cells.warn(row, column, "the cell is empty, so it takes its neighbour's value");
      const value = column.says?.moneyUnit ? cells.number(row, column) : cells.rate(row, column);
      return value === undefined ? [] : [{ keys: wide ? [...keys, lastKeys[i]] : keys, value }];
    });
  });
  table.faults.throwIfAny();
  const names = keyColumns.flatMap(({ name }) => name.split('\\').map((part) => part.trim()));
  const keys = wide && names.length === keyColumns.length ? [...names, 'the header'] : names;
  return {
    content: { keys, ...(!wide && { value: valueColumns[0].name }), wide, entries },
    warnings: table.warnings.list(),
  };
}
