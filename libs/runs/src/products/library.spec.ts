// The shipped products in whole runs.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { syntheticProducts, syntheticRows, SYNTHETIC_MARKET } from '#policy';
import { SHIPPED_PRODUCTS } from '#product';
import { syntheticSpec } from '#runs';
import { describeWithPublicData, lifelibFile } from '../../../../test/support/public-data.js';
import { runInMemory } from '../testing/memory.js';
import { CAPITAL, csv, flowOf, near, run, SAVER, STILL } from '../testing/shipped-runs.js';

test('the synthetic books cover every shipped product, and their specification leaves nothing unsaid', async () => {
  const products = syntheticProducts(['all']);
  expect(new Set(['standard', ...products])).toEqual(new Set(SHIPPED_PRODUCTS));
  const { rows } = syntheticRows({
    count: 45,
    seed: 'test',
    products,
    funds: Object.keys(SYNTHETIC_MARKET.funds),
  });
  const spec = {
    ...syntheticSpec('valuation', { portfolio: 'book.csv', policies: 45, seed: '1', products }),
    scenarios: { count: 8 },
  };
  const { figures, warnings } = await runInMemory(JSON.parse(JSON.stringify(spec)), {
    'book.csv': csv(...rows),
  });
  expect(figures.groups).toHaveLength(products.length);
  expect(warnings.filter((warning) => !/beyond the VaR|dynamic_lapse|martingale/.test(warning))).toEqual([]);
});

describeWithPublicData("unit-linked, configured for lifelib's savings case", () => {
  const read = (name) => readFileSync(lifelibFile(`case1-savings/${name}.csv`), 'utf8');
  const rowsOf = (name) => parse(read(name), { columns: true, cast: true });

  test('gives each non-unit reserve to within 1% of its charges', async () => {
    const mortality = rowsOf('mortality');
    const byAgeAndYear = (figure) => ({
      by: ['age', 'policy_year'],
      values: Object.fromEntries(
        mortality.map((row) => [
          row.age,
          Object.fromEntries(
            [0, 1, 2, 3, 4, 5].map((year) => [year + 1, figure(1 - (1 - row[`year_${year}`]) ** (1 / 12))]),
          ),
        ]),
      ),
    });
    const scale = (name) =>
      Object.fromEntries(rowsOf('surrender_charges').map((row) => [row.completed_years + 1, row[name] ?? 0]));
    const tables = {
      mortality_multiplier: byAgeAndYear((rate) => rate / (1 - Math.exp(-0.001))),
      insurance_rate: byAgeAndYear((rate) => 1.1 * 12 * rate),
      commission_rate: { values: { 1: 0.05 } },
      surrender_charge: {
        by: ['surrender_scale', 'policy_year'],
        values: Object.fromEntries(['none', 'type_1', 'type_3'].map((name) => [name, scale(name)])),
      },
    };
    const columns = {
      policy_id: 'point',
      issue_age: 'age_at_entry',
      policy_term_years: 'term_years',
      premium_frequency: 'premium_type',
    };
    const { policies } = await run({
      portfolio: { file: 'points.csv', columns, constants: { sex: 'M', annual_charge: 0.01 } },
      files: { 'points.csv': read('model_points') },
      entry: { parameters: { initial_expense: 5000 }, tables },
      market: { ...STILL, curve: { flatRate: Math.log(1.03) } },
      assumptions: {
        mortality: { makeham: { a: 0.012, b: 0, c: 1.1 } },
        lapse: { rate: [0.1, 0.08, 0.06, 0.04, 0.02] },
        expenses: { perPolicy: 500, inflation: 0.01 },
      },
    });
    const misses = rowsOf('present_values').map((row, i) => {
      const charges = row.premium_loads + row.account_fees + row.cost_of_insurance + row.surrender_charges;
      return Math.abs(policies[i].accountValue - policies[i].bestEstimate - row.net_cash_flow) / charges;
    });
    expect(misses).toHaveLength(9);
    expect(Math.max(...misses)).toBeLessThan(0.01);
  });
});

