import { InputError } from '#errors';
import { textOf, type Grid, type Row } from '../table/grid.js';
import { keyOf } from '../table/header.js';
import { numberReadings } from '../table/numbers.js';
import type { TableFile } from '../table/open.js';
import { quoted } from '../warnings.js';
import { MOST_VALUES, scaleValue, type SoaDocument, type SoaTable } from './soa-document.js';

const HEADER_KEY = 'row\\column';

const labelOf = ({ cells }: Row): string => keyOf(textOf(cells[0])).replace(/:$|^row,column.*>/g, '');

async function gridOf({ grids }: TableFile): Promise<Grid | undefined> {
  for (const grid of grids) {
    const labels = (await grid.head()).filter(({ cells }) => cells.length > 1).map(labelOf);
    if (labels.includes(HEADER_KEY) && labels.includes('axisname')) return grid;
  }
  return undefined;
}

/** The table library's CSV export, if the file is one: lines of metadata, and a block of rates for each table. */
export async function parseSoaCsv(file: TableFile): Promise<SoaDocument | undefined> {
  const grid = await gridOf(file);
  if (!grid) return undefined;
  if (file.trace) file.trace.layout = "the SOA's export of a table";
  const document: SoaDocument = { name: '', contentType: '', tables: [] };
  let headings: string[] | undefined;
  let values = 0;
  for await (const rows of grid.batches()) {
    for (const row of rows) {
      const [first = '', ...rest] = row.cells.map(textOf);
      const [label, table] = [labelOf(row), document.tables.at(-1)];
      if ((values += rest.length + 1) > MOST_VALUES)
        throw new InputError({ file: file.name, cause: 'the file is too large to be a mortality table' });
      if (label === 'table#') {
        document.tables.push({ scaling: '', axes: [], values: [] });
        headings = undefined;
      } else if (table && headings) {
        // A line of prose under the rates has none of its own.
        if (/\d/.test(first) || rest.some(Boolean)) addRates(file.name, table, headings, row);
      } else if (label === 'tablename') document.name = rest[0] ?? '';
      else if (label === 'contenttype') document.contentType = rest[0] ?? '';
      else if (table && label === 'scalingfactor') table.scaling = rest[0] ?? '';
      else if (table && label === 'axisname')
        table.axes.push(...rest.filter(Boolean).map((name) => ({ name, step: 1 })));
      else if (table && label === 'increment') table.axes.forEach((axis, i) => (axis.step = Number(rest[i])));
      else if (label === HEADER_KEY) headings = rest;
    }
  }
  return document;
}

function addRates(file: string, table: SoaTable, headings: readonly string[], { number, cells }: Row): void {
  const [age, ...rates] = cells.map(textOf);
  const stray = rates.find((text, i) => text !== '' && !headings[i]);
  if (stray)
    throw new InputError({ file, row: number, cause: `${quoted(stray)} is in a column with no header` });
  headings.forEach((heading, i) => {
    if (heading === '') return;
    const text = rates[i] ?? '';
    // No rate is above 1, so a comma in one is a decimal mark.
    const { comma } = numberReadings(text);
    table.values.push({
      at: (table.axes.length > 1 ? [age, heading] : [age]).map(scaleValue),
      text: text.includes(',') && comma !== undefined ? text.replace(',', '.') : text,
      row: number,
    });
  });
}
