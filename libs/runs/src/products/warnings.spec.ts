// What a run says of the columns and figures that it does not value.
import { describe, expect, test } from '@jest/globals';
import { run, SAVER } from '../testing/shipped-runs.js';

describe('nothing is left out in silence', () => {
  const PLAIN = { policy_id: 'A', sex: 'F', age: 40, term_months: 12, account_value: 1000 };
  const warningsOf = async (columns, changes) =>
    (await run({ products: undefined, rows: [{ ...PLAIN, ...columns }], ...changes })).warnings.join('\n');

  test.each([
    [
      { premium_pp: 1000 },
      '"premium_pp" looks like a premium, and is not valued. The shipped product unit-linked would',
    ],
    [{ load_prem_rate: '5%' }, '"load_prem_rate" looks like a charge'],
    [{ surr_charge_id: 'type_1' }, '"surr_charge_id" looks like a charge'],
    [{ RenewalComm: 0.02 }, '"RenewalComm" looks like commission'],
    [{ 'Sum assured': 'R 50 000' }, '"Sum assured" looks like a benefit'],
    [{ mode: 'Monthly' }, '"mode" looks like a premium'],
    [
      { drawdown: 0.05 },
      'a withdrawal, and is not valued. The shipped product sa-living-annuity would value it.',
    ],
    [{ Beitrag: 50 }, '"Beitrag" looks like a premium'],
    [{ x1: 12.5, x2: 3 }, 'no formula, grouping or override reads the figures in "x1" and "x2"'],
  ])('%j', async (columns, warning) => {
    expect(await warningsOf(columns)).toContain(warning);
  });

  test('but a column of names, codes or zeros, or one that the run uses, is no cause for a warning', async () => {
    const columns = { region: 'north', agent_code: 1234, premium_pp: 0, band: 3, tier: 2 };
    const changes = {
      groupBy: ['Band'],
      assumptions: { overrides: [{ where: { tier: 2 }, lapse: { rate: 0.1 } }] },
    };
    expect(await warningsOf(columns, changes)).toBe('');
  });

  test('a column that a product declares and never reads is named', async () => {
    const files = { 'p.yaml': 'product: p\ncolumns: { bonus: {} }\nmonth: grow' };
    expect(await warningsOf({ bonus: 5 }, { products: [{ file: 'p.yaml' }], files })).toContain(
      'no formula of the product p reads the column "bonus"',
    );
  });

  test("a shipped product's made-up figures are named until they are replaced", async () => {
    const bond = (parameters) =>
      warningsOf({ premiums_paid: 900 }, { products: [{ name: 'uk-bond', parameters }] });
    expect([await bond({}), await bond({ tax_rate: 0.2 })]).toEqual([
      expect.stringContaining('give your own for tax_rate'),
      '',
    ]);
  });

  test("a row that fails a product's check is refused at its place", async () => {
    await expect(run({ rows: [SAVER, { ...SAVER, policy_id: 'B', premium_frequency: '' }] })).rejects.toThrow(
      'book.csv, row 3, column premium_frequency: under unit-linked, a premium needs a premium_frequency',
    );
  });
});