describe('figures that would be plausible and wrong', () => {
  test("a file's age is the one that the product works out for that table", async () => {
    const rows = [{ policy_id: 'A', sex: 'M', age: 74, second_sex: 'F', second_age: 59, term_months: 24, account_value: 0, benefit_base: 1000 }];
    const entry = { name: 'lifetime-income', parameters: { final_age: 60 }, tables: { income_band: 'bands.csv', start_rate: 'starts.csv' } };
    const files = { 'bands.csv': 'age,rate\n0,0.04\n70,0.06', 'starts.csv': 'age,rate\n0,0\n75,1' };
    expect(await flowOf('income', { entry, rows, files })).toBeCloseTo(1000 * (0.04 - 0.005), 9);
  });

  test('a multiple of mortality leaves a catastrophe and the capital at risk whole', async () => {
    const rows = [{ policy_id: 'A', sex: 'M', age: 40, term_months: 12, account_value: 10, sum_assured: 100_000 }];
    const figuresOf = async (rate, tables) => {
      const { capital } = (await run({ ...CAPITAL, rows, entry: { tables }, assumptions: { mortality: { firstAge: 0, rates: Array(99).fill(rate) } } })).figures;
      return [capital.life.catastrophe, capital.minimum.volumes.capitalAtRisk / 1000];
    };
    const plain = await figuresOf(0.001);
    expect(await figuresOf(0.002, { mortality_multiplier: { values: { 1: 0.5 } } })).toEqual(plain.map((figure) => expect.closeTo(figure, 0)));
  });

  test('overheads run off with time, and an exit releases none', async () => {
    const row = { policy_id: 'A', sex: 'M', age: 40, term_months: 60, account_value: 1000 };
    const quarter = { ...CAPITAL, kind: 'quarter', greeks: false, assumptions: { overheads: { amount: 1200 } } };
    const previous = '00000000-0000-4000-8000-000000000001';
    const files = {
      [previous]: await run({ ...quarter, rows: [row, { ...row, policy_id: 'B' }] }),
      'later.csv': csv({ ...row, age: 40.25, term_months: 57 }),
    };
    const { figures } = await run({ ...quarter, valuationDate: '2026-12-31', portfolio: 'later.csv', previous, files });
    const steps = Object.fromEntries(figures.analysisOfChange.steps.map(({ step, bestEstimate }) => [step, bestEstimate]));
    expect(steps).toMatchObject({ time: near(-300), markets: near(0), assumptions: near(0), exits: near(-1000), unexplained: near(0) });
  });

  test('a guarantee on death holds lapses down, and a policy with none keeps the plain rate', async () => {
    const surrendersOf = (cells, rate, dynamic?) =>
      flowOf('surrenders', { rows: [{ ...SAVER, term_months: 2, premium: 0, ...cells }], assumptions: { lapse: { rate, dynamic } } });
    const dynamic = { slope: 2, trigger: 1, min: 0.5, max: 2 };
    const plain = await surrendersOf({}, 0.1);
    expect([await surrendersOf({ guaranteed_on: 'death', guarantee_base: 2000 }, 0.1, dynamic), await surrendersOf({}, 0.1, dynamic)]).toEqual([near(plain / 2), near(plain)]);
  });

  test.each([
    [{ rows: [{ ...SAVER, guaranteed_on: 'maturity' }] }, 'needs a guarantee_base'],
    [{ rows: [{ ...SAVER, duration_months: 0, premium_frequency: 'single' }] }, 'needs an empty account'],
    [{ entry: { tables: { clawback: { values: { 1: 0.5 } } } } }, 'needs commission_paid'],
    [{ entry: { parameters: { death_multiple: 101 } } }, 'products[0].parameters.death_multiple: 101 is above'],
  ])('%j is refused', async (changes, cause) => {
    await expect(run(changes)).rejects.toThrow(cause);
  });
});

