import type { FaultList } from '#errors';
import type { ScenarioFile } from '#market';
import type { ReadingOptions } from '../options.js';
import { synonymsOf } from '../table/naming.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import type { Row } from '../table/grid.js';
import type { Column, TableShape } from '../table/header.js';
import { findTable, openTableFile } from '../table/open.js';
import { quoted } from '../warnings.js';
import { refuseAcademyFile } from './academy.js';
import { readZeroRate, zeroRateColumns } from './scenario-curves.js';
import { ScenarioRows } from './scenario-rows.js';

const REQUIRED = ['scenario', 'month', 'deflator'];
const LAST_MONTH = 12_000;

const SCENARIOS: TableShape = {
  expected: 'scenario, month, deflator and a column of total-return levels for each index',
  fields: REQUIRED,
  accepts: () => true,
  synonym: synonymsOf({
    scenario: 'scenarioid scenariono scenarionumber scen simulation sim trial path',
    month: 'months projectionmonth',
    deflator: 'discountfactor stochasticdiscountfactor',
  }),
  isHeader: (columns) => columns.filter(({ key }) => REQUIRED.includes(key)).length >= 2,
};

export async function readScenarios(
  source: Source,
  options?: ReadingOptions,
): Promise<Reading<ScenarioFile>> {
  const file = await openTableFile(source, options);
  await refuseAcademyFile(file);
  const table = await findTable(file, SCENARIOS);
  const { faults } = table;
  const required = REQUIRED.flatMap(
    (key) => table.column(key) ?? (table.headerFault(`there is no ${key} column`), []),
  );
  const others = table.figureColumns(required);
  const zeroColumns = zeroRateColumns(table, others);
  const indexColumns = others.filter((column) => !zeroColumns.some((zero) => zero.column === column));
  if (indexColumns.length === 0) table.headerFault('there is no column of index levels');
  if (
    /real[ -]?world/i.test(table.title) &&
    !/risk[ -]?neutral|market[ -]?consistent|deflator/i.test(table.title)
  )
    table.warnings.add({
      cause:
        'the title says that the scenarios are real-world; they give a value only if the deflators are true ones, and not plain discount factors',
    });
  const weight = table.column('weight', 'probability');
  if (weight) table.headerFault('scenarios are taken as equally likely, so they cannot have weights', weight);
  const [scenarioColumn, monthColumn, deflatorColumn] = required;
  const figureColumns = [deflatorColumn, ...indexColumns, ...zeroColumns.map(({ column }) => column)];

  const cells = new CellReader(table, { numbers: [monthColumn, ...figureColumns] });
  const records = new ScenarioRows(figureColumns.length);
  const numberOfName = new Map<string, number>();
  const figures = new Float64Array(figureColumns.length);
  let [months, lastName, scenario] = [0, undefined as string | undefined, 0];
  for await (const rows of cells.batches()) {
    for (const row of rows) {
      const name = cells.require(row, scenarioColumn) ? cells.text(row, scenarioColumn) : '';
      if (name !== lastName) {
        // A copy, since a slice of the file's text would keep all that was read with it in memory.
        if (!numberOfName.has(name))
          numberOfName.set(Buffer.from(name, 'utf16le').toString('utf16le'), numberOfName.size);
        [lastName, scenario] = [name, numberOfName.get(name) ?? 0];
      }
      const month = readMonth(cells, row, monthColumn) ?? NaN;
      for (let i = 0; i < figures.length; i++)
        figures[i] =
          (i > indexColumns.length ? readZeroRate : readLevel)(cells, row, figureColumns[i]) ?? NaN;
      if (month === 0 && Math.abs(figures[0] - 1) > 1e-12) {
        cells.fault(row, deflatorColumn, `the deflator at month 0 must be 1, not ${figures[0]}`);
      }
      if (faults.count > 0) continue;
      records.push(scenario, month, row.number, figures);
      months = Math.max(months, month);
    }
  }
  if (faults.count === 0 && months === 0) table.headerFault('there are no rows after month 0');
  faults.throwIfAny();

  const namesAsRead = [...numberOfName.keys()];
  checkMonths(records, namesAsRead, months, faults);
  faults.throwIfAny();

  const names = namesAsRead.toSorted(compareNames);
  const positions = new Uint32Array(names.length);
  names.forEach((name, position) => (positions[numberOfName.get(name) ?? 0] = position));
  const [deflators, ...levels] = records.drain(positions, months);
  const zeros = levels.splice(indexColumns.length);
  const curves = zeros.length > 0 && { curves: { terms: zeroColumns.map(({ term }) => term), zeros } };
  const indices = indexColumns.map(({ name }) => name);
  return {
    content: { count: names.length, months, deflators, levels, indices, names, ...curves },
    warnings: table.warnings.list(),
  };
}

function readMonth(cells: CellReader, row: Row, column: Column): number | undefined {
  const month = cells.require(row, column) ? cells.number(row, column) : undefined;
  if (month === undefined || (Number.isInteger(month) && month >= 0 && month <= LAST_MONTH)) return month;
  return cells.fault(row, column, `${month} is not a whole month from 0 to ${LAST_MONTH}`);
}

function readLevel(cells: CellReader, row: Row, column: Column): number | undefined {
  const level = cells.require(row, column) ? cells.number(row, column) : undefined;
  return level === undefined || level > 0
    ? level
    : cells.fault(row, column, `${level} is not above zero; give levels, not returns`);
}

/** Each scenario needs each month once. Sorting, unlike a grid of scenarios by months, takes no more room than the file. */
function checkMonths(
  records: ScenarioRows,
  names: readonly string[],
  months: number,
  faults: FaultList,
): void {
  const slotOf = (r: number): number => records.scenario(r) * (months + 1) + records.month(r);
  if (records.length === names.length * (months + 1)) {
    // As many rows as places: if none is repeated, none is missing, and there is no need to sort.
    const taken = new Uint8Array(records.length);
    let r = 0;
    while (r < records.length && taken[slotOf(r)]++ === 0) r++;
    if (r === records.length) return;
  }
  const order = Uint32Array.from({ length: records.length }, (_, r) => r).sort(
    (a, b) => slotOf(a) - slotOf(b) || a - b,
  );
  let next = 0;
  const reportMissing = (end: number): void => {
    while (next < end) {
      const [s, first] = [Math.floor(next / (months + 1)), next % (months + 1)];
      const last = Math.min(months, first + end - next - 1);
      faults.add({
        cause: `scenario ${quoted(names[s])} has no row for ${last > first ? `months ${first} to ${last}` : `month ${first}`}`,
      });
      next += last - first + 1;
    }
  };
  order.forEach((r, i) => {
    const slot = slotOf(r);
    if (slot < next) {
      const what = `month ${records.month(r)} of scenario ${quoted(names[records.scenario(r)])}`;
      faults.add({
        row: records.row(r),
        cause: `${what} is repeated from row ${records.row(order[i - 1])}`,
      });
    }
    reportMissing(slot);
    next = slot + 1;
  });
  reportMissing(names.length * (months + 1));
}

/** Shorter names first, so 2 precedes 10 and the order depends on neither the rows nor the locale. */
const compareNames = (a: string, b: string): number => a.length - b.length || (a < b ? -1 : 1);
