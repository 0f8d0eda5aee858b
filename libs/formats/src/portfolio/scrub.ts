// A copy of an in-force file with some columns emptied, and others replaced by pseudonyms.
import { createHmac } from 'node:crypto';
import iconv from 'iconv-lite';
import { InputError, findName, suggestion } from '#errors';
import type { ReadingOptions } from '../options.js';
import { MOVEMENTS } from '../read-movements.js';
import type { Source } from '../source.js';
import { textOf, type Row } from '../table/grid.js';
import { columnsOf, keyOf } from '../table/header.js';
import { isNote, isTotalsRow } from '../table/margins.js';
import { findTable, openTableFile } from '../table/open.js';
import type { Table } from '../table/table.js';
import { quoted } from '../warnings.js';
import { productColumns } from './product-layout.js';
import { shapeFor } from './read-portfolio.js';
import { PORTFOLIO } from './shape.js';

/** Columns, by their headers or our names for them. */
export interface Scrubbing {
  readonly drop?: readonly string[];
  readonly pseudonymise?: readonly string[];
}

const ID_KEYS = ['policyid', 'recordid'];

/** 96 bits: among ten million policies, the chance that two share one is below 1e-15. */
export const pseudonym = (secret: string, text: string): string =>
  `p${createHmac('sha256', secret).update(text).digest('hex').slice(0, 24)}`;

/** The places of the named columns. One that is valued is refused, since an empty cell may be read as zero. */
function placesOf(table: Table, option: keyof Scrubbing, names: readonly string[] = []): Set<number> {
  const written = columnsOf(table.header);
  const headers = written.map(({ header }) => header);
  const places = new Set<number>();
  for (const name of names) {
    const readFrom = table.columns.filter(({ key }) => key === keyOf(name)).map((c) => c.origin ?? c.index);
    const byHeader = written.filter(({ header }) => findName([header], name) === 0).map(({ index }) => index);
    const found = byHeader.length > 0 ? byHeader : readFrom.filter((place) => place < written.length);
    if (found.length === 0)
      table.headerFault(`${option} names ${quoted(name)}, which is not a column${suggestion(name, headers)}`);
    for (const place of found) places.add(place);
  }
  const { products = [], select = {}, codes = {} } = table.options;
  const ofProducts = productColumns(table, products);
  const choosing = [select, codes, ...products.map(({ where = {} }) => where)].flatMap((each) =>
    Object.keys(each),
  );
  for (const column of table.columns.filter(({ index, origin }) => places.has(origin ?? index))) {
    const { key, name } = column;
    const isChosenBy = [name, column.header].some((each) => findName(choosing, each) >= 0);
    const isValued =
      ofProducts.includes(column) ||
      PORTFOLIO.fields.some((field) => keyOf(field) === key) ||
      (PORTFOLIO.accepts?.(name) && !/^label_/i.test(name));
    if (ID_KEYS.includes(key) ? option === 'drop' || isChosenBy : isValued || isChosenBy)
      table.headerFault(`${option} cannot take this column, because the valuation needs it`, column);
  }
  return places;
}

/** The copy keeps the file's encoding, delimiter and numbering of rows, so that it is read with the same options. */
export async function* scrubPortfolio(
  source: Source,
  options: ReadingOptions,
  { drop, pseudonymise }: Scrubbing,
  secret: string,
  kind: 'portfolio' | 'movements' = 'portfolio',
): AsyncGenerator<Uint8Array> {
  const file = await openTableFile(source, options);
  const table = await findTable(file, kind === 'movements' ? MOVEMENTS : shapeFor(options));
  // A file of movements is given its book's columns, and has only some of them.
  const headers = [...columnsOf(table.header), ...table.columns].map(({ name }) => name);
  const own = (names?: readonly string[]) =>
    names?.filter((name) => kind === 'portfolio' || findName(headers, name) >= 0);
  const grid = file.grids.find(
    ({ delimiter }) => delimiter !== undefined && delimiter === table.grid.delimiter,
  );
  const [delimiter, encoding] = [grid?.delimiter, file.encoding];
  if (!grid || !delimiter || !encoding)
    throw new InputError({
      file: source.name,
      cause: 'drop and pseudonymise need delimited text; save the table as CSV',
    });
  const [dropped, masked] = [
    placesOf(table, 'drop', own(drop)),
    placesOf(table, 'pseudonymise', own(pseudonymise)),
  ];
  table.faults.throwIfAny();

  const lastHeading = (table.units ?? table.header).number;
  function scrubbed(row: Row): string[] {
    const cells = row.cells.map(textOf);
    if (row.number <= lastHeading) return cells;
    if (isNote(row, table.header.cells.length)) return ['Note: this line was removed'];
    // The word that marks a row of totals stays, in whichever column it is.
    const kept = isTotalsRow(row) ? cells.findIndex((cell) => cell !== '') : -1;
    return cells.map((cell, place) => {
      if (place === kept || cell === '') return cell;
      // A cell with no header is not read, and may be part of a name that held the delimiter.
      const isStray = textOf(table.header.cells[place]) === '';
      return dropped.has(place) || isStray
        ? ''
        : masked.has(place)
          ? kept < 0
            ? pseudonym(secret, cell)
            : ''
          : cell;
    });
  }
  const quote = (cell: string): string =>
    cell.includes(delimiter) || /["\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;

  // A byte-order mark overrules any encoding that the options state, as it did in the original.
  const encoder = iconv.getEncoder(encoding, { addBOM: /^utf/i.test(encoding) });
  let line = 1;
  for await (const rows of grid.batches()) {
    let text = '';
    for (const row of rows) {
      const written = scrubbed(row).map(quote).join(delimiter);
      text += `${'\n'.repeat(Math.max(0, row.number - line))}${written}\n`;
      line = row.number + written.split('\n').length;
    }
    yield encoder.write(text);
  }
}
