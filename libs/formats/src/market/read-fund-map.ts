import { fundFaults, type FundMapFile } from '#market';
import type { ReadingOptions } from '../options.js';
import { FEE, Fields } from '../fields.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import { textOf } from '../table/grid.js';
import type { TableShape } from '../table/header.js';
import { openTable } from '../table/open.js';
import { quoted } from '../warnings.js';

const FUND_KEYS = ['fund', 'fundid', 'fundnum', 'fundcode', 'fundname', 'name'];
const WHOLE = /^(?:1|100)(?:[.,]0+)? ?%?$/;
const MOST_FUNDS = 100_000;

const FUND_MAP: TableShape = {
  expected: 'fund and a column of weights for each index',
  fields: ['fund', 'fee'],
  accepts: () => true,
  isHeader: (columns) =>
    columns.some(({ key }) => FUND_KEYS.includes(key)) && columns.filter(({ key }) => key !== '').length >= 2,
};

export async function readFundMap(source: Source, options?: ReadingOptions): Promise<Reading<FundMapFile>> {
  const table = await openTable(source, FUND_MAP, options);
  // Beside a code, a name only describes the fund.
  const nameColumn = table.column(...FUND_KEYS.slice(0, -2)) ?? table.column(...FUND_KEYS.slice(-2));
  const feeColumn = table.column('fee', 'fundfee');
  const weightColumns = table.figureColumns([nameColumn, feeColumn]).filter((column) => {
    const isSum =
      column.key === 'total' &&
      table.sample.every(({ cells }) => WHOLE.test(textOf(cells[column.index]))) &&
      table.columns.length > 3;
    if (isSum) table.skip(column, 'it is the sum of the weights');
    return !isSum;
  });
  if (weightColumns.length === 0) table.headerFault('there is no column of weights');
  const indices = weightColumns.map(({ name }) => name);

  const cells = new CellReader(table, { numbers: [feeColumn, ...weightColumns] });
  const rowOfName = new Map<string, number>();
  const funds = (await cells.rows(MOST_FUNDS)).map((row) => {
    const before = table.faults.count;
    const name = cells.require(row, nameColumn) ? cells.text(row, nameColumn) : '';
    if (name && rowOfName.has(name))
      cells.fault(row, nameColumn, `${quoted(name)} is repeated from row ${rowOfName.get(name)}`);
    rowOfName.set(name, row.number);
    // An empty weight is safely 0, because the weights must still sum to 1.
    const written = weightColumns.map((column) => cells.ratio(row, column) ?? 0);
    const byTitle =
      table.says.rateUnit && table.faults.count === before && written.reduce((a, b) => a + b) > 2;
    const weights = byTitle ? weightColumns.map((column) => cells.rate(row, column) ?? 0) : written;
    const fee = new Fields(cells, row).rate(feeColumn, FEE);
    if (table.faults.count === before) {
      const byIndex = Object.fromEntries(indices.map((index, i) => [index, weights[i]]));
      // Whether a fund may share an index's name depends on the market, which is not known here.
      for (const cause of fundFaults('', { weights: byIndex }, indices)) cells.fault(row, undefined, cause);
    }
    return { name, weights, ...(fee !== undefined && { fee }) };
  });
  table.faults.throwIfAny();
  return { content: { indices, funds }, warnings: table.warnings.list() };
}
