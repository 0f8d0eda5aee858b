import { expect, test } from '@jest/globals';
import { CASH_FLOWS } from '#policy';
import { statementRows } from '#runs';
import { policy, resolveInMemory, runInMemory, specOf } from '../testing/memory.js';
import { run, SAVER, sum } from '../testing/shipped-runs.js';

const total = (values) => values.reduce((a, b) => a + b, 0);
const book = Array.from({ length: 6 }, (_, i) =>
  policy({
    id: `P${i}`,
    termMonths: 14 + 9 * i,
    baseFee: 0.01,
    riderFee: 0.005,
    livingType: 'maturity',
    livingBase: 120,
    deathBase: 100,
    labels: { plan: i % 2 ? 'odd' : 'even' },
  }),
);
const assumptions = {
  mortality: { makeham: { a: 0.02, b: 0, c: 1 } },
  lapse: { rate: 0.05 },
  expenses: { perPolicy: 1 },
  overheads: { amount: 3 },
};
const value = (changes, rows = book) =>
  runInMemory(specOf({ assumptions, scenarios: { count: 100 }, ...changes }), { 'book.csv': rows });

test('the statement adds up to each group, each named flow and each year', async () => {
  const { figures } = await value({ cashFlows: { by: 'month' }, groupBy: ['plan'] });
  const { lines } = figures.cashFlowStatement;
  for (const flow of CASH_FLOWS) {
    const own = lines.filter((line) => line.total === flow);
    figures.groups.forEach(({ totals }, g) =>
      expect(total(own.filter(({ group }) => group === g).flatMap((line) => line.presentValues))).toBeCloseTo(
        totals[flow],
        9,
      ),
    );
    for (const year of figures.cashFlows)
      expect(
        total(own.flatMap(({ amounts }) => amounts.slice(12 * year.year - 12, 12 * year.year))),
      ).toBeCloseTo(year[flow].mean, 9);
  }
  for (const flow of ['deaths', 'surrenders', 'maturities'])
    expect(
      total(lines.filter((line) => line.flow === flow && !line.total).flatMap((line) => line.presentValues)),
    ).toBeCloseTo(figures.flows[flow].presentValue, 9);
});

test('premiums fall in their own quarters, and reinsurance takes its share of a total', async () => {
  const { figures } = await run({
    rows: [SAVER],
    cashFlows: { by: 'quarter' },
    kind: 'stress',
    stresses: ['crash'],
    reinsurance: [{ type: 'quota-share', reinsurer: 'Re', share: 0.4, flows: ['baseFees'] }],
    entry: { parameters: { paid_up_rate: 0.25 } },
  });
  const [header, ...cells] = statementRows(figures);
  const rows = cells.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
  expect(
    rows
      .filter(({ flow }) => flow === 'premiums')
      .map(({ first_month, gross, net }) => [first_month, gross, net]),
  ).toEqual([
    [1, 1200, ''],
    [13, 900, ''],
    [25, 675, ''],
  ]);
  expect(rows.find(({ flow }) => flow === 'premium_loads')).toMatchObject({
    total: 'baseFees',
    gross: 120,
    ceded: 48,
    net: 72,
  });
});

test("a put's intrinsic value is the discounted strike less the account, and the rest is time value", async () => {
  const put = policy({ termMonths: 24, livingType: 'maturity', livingBase: 120 });
  const { figures } = await value(
    { assumptions: { mortality: 'none' }, scenarios: { count: 4096 }, cashFlows: { by: 'year' } },
    [put],
  );
  const [{ flow, intrinsicValue, timeValue, standardError }, ...others] =
    figures.cashFlowStatement.guarantees;
  expect([flow, others]).toEqual(['maturities', []]);
  expect(intrinsicValue).toBeCloseTo(120 * Math.exp(-0.06) - 100, 9);
  // Black and Scholes give 19.578 for the put.
  expect(Math.abs(intrinsicValue + timeValue - 19.578)).toBeLessThan(4 * figures.totals.standardError);
  expect(Math.abs(Math.log(standardError / figures.totals.standardError))).toBeLessThan(Math.log(2));
});

test('control totals are enforced, and kept with the result', async () => {
  const controls = {
    policies: 6,
    policyCount: 6,
    accountValue: 600.4,
    columns: { living_base: sum(6, () => 120) },
  };
  expect((await value({ controls })).figures.controls).toContainEqual({
    name: 'accountValue',
    stated: 600.4,
    found: 600,
  });
  const refusal = (changes, rows) =>
    resolveInMemory(specOf({ controls: { ...controls, ...changes } }), { 'book.csv': rows });
  await expect(refusal({}, book.slice(1))).rejects.toThrow(
    /policies: is 6, but the book gives 5[^]*accountValue[^]*living_base: is 720, but the book gives 600, which is 120 less/,
  );
  await expect(refusal({ tolerance: 0.1 }, book)).rejects.toThrow('controls.accountValue');
  await expect(refusal({ columns: { living_bass: 1 } }, book)).rejects.toThrow('did you mean "living_base"');
});

test('accounts that the contract boundary leaves are paid there', async () => {
  const boundary = { months: 12, leavesOut: 'all' };
  const { figures } = await run({ cashFlows: { by: 'year' }, entry: { boundary } });
  const [, ...rows] = statementRows(figures);
  // 1,000 and one premium of 1,200 less a load of 10%, less what has been charged since.
  const charged = figures.totals.baseFees + figures.totals.riderFees;
  expect(rows.filter((row) => row[3] === '#left in accounts').map((row) => [row[0], row[4], row[6]])).toEqual(
    [[1, 'exit', expect.closeTo(2200 - charged, 7)]],
  );
});
