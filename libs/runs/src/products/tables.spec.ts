// Tables that a specification gives a product.
import { describe, expect, test } from '@jest/globals';
import { CAPITAL, flowOf, near, run, SAVER } from '../testing/shipped-runs.js';

describe('a table that the run gives', () => {
  test.each([
    ['policy_year', { 2: 0.1, 3: 0.2, 4: 0 }, [0.1, 0.2]],
    ['age', { 0: 0.3, 41: 0.05 }, [0.3, 0.05]],
    ['Sales Channel', { bank: 0.25, broker: 0.1 }, [0.25, 0.25]],
    ['sex', { M: 0.5, F: 0.2 }, [0.2, 0.2]],
  ])('sets lapses by %s', async (key, values, [first, second]) => {
    const entry = { tables: { lapse: { by: [key], values } } };
    const premiums = await flowOf('premiums', { entry, rows: [{ ...SAVER, sales_channel: 'Bank' }] });
    expect(premiums).toBeCloseTo(1200 * (1 + (1 - first) * (2 - second)), 8);
  });

  test('may be by calendar year, in a file whose header names its keys', async () => {
    const files = {
      'costs.csv': 'Calendar year,Sex,amount\n2026,F,120\n2027,F,240\n2029,F,0\n2026,M,1\n2027,M,1\n2029,M,1',
    };
    const changes = { entry: { tables: { expense: 'costs.csv' } }, files };
    expect(await flowOf('administration', changes)).toBeCloseTo(3 * 10 + 24 * 20, 9);
  });

  test('may stand for a parameter, an election, or a multiple of mortality, under standard too', async () => {
    const values = { 2: 0.5, 3: 0.2 };
    for (const name of ['paid_up_rate', 'paid_up'])
      expect(await flowOf('premiums', { entry: { tables: { [name]: { values } } } })).toBeCloseTo(
        1200 * 1.9,
        9,
      );
    const row = {
      policy_id: 'A',
      sex: 'F',
      age: 40,
      term_months: 1,
      account_value: 0,
      death_base: 1000,
      smoker: 'yes',
    };
    const { figures } = await run({
      entry: {
        name: 'standard',
        tables: { mortality_multiplier: { by: ['smoker'], values: { yes: 2, no: 0.8 } } },
      },
      assumptions: { mortality: { makeham: { a: 0.12, b: 0, c: 1.1 } } },
      rows: [row],
    });
    expect(figures.totals.claims).toBeCloseTo(2000 * (1 - Math.exp(-0.01)), 9);
  });

  test('takes the shocks of what it stands for, as a column that bears a risk does', async () => {
    const tables = { lapse: { values: { 1: 0.1 } }, expense: { values: { 1: 120 } } };
    const drawing = (withdrawal_rate) => [{ ...SAVER, annual_charge: 0.02, withdrawal_rate }];
    const assumed = (rate, perPolicy, inflation) => ({ lapse: { rate }, expenses: { perPolicy, inflation } });
    const [row] = (await run({ ...CAPITAL, entry: { tables }, rows: drawing(0.2) })).policies;
    const rise = async (assumptions, rate) =>
      (await run({ assumptions, rows: drawing(rate) })).figures.totals.bestEstimate - row.bestEstimate;
    expect([0, row['scr.lapse.up'], row['scr.lapse.down'], row['scr.expense']]).toEqual([
      near(await rise(assumed(0.1, 120, 0), 0.2)),
      near(await rise(assumed(0.15, 120, 0), 0.3)),
      near(await rise(assumed(0.05, 120, 0), 0.1)),
      near(await rise(assumed(0.1, 132, 0.01), 0.2)),
    ]);
  });

  test.each([
    [{ lapses: { values: { 1: 0.1 } } }, 'no such table, parameter or election; did you mean "lapse"?'],
    [{ lapse: { values: { 1: 5 } } }, '5 is above the most allowed, 1; write 5% as 0.05'],
    [{ surrender_charge: { values: { 1: 5 } } }, 'the table surrender_charge: 5 is above the most allowed'],
    [{ paid_up_rate: { values: { 1: 10 } } }, '10 is above the most allowed'],
    [{ lapse: { values: { 1: { 2: 0.1 } } } }, 'it has 2 keys, and is looked up by policy_year'],
    [{ lapse: { by: ['account'], values: { 1: 0.1 } } }, 'account cannot be a key'],
    [{ lapse: { by: ['region'], values: { north: 0.1 } } }, 'region'],
    [{ lapse: { values: { 1: '5%' } } }, 'products[0].tables.lapse: the value at 1 is not a number'],
  ])('%j is refused', async (tables, cause) => {
    await expect(run({ entry: { tables } })).rejects.toThrow(cause);
  });
});

