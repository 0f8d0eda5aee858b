// The shipped products in whole runs, with the assumptions that a real book needs.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { InputError } from '#errors';
import { syntheticProducts, syntheticRows, SYNTHETIC_MARKET } from '#policy';
import { SHIPPED_PRODUCTS, shippedProduct, shockGapsOf } from '#product';
import { syntheticSpec } from '#runs';
import { describeWithPublicData, lifelibFile } from '../../../../test/support/public-data.js';
import { blackScholes, runInMemory, specOf } from '../testing/memory.js';

const csv = (...rows) => {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  return [columns, ...rows.map((row) => columns.map((column) => row[column] ?? ''))].join('\n');
};
const SAVER = {
  policy_id: 'A',
  sex: 'F',
  age: 40,
  term_months: 36,
  duration_months: 12,
  account_value: 1000,
  premium: 1200,
  premium_frequency: 'yearly',
  premium_load: 0.1,
};
const STILL = { curve: { flatRate: 0 }, indices: { equity: blackScholes(0) } };
const CAPITAL = { kind: 'capital', regime: 'solvency2', entity: { symmetricAdjustment: 0 } };
const near = (value) => expect.closeTo(value, 7);
const sum = (count, term) => Array.from({ length: count }, (_, i) => term(i)).reduce((a, b) => a + b, 0);

/** With no interest, growth or deaths unless they are given. */
const run = ({ entry, assumptions, rows = [SAVER], files, ...changes } = {}) =>
  runInMemory(
    specOf({
      products: [{ name: 'unit-linked', ...entry }],
      market: STILL,
      scenarios: { count: 2 },
      assumptions: { mortality: 'none', ...assumptions },
      ...changes,
    }),
    { 'book.csv': csv(...rows), ...files },
  );
const flowOf = async (name, changes) => (await run(changes)).figures.flows[name].presentValue;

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

describe('a contract boundary', () => {
  const rows = [{ ...SAVER, policy_fee: 24, duration_months: 18, term_months: 30 }];

  test.each([
    [{ leavesOut: 'premiums', months: 0 }, 0, 60],
    [{ leavesOut: 'premiums', months: 7 }, 1200, 180],
    [{ leavesOut: 'premiums', reviewYears: 3 }, 1200, 180],
    [{ leavesOut: 'all', reviewYears: 1 }, 0, 12],
    [{ leavesOut: 'all', months: 7 }, 1200, 134],
    [{ leavesOut: 'all', months: 0 }, 0, 0],
  ])('%j leaves premiums of %d and fees of %d, and shows the rest', async (boundary, premiums, fees) => {
    const { flows, totals, beyondBoundary } = (await run({ entry: { boundary }, rows })).figures;
    expect([flows.premiums.presentValue, totals.baseFees]).toEqual([near(premiums), near(fees)]);
    expect(beyondBoundary).toMatchObject({ baseFees: near(300 - fees), bestEstimate: near(fees - 300) });
  });

  test('on premiums is refused for a product that cannot say what stops with them', async () => {
    const entry = { name: 'standard', boundary: { leavesOut: 'premiums', months: 0 } };
    await expect(run({ entry })).rejects.toThrow(
      'products[0].boundary: no formula of the product standard reads',
    );
  });
});

describe('overheads', () => {
  const rows = [
    { ...SAVER, count: 3 },
    { ...SAVER, policy_id: 'B', term_months: 12 },
  ];
  const market = { ...STILL, curve: { flatRate: 0.03 } };
  const overheads = { amount: 1200, inflation: [0.1, 0.02], years: 2 };
  const valueAt = (first, second) =>
    sum(
      24,
      (i) =>
        100 *
        (1 + first) ** Math.min(i / 12, 1) *
        (1 + second) ** Math.max(i / 12 - 1, 0) *
        Math.exp((-0.03 * (i + 1)) / 12),
    );

  test.each([0, 0.5])(
    'are the same whether a share of %d lapses or not, and in a mass lapse',
    async (rate) => {
      const stresses = [
        { name: 'all leave', massLapse: 1 },
        { name: 'dearer', expenses: 0.1, inflation: 0.01 },
      ];
      const { figures } = await run({
        kind: 'stress',
        stresses,
        market,
        rows,
        assumptions: { lapse: { rate }, overheads },
      });
      expect([
        figures.flows.overheads.presentValue,
        figures.totals.expenses,
        ...figures.stresses.map(({ totals }) => totals.expenses),
      ]).toEqual(
        [valueAt(0.1, 0.02), valueAt(0.1, 0.02), valueAt(0.1, 0.02), 1.1 * valueAt(0.11, 0.03)].map(near),
      );
    },
  );

  test('save nothing in the capital for mass lapse', async () => {
    const massOf = async (assumptions) =>
      (await run({ ...CAPITAL, market, rows, assumptions })).policies.map((row) => row['scr.lapse.mass']);
    expect(await massOf({ overheads })).toEqual((await massOf({})).map(near));
  });
});

