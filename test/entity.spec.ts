import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { ROOT, highwaterJson, scratchFolder } from './support/processes.js';
import { openWorkbook } from './support/workbook.js';

const env = { HIGHWATER_HOME: scratchFolder() };
const sum = (values) => values.reduce((a, b) => a + b, 0);
let result, cellAt;

beforeAll(async () => {
  const out = scratchFolder();
  result = await highwaterJson(
    ['run', join(ROOT, 'examples/entity/entity.yaml'), '--out', out, '--workers', 1],
    env,
  );
  ({ cellAt } = openWorkbook(join(out, 'report.xlsx')));
});

/** `rows` is the lower triangle of the correlations, without its diagonal. */
const aggregate = (charges, rows) =>
  Math.sqrt(
    sum(charges.map((a, i) => a * a + 2 * a * sum(charges.slice(0, i).map((b, j) => rows[i - 1][j] * b)))),
  );

test("the example's SCR is rebuilt from its workbook's own cells", () => {
  const lossAt = (template) => (row) => {
    const [assets, liabilities, assetsAfter, liabilitiesAfter] = ['C0020', 'C0030', 'C0040', 'C0070'].map(
      (column) => cellAt(template, row, column),
    );
    return Math.max(0, assets - liabilities - (assetsAfter - liabilitiesAfter));
  };
  const [down, up, equity, spread] = ['R0110', 'R0120', 'R0210', 'R0400'].map(lossAt('S.26.01'));
  const currency = sum(['R0610', 'R0620'].map((row) => cellAt('S.26.01', row, 'C0080')));
  const a = up > down ? 0 : 0.5;
  const market = aggregate(
    [Math.max(up, down), equity, spread, currency],
    [[a], [a, 0.75], [0.25, 0.25, 0.25]],
  );

  const [mortality, longevity, expense, catastrophe, ...lapses] = [
    'R0100',
    'R0200',
    'R0500',
    'R0700',
    'R0410',
    'R0420',
    'R0430',
  ].map(lossAt('S.26.03'));
  const life = aggregate(
    [mortality, longevity, expense, Math.max(...lapses), catastrophe],
    [[-0.25], [0.25, 0.25], [0, 0.25, 0.5], [0.25, 0, 0.25, 0.25]],
  );

  const names = ['R0110', 'R0120', 'R0130'].map((row) =>
    ['C0050', 'C0060'].map((column) => cellAt('S.26.02', row, column)),
  );
  const variance = sum(
    names.map(
      ([loss, p]) =>
        ((1.5 * p * (1 - p)) / (2.5 - p)) * loss ** 2 +
        sum(names.map(([other, q]) => (p * (1 - p) * q * (1 - q) * loss * other) / (1.25 * (p + q) - p * q))),
    ),
  );
  const counterparty = aggregate(
    [3 * Math.sqrt(variance), 0.15 * cellAt('S.26.02', 'R0320', 'C0050')],
    [[0.75]],
  );

  const bscr = aggregate([market, counterparty, life], [[0.25], [0.25, 0.25]]);
  const [provisions, premiums, expenses] = ['R0100', 'R0200', 'R0330'].map((row) =>
    cellAt('S.26.06', row, 'C0020'),
  );
  const operational = Math.min(0.3 * bscr, Math.max(0.0045 * provisions, 0.04 * premiums)) + 0.25 * expenses;
  // Tax is at 25%, on the accounts less the net provisions and on 4 million of future profits.
  const margins =
    sum(result.books.map(({ accountValue }) => accountValue)) - cellAt('S.12.01', 'R0210', 'C0030');
  const absorbed = 0.25 * Math.min(bscr + operational, margins + 4e6);

  expect(
    [currency, counterparty, absorbed, cellAt('S.12.01', 'R0330', 'C0030')].map((figure) => figure > 0),
  ).not.toContain(false);
  for (const scr of [cellAt('S.25.01', 'R0220', 'C0100'), result.capital.scr])
    expect(scr / (bscr + operational - absorbed)).toBeCloseTo(1, 9);
});

test('its products add up to its provisions, and its cash flows pay for them', () => {
  const gross = cellAt('S.12.01', 'R0030', 'C0150');
  expect(sum(result.capital.measures.products.map(({ bestEstimate }) => bestEstimate)) / gross).toBeCloseTo(
    1,
    9,
  );
  // Rates are from 2% to 4%, and there are no premiums.
  const [high, low] = [0.02, 0.04].map((rate) =>
    sum(
      Array.from(
        { length: 12 },
        (_, t) =>
          sum(
            ['C0051', 'C0060'].map((column) =>
              cellAt('S.13.01', `R0${String(10 * t + 10).padStart(3, '0')}`, column),
            ),
          ) /
          (1 + rate) ** (t + 0.5),
      ),
    ),
  );
  expect([low < gross, gross < high]).toEqual([true, true]);
});
