import { expect, test } from '@jest/globals';
import { guarantee, refusalOf, STILL } from '../testing/capital.js';
import { runPlan } from '../testing/projection.js';
import { csv, SAVER } from '../testing/shipped-runs.js';

const assumptions = { mortality: 'none', expenses: { perPolicy: 120 } };

test('later operational risk is on the year’s own expenses, with acquisition and without rebates', async () => {
  const book = csv({ ...SAVER, term_months: 48 });
  const operationalOf = async (expenses) => {
    const changes = {
      ...{ assumptions, market: STILL, entity: { expenses } },
      products: [{ name: 'unit-linked', parameters: { fund_rebate: 0.01 } }],
      plan: { newBusiness: { portfolio: 'book.csv', acquisitionExpense: 1000 } },
    };
    return (await runPlan(changes, book)).years.map(({ capital }) => capital.operational / 0.25);
  };
  const near = (amounts) => amounts.map((amount) => expect.closeTo(amount, 6));
  expect(await operationalOf(1120)).toEqual(near([1120, 1240, 1360]));
  expect(await operationalOf(2000)).toEqual(near([2000, 2000, 2120]));
});

test('an insurer that paid no tax last year can carry a later loss back', async () => {
  const taxOf = async (tax) => {
    const plan = { paths: [{ name: 'Dear', expenses: [1, 20] }] };
    const { years } = await runPlan(
      { assumptions: { ...assumptions, expenses: { perPolicy: 500 } }, entity: { tax }, plan },
      [guarantee({ termMonths: 48 })],
    );
    return years.slice(1).map(({ profit }) => profit.currentTax + 0);
  };
  const [paid, refunded] = await taxOf({ rate: 0.25, carryBack: 0 });
  expect(paid).toBeLessThan(0);
  expect(refunded).toBeCloseTo(-paid, 9);
  expect(await taxOf({ rate: 0.25 })).toEqual([paid, 0]);
});

test('a return that looks like a percentage is refused', async () => {
  const plan = { paths: [{ name: 'Base', returns: { equity: 7 } }] };
  expect(await refusalOf(runPlan({ plan }))).toMatch(/returns.equity/);
});