test('an annuity option rests on the annuitants, whom the longevity shock reaches', async () => {
  const row = {
    policy_id: 'A',
    sex: 'M',
    age: 66,
    term_months: 12,
    account_value: 10_000,
    premiums_paid: 0,
    annuity_factor: 100,
  };
  const annuitantMortality = { firstAge: 0, rates: Array(131).fill(0.1) };
  const entry = { name: 'german-annuity', tables: { take_up: { values: { 1: 1 } } } };
  const [policy] = (await run({ ...CAPITAL, entry, rows: [row], assumptions: { annuitantMortality } }))
    .policies;
  const option = (rate) => 1200 * (sum(65, (year) => (1 - rate) ** year) - 11 / 24) - 10_000;
  expect([policy.claims, policy['scr.longevity']]).toEqual([
    near(option(0.1)),
    near(option(0.08) - option(0.1)),
  ]);
});

test('a one-policy SCR with premiums is that of a hand calculation', async () => {
  // Two yearly premiums of 1,200 bear a load of 10%, and the account 1.2% a year. A surrender costs 5%. Nothing grows.
  const row = { ...SAVER, term_months: 24, account_value: 10_000, annual_charge: 0.012 };
  function margin({ account = 10_000, lapse = 0.1, expense = 60, inflation = 0, catastrophe = 0 }) {
    let [value, inForce] = [0, 1];
    for (let i = 0; i < 24; i++) {
      if (i % 12 === 0) [account, value] = [account + 1080, value + 120 * inForce];
      value += inForce * (0.001 * account - (expense / 12) * (1 + inflation) ** (i / 12));
      account *= 0.999;
      if (i < 12) inForce *= (1 - catastrophe) ** (1 / 12);
      const leaving = i < 23 ? inForce * (1 - (1 - lapse) ** (1 / 12)) : 0;
      [value, inForce] = [value + 0.05 * account * leaving, inForce - leaving];
    }
    return value;
  }
  const loss = (changes) => Math.max(margin({}) - margin(changes), 0);
  const [equity, expense] = [loss({ account: 6100 }), loss({ expense: 66, inflation: 0.01 })];
  const mass = 0.4 * (margin({}) - 500);
  const lapse = Math.max(loss({ lapse: 0.15 }), loss({ lapse: 0.05 }), mass);
  const deaths = loss({ catastrophe: 0.0015 });
  const life = Math.sqrt(lapse ** 2 + expense ** 2 + deaths ** 2 + lapse * expense + 0.5 * deaths * (lapse + expense));

  const { figures, policies } = await run({
    ...CAPITAL,
    rows: [row],
    entry: { tables: { surrender_charge: { values: { 1: 0.05 } } } },
    assumptions: { lapse: { rate: 0.1 }, expenses: { perPolicy: 60 } },
    exposures: { equity: { equityType: 'type1' } },
    stresses: [{ name: 'run', massLapse: 0.4 }],
    parameters: { 'interest.up.leastMove': 0 },
  });
  const { capital, totals, stresses } = figures;
  expect([totals.bestEstimate, policies[0]['scr.lapse.mass'], stresses[0].loss]).toEqual(
    [10_000 - margin({}), mass, mass].map(near),
  );
  expect([capital.market.equity, capital.life.lapse, capital.life.expense, capital.bscr]).toEqual(
    [equity, lapse, expense, Math.sqrt(equity ** 2 + life ** 2 + 2 * 0.25 * equity * life)].map(near),
  );
});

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

describe("a product's own rates", () => {
  const product = (figures, rate, paying = 'account') =>
    `product: p\n${figures}\nmonth: |\n  grow\n  exit leavers at ${rate} paying ${paying}`;
  const capitalOf = (text) => run({ ...CAPITAL, products: [{ file: 'p.yaml' }], files: { 'p.yaml': text }, rows: [{ ...SAVER, term_months: 1 }] });

  test.each([0.5, 0.95, 1, 1.2])('a multiplier of %d is shocked in full', async (value) => {
    const { policies } = await capitalOf(product(`parameters: { k: { value: ${value}, risk: mortality } }`, 'k / 100', 'account + 5000'));
    expect(policies[0]['scr.mortality']).toBeCloseTo(0.15 * 50 * value, 9);
  });

  test('a share stays within 1, and falls by no more than the regime allows', async () => {
    const [row] = (await capitalOf(product('parameters: { k: { value: 0.9, risk: lapse, share: true } }', 'k / 10', '0'))).policies;
    expect([row['scr.lapse.up'], row['scr.lapse.down']]).toEqual([near(-10), near(20)]);
  });

  test.each([
    [product('tables: { q: { 0: 0.01 } }', 'q(age)'), 'No shock reaches the rate of the exit leavers'],
    [product('tables: { q: { values: { 0: 0.01 }, risk: mortality } }', 'q(age)'), 'no catastrophe reaches it'],
    [product('', 'lapse', '0.9 * account'), 'with no surrenderValue a mass lapse pays the account'],
    [product('surrenderValue: 0.9 * account', 'lapse'), 'No step reads surrender_value'],
  ])('that a shock would miss are named: %j', async (text, warning) => {
    expect((await capitalOf(text)).warnings.join()).toContain(warning);
  });

  test('no shipped product has such a gap', () => {
    expect(SHIPPED_PRODUCTS.map(shippedProduct).flatMap(shockGapsOf)).toEqual([]);
  });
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
