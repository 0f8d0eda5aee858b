import { InputError } from '#errors';
import type { Policy } from '#policy';
import type { ReadingOptions } from '../options.js';
import type { Contract } from './layout.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import { dateReadings, type CalendarDate } from '../table/dates.js';
import { keyOf, type Column, type TableShape } from '../table/header.js';
import { openTable } from '../table/open.js';
import { quoted } from '../warnings.js';
import { POLICY_COLUMNS } from './columns.js';
import { Fields } from '../fields.js';
import { GAN_VALDEZ_COLUMNS, ganValdezLayout } from './gan-valdez-layout.js';
import { standardLayout } from './standard-layout.js';

export interface PortfolioSummary {
  policies: number;
  labels: string[];
  /** The file's headers for our `sex`, `age` and `fund_<name>`. */
  headers: Record<string, string>;
  warnings: string[];
}

const LONGEST_ID = 200;

const matches = (columns: readonly Column[], names: readonly string[]): number =>
  names.filter((name) => columns.some(({ key }) => key === keyOf(name))).length;

const PORTFOLIO: TableShape = {
  expected: 'policy_id, sex, age, term_months and account_value, or the Gan-Valdez columns',
  fields: POLICY_COLUMNS,
  accepts: (name) => /^(?:fund|fee)_./.test(name),
  isHeader: (columns) =>
    Math.max(matches(columns, POLICY_COLUMNS), matches(columns, GAN_VALDEZ_COLUMNS)) >= 2,
};

function isGanValdez(columns: readonly Column[]): boolean {
  if (matches(columns, ['policy_id']) > 0) return false;
  return matches(columns, GAN_VALDEZ_COLUMNS) > matches(columns, POLICY_COLUMNS);
}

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
  const table = await openTable(source, PORTFOLIO, options);
  const layout = isGanValdez(table.columns) ? ganValdezLayout(table) : standardLayout(table);
  const cells = new CellReader(table, {
    numbers: layout.numbers,
    dates: layout.dates,
    knownDate: valuationDate && layout.currentDate && { column: layout.currentDate, date: valuationDate },
    tolerateDateOrder: !valuationDate,
  });

  const rowOfId = new Map<string, number>();
  let policies = 0;
  for await (const rows of cells.batches()) {
    for (const row of rows) {
      const fields = new Fields(cells, row);
      const id = readId(fields, layout.id, rowOfId);
      const contract = layout.contract(fields, valuationDate);
      policies++;
      if (table.faults.count === 0) observe?.(contract);
      if (!valuationDate || table.faults.count > 0) continue;
      const labels = Object.fromEntries(layout.labels.map((column) => [column.header, fields.text(column)]));
      const stored = sink({ id, row: row.number, ...contract, labels });
      if (stored) await stored;
    }
  }
  if (policies === 0 && table.faults.count === 0) table.headerFault('there are no policies below the header');
  table.faults.throwIfAny();
  const headers = Object.fromEntries(
    Object.entries(layout.checkedLater).flatMap(([name, column]) =>
      column ? [[name, column.header] as const] : [],
    ),
  );
  return {
    policies,
    headers,
    labels: layout.labels.map(({ header }) => header),
    warnings: table.warnings.list(),
  };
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

function readId(fields: Fields, column: Column | undefined, rowOfId: Map<string, number>): string {
  if (!fields.require(column)) return '';
  const id = fields.text(column);
  const earlier = rowOfId.get(id);
  if (/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/u.test(id))
    fields.fault(column, `${quoted(id)} holds a control character`);
  else if (id.length > LONGEST_ID) fields.fault(column, `an id may have ${LONGEST_ID} characters at most`);
  else if (earlier !== undefined) fields.fault(column, `${quoted(id)} is repeated from row ${earlier}`);
  else rowOfId.set(id, fields.row.number);
  if (/^\d(?:[.,]\d+)?e\+\d+$/i.test(id))
    fields.warn(column, 'the id is in scientific notation, so it may have lost digits');
  return id;
}
