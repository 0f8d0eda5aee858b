// The analysis of change under the shipped products.
import { expect, test } from '@jest/globals';
import { InputError } from '#errors';
import { CAPITAL, csv, run, SAVER } from '../testing/shipped-runs.js';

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
    files: { [previous]: first, 'later.csv': csv(closing) },
  });
  const step = (name) => figures.analysisOfChange.steps.find((each) => each.step === name).bestEstimate;
  // Three of four pay the third premium, and the loads on all that were paid leave the best estimate.
  const paid = 4 * 200 + 3 * 100;
  expect(step('time')).toBeCloseTo(paid, 7);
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

