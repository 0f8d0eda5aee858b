import { beforeAll, describe, expect, test } from '@jest/globals';
import { strFromU8, unzipSync } from 'fflate';
import { blackScholes, policy, runInMemory, specOf } from '../../runs/src/testing/memory.js';
import { composeReport, explanationDocument, htmlOf, shownIn, textOf, workbookOf } from './index.js';

const HOSTILE = '<b>a/b[1]';
const BOOK = [
  policy({
    count: 1000,
    termMonths: 36,
    riderFee: 0.01,
    baseFee: 0.01,
    livingType: 'maturity',
    livingBase: 110,
  }),
];

async function reportOf(changes, book = BOOK) {
  const spec = specOf(changes);
  const { figures } = await runInMemory(spec, { 'book.csv': book });
  const run = { runId: 'r', kind: spec.kind, resultHash: 'h', spec, warnings: [], inputs: [], sources: [] };
  return { figures, document: composeReport({ run, figures }) };
}

const blockOf = (document, title, medium = 'console') =>
  shownIn(medium, document)
    .sections.flatMap(({ blocks }) => blocks)
    .find((block) => block.title?.startsWith(title));
const rowOf = (table, label) => table.rows.find(({ cells }) => cells[0].text === label).cells.slice(1);

const partsOf = async (document) =>
  Object.values(unzipSync(await workbookOf(document)))
    .map((part) => strFromU8(part))
    .join();

describe('a capital run', () => {
  const scenarios = { count: 64 };
  let figures, document;
  beforeAll(async () => {
    ({ figures, document } = await reportOf({
      kind: 'capital',
      regime: 'solvency2',
      entity: {
        symmetricAdjustment: 0,
        modules: { default: 900, intangibles: 50 },
        addOn: 70,
        lossAbsorption: { deferredTaxes: 300 },
      },
      scenarios,
      assumptions: { mortality: 'none', expenses: { perPolicy: 1 } },
      greeks: true,
      stresses: [{ name: HOSTILE, equity: -0.1 }],
    }));
  });

  test('has the same fees, with the sign of the JSON, in every medium', async () => {
    const { riderFees } = figures.totals;
    const text = Math.round(riderFees).toLocaleString('en-US');
    expect(riderFees).toBeGreaterThan(1000);
    expect(textOf(document)).toMatch(RegExp(`\nRider fees +${text} `));
    expect(htmlOf(document)).toContain(`>Rider fees</td><td class="figure">${text}<`);
    expect(await partsOf(document)).toContain(`<v>${riderFees}</v>`);
    expect(rowOf(blockOf(document, 'Best estimate'), 'Rider fees')[0]).toMatchObject({
      value: riderFees,
      text,
    });
  });

  test('shows each Greek for the move that its title names', async () => {
    const valueWith = async (market, scale = 1) =>
      (
        await reportOf({ scenarios, market }, [
          { ...BOOK[0], holdings: [{ fund: null, value: 100 * scale }] },
        ])
      ).figures.totals.guaranteeValue;
    const vol = (sigma) => ({ indices: { equity: blackScholes(sigma) } });
    const rate = (move) => ({ curve: { flatRate: 0.03 + move } });
    const shown = (greek) => blockOf(document, greek).rows.at(-1).cells[1].value;
    const delta = (await valueWith({}, 1.005)) - (await valueWith({}, 0.995));
    const vega = (await valueWith(vol(0.205))) - (await valueWith(vol(0.195)));
    const rho = (await valueWith(rate(0.00005))) - (await valueWith(rate(-0.00005)));
    // A wrong unit is out by a factor of 100.
    for (const ratio of [shown('Delta') / delta, shown('Vega') / vega, shown('Rho') / rho])
      expect(ratio).toBeCloseTo(1, 1);
  });

  test('builds up from each risk to the SCR, whatever the lines are called', () => {
    const tree = figures.capital.tree.map((line) => ({ ...line, label: 'Market' }));
    const run = { kind: 'capital', spec: {}, warnings: [], inputs: [], sources: [] };
    const renamed = composeReport({ run, figures: { ...figures, capital: { ...figures.capital, tree } } });
    const { bars } = blockOf(document, 'From each risk');
    expect(bars.map(({ label }) => label)).toEqual(
      expect.arrayContaining(['Equity', 'Expense', 'Capital add-on']),
    );
    expect(bars.at(-1).to).toBeCloseTo(figures.capital.scr, 6);
    const shape = (of) => [
      blockOf(of, 'From each risk').bars.map(({ to }) => to),
      blockOf(of, 'SCR tree').rows.map(({ indent, strong }) => [indent, strong]),
    ];
    expect(shape(renamed)).toEqual(shape(document));
  });

  test('keeps a user’s name as text', () => {
    expect(textOf(document)).toContain(HOSTILE);
    expect(htmlOf(document)).not.toContain('<b>');
  });

  test('is a summary in the terminal, which says where it cuts a table short', () => {
    expect(textOf(document)).not.toMatch(/R0010|Scenario tests/);
    expect(textOf(document, 5)).toMatch(/\nExpenses .*\n… and 2 more rows/);
  });
});

test('an explanation has a column for whatever the months hold', () => {
  const text = textOf(
    explanationDocument({
      policy: { id: 'A\u001b' },
      scenario: 1,
      product: 'own',
      months: [
        {
          month: 1,
          accountValue: 0,
          deathClaims: 0,
          surrenderCharges: 1234.5,
          values: { due: 105, cap: null },
          flows: { premiums: 7 },
          leavers: {},
        },
      ],
      flows: { premiums: 6.9 },
      totals: { claims: 3, riderFees: 1, baseFees: 0, expenses: 0 },
      stored: { guaranteeValue: 5 },
    }),
  );
  expect(text).toMatch(/^Policy A\uFFFD,/);
  expect(text).toMatch(/Month +Account value +Surrender charges\n +1 +0\.00 +1,234\.50\n/);
  expect(text).toMatch(/Month +due +cap\n +1 +105\.00 +Infinite\n[^]*Month +premiums\n +1 +7\.00$/);
  expect(text).toMatch(/Guarantee value +2\.00 +5\.00\n[^]*\nMonths\n/);
});
