import { expect, test } from '@jest/globals';
import { ASSUMED, capitalOf, guarantee, refusalOf, runCapital, STILL } from '../testing/capital.js';
import { csv, SAVER } from '../testing/shipped-runs.js';

const near = (value) => expect.closeTo(value, 6);
const share = (flows, given = 0.5) => ({
  reinsurance: [{ type: 'quota-share', reinsurer: 'Re', share: given, flows }],
  counterparties: { Re: { creditQuality: 'government' } },
});
const saver = (parameters, changes, row) =>
  runCapital(
    { products: [{ name: 'unit-linked', parameters }], market: STILL, scenarios: { count: 2 }, ...changes },
    csv({ ...SAVER, account_value: 100_000, ...row }),
  );

test('rebates, and tax that is passed on, change operational risk in no year', async () => {
  const assumptions = { mortality: 'none', expenses: { perPolicy: 120 }, overheads: { amount: 60 } };
  for (const parameters of [{}, { fund_rebate: 0.0018 }, { tax_rate: 0.2 }]) {
    const { measures, operational } = (await saver(parameters, { assumptions })).figures.capital;
    expect(operational).toBeCloseTo(0.25 * 180, 9);
    expect(measures.future.map(({ volumes }) => volumes.expenses)).toEqual([180, 180, 180].map(near));
  }
});

test('a policy of a product that offers guarantees has one only if it says so', async () => {
  const guaranteed = async (row) =>
    (await saver({}, { assumptions: { mortality: 'none' } }, row)).figures.capital.measures.book.guaranteed;
  expect(await guaranteed({})).toBe(0);
  expect(await guaranteed({ guaranteed_on: 'maturity', guarantee_base: 200_000 })).toBeGreaterThan(100_000);
});

test('a shock’s liabilities are net of reinsurance, and a life shock moves no asset', async () => {
  const { figures } = await runCapital(share(['claims']));
  const { totals, capital } = figures;
  const shock = (key) => capital.shocks.find((each) => each.key === key);
  expect([shock('interest.down').assets.before, shock('interest.down').liabilities.before]).toEqual([
    totals.accountValue,
    near(totals.bestEstimate - totals.claims / 2),
  ]);
  const { assets, liabilities, loss, recoverable } = shock('lapse.down');
  expect(recoverable).toBeGreaterThan(0);
  expect([assets.after, liabilities.after]).toEqual([near(assets.before), near(liabilities.before + loss)]);
});

test('a mass lapse that hurts only after reinsurance is named with its amount', async () => {
  const book = [guarantee({ livingBase: 200_000 })];
  const { figures, warnings } = await runCapital(
    { ...share(['claims', 'riderFees'], 1), assumptions: ASSUMED },
    book,
  );
  const { baseFees, expenses } = figures.totals;
  const amount = Math.round(0.4 * (baseFees - expenses)).toLocaleString('en-US');
  expect(warnings.join()).toContain(`${amount} under lapse.mass`);
  expect((await runCapital({}, book)).warnings.join()).not.toContain('before reinsurance');
});

test('what is ceded of policies with no guarantee is kept apart, and a treaty’s premium is a cash flow', async () => {
  const plain = guarantee({ id: 'plain', livingType: 'none', livingBase: 0, riderFee: 0, termMonths: 36 });
  const changes = { ...share(['baseFees']), cashFlows: { by: 'year' } };
  const [alone, both] = [await runCapital(changes, [plain]), await capitalOf(changes, [plain, guarantee()])];
  expect(both.measures.book.cededWithoutGuarantees).toBeCloseTo(-alone.figures.totals.baseFees / 2, 6);
  const cover = {
    type: 'mass-lapse',
    reinsurer: 'Re',
    attachment: 0.2,
    detachment: 0.4,
    years: 2,
    premium: 90,
  };
  const { measures } = await capitalOf({ ...changes, reinsurance: [cover] }, [plain]);
  expect(measures.cashFlows.map(({ recoverable }) => recoverable)).toEqual([-45, -45, 0].map(near));
});

test('a strike that looks like a percentage is refused in a file, and named in a specification', async () => {
  const put = { type: 'put', index: 'equity', notional: 1, strike: 90, years: 1 };
  expect((await runCapital({ hedges: [put] })).warnings.join()).toContain(
    'hedges[0].strike is taken as a multiple',
  );
  expect(
    await refusalOf(runCapital({ hedges: 'hedges.csv' }, undefined, { 'hedges.csv': csv(put) })),
  ).toMatch(/row 2, column "?strike"?: "?90"? is taken as a multiple/);
});

test('non-life business is named as left out of operational risk', async () => {
  expect((await runCapital({ entity: { modules: { nonLife: 5 } } })).warnings.join()).toContain(
    'non-life business out',
  );
});
