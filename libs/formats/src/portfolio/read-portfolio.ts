import { Readable } from 'node:stream';
import { InputError } from '#errors';
import type { Policy } from '#policy';
import { Fields } from '../fields.js';
import type { ReadingOptions } from '../options.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import { dateReadings, EPOCH_1900, type CalendarDate } from '../table/dates.js';
import type { Grid } from '../table/grid.js';
import type { Column } from '../table/header.js';
import { findTable, openTable } from '../table/open.js';
import type { Table } from '../table/table.js';
import { quoted } from '../warnings.js';
import { checkControlTotals } from './control-totals.js';
import { ganValdezLayout } from './gan-valdez-layout.js';
import type { Contract } from './layout.js';
import { productColumns, shapeWithProducts, withProducts } from './product-layout.js';
import { PROJECTED_STATE, withProjectedState } from './projected-state.js';
import { RepeatedIds } from './repeated-ids.js';
import { isGanValdez, PORTFOLIO } from './shape.js';
import { standardLayout } from './standard-layout.js';

export interface PortfolioSummary {
  policies: number;
  labels: string[];
  /** The file's headers for those of our columns that a run may name. */
  headers: Record<string, string>;
  warnings: string[];
}

const LONGEST_ID = 200;

export const shapeFor = ({ products }: ReadingOptions) =>
  products ? shapeWithProducts(PORTFOLIO, products) : PORTFOLIO;

/**
 * Streams a book to `sink`. Faults are thrown together at the end, and the caller then discards what it was given.
 * With no valuation date the file is checked as far as it can be, and only `observe` sees its contracts: an age or
 * a term that needs the date is then NaN.
 */
export async function readPortfolio(
  source: Source,
  options: ReadingOptions,
  sink: (policy: Policy) => void | Promise<void>,
  observe?: (contract: Contract) => void,
): Promise<PortfolioSummary> {
  const valuationDate =
    options.valuationDate === undefined ? undefined : parseValuationDate(options.valuationDate);
  const table = await openTable(source, shapeFor(options), options);
  if (source.trace && isGanValdez(table.columns)) source.trace.layout = 'the Gan-Valdez book';
  return readPolicies(table, valuationDate, sink, observe);
}

/** One policy from its cells by column, which mean what they would in a file called `name`. */
export async function readPolicyRow(
  name: string,
  cells: Readonly<Record<string, string>>,
  valuationDate: string,
  products?: ReadingOptions['products'],
): Promise<{ policy: Policy; warnings: string[] }> {
  const rows = [Object.keys(cells), Object.values(cells)].map((texts, i) => ({
    number: i + 1,
    cells: texts.map((text) => text.trim()),
  }));
  const grid: Grid = {
    // As in a file cut at commas, 1.234 then has a decimal point.
    delimiter: ',',
    epoch: EPOCH_1900,
    takesNoOptions: true,
    head: () => Promise.resolve(rows),
    batches: () => Readable.from([rows]),
  };
  const options = { valuationDate, products };
  const table = await findTable({ name, grids: [grid], warnings: [], options }, shapeFor(options));
  const policies: Policy[] = [];
  const { warnings } = await readPolicies(
    table,
    parseValuationDate(valuationDate),
    (read) => void policies.push(read),
  );
  return { policy: policies[0], warnings };
}

async function readPolicies(
  table: Table,
  valuationDate: CalendarDate | undefined,
  sink: (policy: Policy) => void | Promise<void>,
  observe?: (contract: Contract) => void,
): Promise<PortfolioSummary> {
  const { products } = table.options;
  const plain = isGanValdez(table.columns)
    ? ganValdezLayout(table)
    : standardLayout(table, productColumns(table, products ?? []));
  const layout = products ? withProducts(table, plain, products) : plain;
  const stateColumn = layout.labels.find(({ header }) => header === PROJECTED_STATE);
  const labelColumns = namedApart(
    table,
    layout.labels.filter((column) => column !== stateColumn),
  );
  if (table.says.moneyUnit && !layout.numbers.some((column) => column?.says?.moneyUnit))
    table.headerFault(
      'the title gives the amounts a scale, but not which columns have it; put it in each of their headers, as in "account_value (000)"',
    );
  const cells = new CellReader(table, {
    numbers: layout.numbers,
    dates: layout.dates,
    knownDate: valuationDate && layout.currentDate && { column: layout.currentDate, date: valuationDate },
    tolerateDateOrder: !valuationDate,
  });

  const { terms = [] } = layout;
  const ids = new RepeatedIds();
  let policies = 0;
  for await (const rows of cells.batches()) {
    for (const row of rows) {
      const fields = new Fields(cells, row);
      const id = layout.id ? readId(fields, layout.id, ids) : String(row.number);
      const contract = withProjectedState(layout.contract(fields, valuationDate), fields, stateColumn);
      policies++;
      if (table.faults.count === 0) observe?.(contract);
      if (!valuationDate || table.faults.count > 0) continue;
      const labels = Object.fromEntries(labelColumns.map((column) => [column.header, fields.text(column)]));
      for (const { name, column } of terms)
        if (fields.filled(column) && !Object.hasOwn(contract.terms ?? {}, name))
          labels[name] = fields.text(column);
      // The contract is this row's alone, and adding to it is much quicker than copying it.
      const stored = sink(Object.assign(contract, { id, row: row.number, labels }));
      if (stored) await stored;
    }
  }
  if (policies === 0 && table.faults.count === 0) table.headerFault('there are no policies below the header');
  if (layout.id) await ids.report(table, layout.id);
  table.faults.throwIfAny();
  layout.finish?.();
  await checkControlTotals(table);
  const headers = Object.fromEntries(
    Object.entries(layout.checkedLater).flatMap(([name, column]) =>
      column ? [[name, column.header] as const] : [],
    ),
  );
  return {
    policies,
    headers,
    labels: [...labelColumns.map(({ header }) => header), ...terms.map(({ name }) => name)],
    warnings: table.warnings.list(),
  };
}

/** A second label with the same header is "note (2)". */
function namedApart(table: Table, labels: readonly Column[]): Column[] {
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  return labels.map((column) => {
    let { header } = column;
    let count = counts.get(column.header) ?? 1;
    while (taken.has(header)) header = `${column.header} (${++count})`;
    taken.add(header);
    counts.set(column.header, count);
    if (count > 1)
      table.warnings.add({
        column: column.header,
        cause: `the header is repeated, so this label is named ${quoted(header)}`,
      });
    return { ...column, header };
  });
}

function parseValuationDate(text: string): CalendarDate {
  const date = /^\d{4}-\d\d-\d\d$/.test(text) ? dateReadings(text)['day-first'] : undefined;
  if (!date)
    throw new InputError({
      path: 'valuationDate',
      cause: `${quoted(text)} is not a date in the form YYYY-MM-DD`,
    });
  return date;
}

function readId(fields: Fields, column: Column, ids: RepeatedIds): string {
  if (!fields.require(column)) return '';
  const id = fields.text(column);
  if (/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/u.test(id))
    fields.fault(column, `${quoted(id)} holds a control character`);
  else if (id.length > LONGEST_ID) fields.fault(column, `an id may have ${LONGEST_ID} characters at most`);
  else ids.add(id);
  if (/^\d(?:[.,]\d+)?e\+\d+$/i.test(id))
    fields.warn(column, 'the id is in scientific notation, so it may have lost digits');
  return id;
}
