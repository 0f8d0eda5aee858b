// The analysis of change under the shipped products.
import { expect, test } from '@jest/globals';
import { InputError } from '#errors';
import { CAPITAL, csv, near, run, SAVER } from '../testing/shipped-runs.js';

test('the analysis of change expects the elections of the quarter', async () => {
  const quarter = {
    ...CAPITAL,
    kind: 'quarter',
    greeks: false,
    entry: { parameters: { paid_up_rate: 0.25 } },
  };
  const opening = {
    ...SAVER,
    duration_months: 22,
    term_months: 26,
    count: 4,
    premium_frequency: 'monthly',
    premium: 100,
  };
  const first = await run({ ...quarter, rows: [opening] });
  const closing = { ...opening, age: 40.25, duration_months: 25, term_months: 23, account_value: 1270 };
  const previous = '00000000-0000-4000-8000-000000000001';
  const { figures } = await run({
    ...quarter,
    valuationDate: '2026-12-31',
    portfolio: 'later.csv',
    previous,
    fundPrices: 'prices.csv',
    files: { [previous]: first, 'later.csv': csv(closing), 'prices.csv': 'date,equity\n2026-09-30,1\n2026-12-31,1' },
  });
  const step = (name) => figures.analysisOfChange.steps.find((each) => each.step === name).bestEstimate;
  // Three of four pay the third premium, and the loads on all that were paid leave the best estimate.
  const paid = 4 * 200 + 3 * 100;
  expect(step('time')).toBeCloseTo(paid, 7);
  // All four paid it, which is no doing of the markets.
  expect([step('markets'), step('data')]).toEqual([near(0), near(0)]);
  // One more has 90 in its account, and bears the loads of 11 premiums and, if it then goes on, of 12 more.
  expect(step('elections')).toBeCloseTo(90 - 11 * 10 - 0.75 * 12 * 10, 7);
  expect(figures.analysisOfChange.experience.at(-1)).toMatchObject({ cause: 'elections.paid_up', expected: 1, actual: 0 });
});

test('a policy that stopped paying in any month follows from last quarter', async () => {
  const quarter = { ...CAPITAL, kind: 'quarter', greeks: false };
  const opening = { ...SAVER, premium_frequency: 'monthly', premium: 100 };
  const first = await run({ ...quarter, rows: [opening] });
  const closing = { ...opening, age: 40.25, duration_months: 15, term_months: 33, account_value: 1090, premium: 0, premium_status: 'paid-up' };
  const { figures } = await run({
    ...quarter, valuationDate: '2026-12-31', portfolio: 'later.csv', previous: 'first', fundPrices: 'prices.csv',
    files: { first, 'later.csv': csv(closing), 'prices.csv': 'fund,date,price\nequity,2026-09-30,1\nequity,2026-12-31,1' },
  });
  const { steps, experience } = figures.analysisOfChange;
  const moved = steps.filter(({ bestEstimate }) => Math.abs(bestEstimate) > 1e-7);
  // Two premiums never came, and the loads on 33 more never will.
  expect(moved).toMatchObject([{ step: 'time' }, { step: 'elections', bestEstimate: near(33 * 10 - 2 * 90) }]);
  expect([experience.at(-1).actual, figures.data.checks.flatMap(({ flagged }) => flagged)]).toEqual([1, []]);
});

test("a quarter follows one whose files today's readers refuse, on its stored reading", async () => {
  const quarter = { ...CAPITAL, kind: 'quarter', greeks: false };
  const previous = '00000000-0000-4000-8000-000000000001';
  const resolveAgain = () => Promise.reject(new InputError({ file: 'old.csv', cause: 'the title gives a scale' }));
  const files = { [previous]: { ...(await run(quarter)), resolveAgain } };
  const { figures, warnings } = await run({ ...quarter, previous, files });
  expect(figures.analysisOfChange.change.bestEstimate).toBe(0);
  expect(warnings.join()).toMatch(/The previous quarter is taken as it was read then.*old.csv: the title/);
});

