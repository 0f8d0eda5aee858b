import type { OuterScenarioFile } from '#market';
import type { ReadingOptions } from '../options.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import type { TableShape } from '../table/header.js';
import { synonymsOf } from '../table/naming.js';
import { openTable } from '../table/open.js';
import { quoted } from '../warnings.js';

const MOST_SCENARIOS = 1_000_000;
const MOST_FACTORS = 60;

const OUTER: TableShape = {
  expected: 'scenario, and a column of moves for each risk factor',
  fields: ['scenario'],
  accepts: () => true,
  synonym: synonymsOf({ scenario: 'scenarioid scenariono scenarionumber scen simulation sim trial path' }),
  isHeader: (columns) =>
    columns.some(({ key }) => key === 'scenario') && columns.filter(({ key }) => key !== '').length >= 2,
};

export async function readOuterScenarios(
  source: Source,
  options?: ReadingOptions,
): Promise<Reading<OuterScenarioFile>> {
  const table = await openTable(source, OUTER, options);
  const { faults } = table;
  const nameColumn = table.column('scenario');
  const [weight, month] = [table.column('weight', 'probability'), table.column('month')];
  if (weight) table.headerFault('scenarios are taken as equally likely, so they cannot have weights', weight);
  if (month) table.headerFault('give one row for each scenario, with its moves by the horizon', month);
  const columns = table.figureColumns([nameColumn]);
  if (columns.length === 0) table.headerFault('there is no column of moves');
  if (columns.length > MOST_FACTORS) table.headerFault(`there are more than ${MOST_FACTORS} risk factors`);
  faults.throwIfAny();

  const cells = new CellReader(table, { numbers: columns });
  const moves = columns.map((): number[] => []);
  const rowOfName = new Map<string, number>();
  for await (const rows of cells.batches()) {
    for (const row of rows) {
      const name = cells.require(row, nameColumn) ? cells.text(row, nameColumn) : '';
      if (name && rowOfName.has(name))
        cells.fault(row, nameColumn, `${quoted(name)} is repeated from row ${rowOfName.get(name)}`);
      // A copy, since a slice of the file's text would keep all that was read with it in memory.
      else rowOfName.set(Buffer.from(name, 'utf16le').toString('utf16le'), row.number);
      columns.forEach((column, k) =>
        moves[k].push((cells.require(row, column) ? cells.rate(row, column) : undefined) ?? NaN),
      );
    }
    if (moves[0].length <= MOST_SCENARIOS) continue;
    faults.add({ cause: `there are more than ${MOST_SCENARIOS} scenarios` });
    break;
  }
  if (faults.count === 0 && rowOfName.size === 0) table.headerFault('there are no scenarios');
  faults.throwIfAny();
  return {
    content: {
      factors: columns.map(({ name }) => name),
      moves: moves.map((values) => Float64Array.from(values)),
      names: [...rowOfName.keys()],
      rows: Float64Array.from(rowOfName.values()),
    },
    warnings: table.warnings.list(),
  };
}
