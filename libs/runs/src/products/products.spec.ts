import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { shippedSource } from '#product';
import { explainValuation } from '#runs';
import { blackScholes, resolveInMemory, runInMemory, specOf } from '../testing/memory.js';

const endowment = readFileSync(
  new URL('../../../../examples/endowment/endowment.yaml', import.meta.url),
  'utf8',
);
const HEAD = 'policy_id,plan,sex,age,term_months,duration_months,account_value';
const csv = (columns, ...rows) => [columns ? `${HEAD},${columns}` : HEAD, ...rows].join('\n');
const ENDOWMENTS = ['E1,END,F,40,30,14,1500,100,1450,,', 'E2,END,M,50,48,70,9000,120,9500,,'];
const STANDARDS = ['S1,VA,M,60,36,0,1000,,,maturity,1100'];
const COLUMNS = 'premium,guaranteed,living_type,living_base';
const mixed = csv(COLUMNS, ...ENDOWMENTS, ...STANDARDS);
const BOTH = [{ file: 'p.yaml', where: { plan: 'END' } }, { name: 'standard' }];
const assumptions = {
  mortality: { makeham: { a: 0.001, b: 0.00002, c: 1.1 } },
  lapse: { rate: 0.05 },
  expenses: { perPolicy: 24 },
};
const CAPITAL = { kind: 'capital', regime: 'solvency2', entity: { symmetricAdjustment: 0 } };

const spec = (changes = {}) => specOf({ products: BOTH, assumptions, scenarios: { count: 64 }, ...changes });
const run = (changes = {}, book = mixed, product = endowment, more = {}) =>
  runInMemory(spec(changes), { 'book.csv': book, 'p.yaml': product, ...more });
const near = (value, digits = 8) => expect.closeTo(value, digits);

/** Every number near, and all else as it is. */
const nearly = (value) =>
  typeof value === 'number'
    ? near(value, 7)
    : Array.isArray(value)
      ? value.map(nearly)
      : value && typeof value === 'object'
        ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, nearly(item)]))
        : value;

describe('a valuation', () => {
  test('a mixed book gives each policy what it has alone, in any shards', async () => {
    const { policies, figures } = await run({ groupBy: ['premium', 'living_type'], greeks: true });
    const alone = await run({ products: undefined, greeks: true }, csv(COLUMNS, ...STANDARDS));
    const own = await run({ products: [{ file: 'p.yaml' }], greeks: true }, csv(COLUMNS, ...ENDOWMENTS));
    expect(policies).toEqual(nearly([...own.policies, ...alone.policies]));
    expect(figures.groups.map(({ labels }) => Object.values(labels))).toEqual([
      ['', 'maturity'],
      ['100', ''],
      ['120', ''],
    ]);
    expect(figures.products).toMatchObject([{ name: 'endowment', greeks: 'adjoint' }, { name: 'standard' }]);
    const { deaths } = figures.flows;
    expect(deaths.presentValue).toBeCloseTo(
      own.figures.flows.deaths.presentValue + alone.figures.flows.deaths.presentValue,
      9,
    );
    expect(deaths.standardError).toBeGreaterThan(0);
  });

  test('premiums are an annuity-due, and explain gives the flows of its scenario', async () => {
    const changes = {
      assumptions: { mortality: 'none' },
      scenarios: { count: 1 },
      products: [{ file: 'p.yaml', parameters: { escalation: 0 } }],
    };
    const { figures, basis, catalogue } = await run(changes, csv(COLUMNS, ENDOWMENTS[0]));
    const v = Math.exp(-0.03 / 12);
    expect(figures.flows.premiums.presentValue).toBeCloseTo((100 * (1 - v ** 30)) / (1 - v), 8);
    const { flows, months, product } = await explainValuation(basis, catalogue, 0, 1);
    expect([product, months[0].values.due, flows.maturities]).toEqual([
      'endowment',
      100,
      near(figures.flows.maturities.presentValue),
    ]);
  });

  test('a table in a file gives what it gives inline', async () => {
    const product = endowment.replace(/penalty: .*/, 'penalty: { file: penalty.csv }');
    const table = { 't.csv': 'Policy year;Charge (%)\n1;6,0\n2;4,0\n3;2,0\n6+;0' };
    const products = [{ ...BOTH[0], tables: { penalty: 't.csv' } }, BOTH[1]];
    expect((await run({ products }, mixed, product, table)).figures).toEqual((await run()).figures);
    await expect(run({}, mixed, product)).rejects.toThrow('products[0].tables: needs "penalty"');
  });

  test('premiums follow the allocation, into a fund that is empty today', async () => {
    const market = {
      indices: { equity: blackScholes(0.2), cash: blackScholes(1e-9) },
      correlation: [
        [1, 0],
        [0, 1],
      ],
    };
    const book = (shares) =>
      csv('premium,Allocation equity,allocation_cash', `E,END,F,40,30,0,0,100,${shares}`);
    const errorOf = async (shares) => (await run({ market }, book(shares))).figures.standardErrors.baseFees;
    expect(await errorOf('0,100%')).toBeLessThan(1e-6);
    expect(await errorOf('1,')).toBeGreaterThan(0.1);
    await expect(errorOf('0.5,0.4')).rejects.toThrow(
      "row 2, column Allocation equity: the row's allocations sum to 0.9",
    );
  });

  test.each([
    [
      { products: [BOTH[0]] },
      'book.csv, row 4, column plan: no entry of products takes a row with plan "VA"',
    ],
    [
      { products: [{ ...BOTH[0], where: { plam: 'END' } }] },
      'products[0].where: there is no column "plam"; did you mean "plan"?',
    ],
    [
      { products: [{ ...BOTH[0], parameters: { rolup: 0 } }] },
      'has no parameter "rolup"; did you mean "rollup"?',
    ],
    [{ products: [{ name: 'standrd' }] }, 'did you mean "standard"?'],
    [{ products: [{ file: 'p.yaml' }] }, 'book.csv, row 4, column premium: the cell is empty'],
    [
      { kind: 'stress', stresses: [{ name: 'x', parameters: { endowment: { rolup: 1 } } }] },
      'did you mean "rollup"?',
    ],
    [
      { kind: 'hedging', hedging: { strategies: [{ name: 'none', type: 'none' }] } },
      'only the shipped product standard, with no tables or boundary, and not endowment',
    ],
  ])('%j is refused', (changes, message) => expect(run(changes)).rejects.toThrow(message));

  test('a level that the market lacks, and a commission that an expense shock would move, are refused', async () => {
    await expect(run({}, mixed, endowment.replace('0.03 * due', 'level("equty")'))).rejects.toThrow(
      'did you mean "equity"?',
    );
    const product = endowment.replace(
      'spend renewal = 0.03 * due',
      'cost = 2 * expense\n  spend renewal = cost',
    );
    await expect(run({}, mixed, product)).rejects.toThrow(
      'renewal is a commission, which no expense shock may reach',
    );
  });

  test('what has no effect draws a warning', async () => {
    const files = {
      'book.csv': mixed.replace('1450,,', '1450,,500'),
      'p.yaml': endowment.replace('= expense', '= 2'),
    };
    const products = [{ file: 'p.yaml', where: { Plan: ['end', 'EMD2'] } }, BOTH[1]];
    expect((await resolveInMemory(spec({ products }), files)).warnings).toEqual([
      'book.csv, row 2, column living_base: this has no effect, because the product endowment does not read it',
      expect.stringContaining('no row has "EMD2", which products[0].where lists'),
      'No formula of the product endowment reads expense, so assumptions.expenses has no effect on 2 policies.',
    ]);
  });
});

describe('shocks', () => {
  const bestEstimate = async (...given) => (await run(...given)).figures.totals.bestEstimate;
  const withParameters = (parameters) => ({ products: [{ ...BOTH[0], parameters }, BOTH[1]] });

  test('a shock to a parameter gives the run that has the shocked figure', async () => {
    const stresses = [{ name: 'up', parameters: { endowment: { rollup: 1.5 } } }];
    const [{ totals }] = (await run({ kind: 'stress', stresses })).figures.stresses;
    expect(totals.bestEstimate).toBeCloseTo(await bestEstimate(withParameters({ rollup: 0.05 })), 7);
  });

  test('mass lapse pays the surrender value, and what it keeps is a base fee', async () => {
    const book = csv(COLUMNS, ENDOWMENTS[0]);
    const { figures } = await run({ ...CAPITAL, stresses: [{ name: 'run', massLapse: 0.3 }] }, book);
    const { totals, stresses, capital } = figures;
    expect(stresses[0].loss).toBeCloseTo(0.3 * (0.96 * 1500 - totals.bestEstimate), 8);
    expect(stresses[0].totals).toMatchObject({
      baseFees: near(0.7 * totals.baseFees + 0.3 * 60),
      claims: near(0.7 * totals.claims),
    });
    const { policies } = await run(CAPITAL, book);
    expect(policies[0]['scr.lapse.mass']).toBeCloseTo(0.4 * (0.96 * 1500 - totals.bestEstimate), 8);
    expect(capital.bestEstimateWithoutGuarantees).toBe(0);
  });

  test('capital at risk is the death benefit of the product', async () => {
    const product = endowment.replace('max(1.01 * account, base)', '50000');
    const { figures } = await run(CAPITAL, csv(COLUMNS, ENDOWMENTS[0]), product);
    expect(figures.capital.minimum.volumes.capitalAtRisk).toBeCloseTo(50000 - figures.totals.bestEstimate, 8);
  });

  test('a lapse shock reaches an election that bears that risk', async () => {
    const electing = (rate) =>
      endowment
        .replace('tables:', `elections:\n  paid_up: { rate: ${rate}, risk: lapse }\ntables:`)
        .replace('  receive premiums', '  if paid_up:\n    due = 0\n  receive premiums');
    const [book, still] = [csv(COLUMNS, ENDOWMENTS[0]), { assumptions: { mortality: 'none' } }];
    const [row] = (await run({ ...CAPITAL, ...still }, book, electing(0.2))).policies;
    const rise = async (rate) => (await bestEstimate(still, book, electing(rate))) - row.bestEstimate;
    expect([row['scr.lapse.up'], row['scr.lapse.down']]).toEqual([
      near(await rise(0.3)),
      near(await rise(0.1)),
    ]);
    expect(Math.abs(row['scr.lapse.up'])).toBeGreaterThan(0.1);
  });

  test('a parameter that bears a risk takes its shock, and commission takes none', async () => {
    const product = endowment
      .replace(
        'parameters:\n',
        'parameters:\n  cost: { value: 3, risk: expense }\n  leaving: { value: 0.01, risk: lapse }\n',
      )
      .replace('= expense', '= cost')
      .replace('at lapse *', 'at leaving *');
    const book = csv(COLUMNS, ENDOWMENTS[0]);
    const [row] = (await run(CAPITAL, book, product)).policies;
    const rise = async (parameters) =>
      (await bestEstimate(withParameters(parameters), book, product)) - row.bestEstimate;
    expect(row['scr.expense']).toBeCloseTo(await rise({ cost: 3.3 }), 8);
    expect(row['scr.lapse.up']).toBeCloseTo(await rise({ leaving: 0.015 }), 8);
    expect(Math.abs(row['scr.lapse.up'])).toBeGreaterThan(0.1);
  });
});

describe('the analysis of change', () => {
  const QUARTER = { ...CAPITAL, kind: 'quarter', greeks: false, stresses: [] };
  async function twoQuarters(books, changes = {}, later = {}, products = [endowment, endowment]) {
    const q3 = await run({ ...QUARTER, ...changes }, books[0], products[0]);
    const q4 = {
      ...QUARTER,
      ...changes,
      valuationDate: '2026-12-31',
      previous: 'q3',
      portfolio: 'q4.csv',
      ...later,
    };
    const { figures } = await run(q4, '', products[1], { q3, 'q4.csv': books[1] });
    return {
      figures,
      ...Object.fromEntries(figures.analysisOfChange.steps.map((step) => [step.step, step.bestEstimate])),
    };
  }

  // Three months by hand, on the forward rates. The second ends on an anniversary.
  let [account, base, due] = [1000, 1100, 100];
  for (let month = 1; month <= 3; month++) {
    base = (base + due) * 1.02 ** (1 / 12);
    account = (account + 0.97 * due) * Math.exp(0.03 / 12) * 0.999 - (base * 0.004) / 12;
    if (month === 2) due *= 1.05;
  }
  const books = [
    csv(COLUMNS, 'E,END,F,40,30,10,1000,100,1100,,'),
    csv(COLUMNS, `E,END,F,40.25,27,13,${account},${due},${base},,`),
  ];

  test('an endowment that follows the forward rates moves only with time', async () => {
    const steps = await twoQuarters(books);
    expect(steps).toMatchObject({ markets: near(0), assumptions: near(0), unexplained: near(0) });
    expect(steps.time).toBeGreaterThan(250);
    expect(steps.figures.data.checks.filter(({ rows }) => rows > 0)).toEqual([]);
  });

  test('other parameters, or other formulas, are a change of assumptions', async () => {
    const byParameter = await twoQuarters(
      books,
      {},
      { products: [{ file: 'p.yaml', parameters: { rollup: 0.06 } }] },
    );
    const byFormula = await twoQuarters(books, {}, {}, [
      endowment,
      endowment.replace('rollup: 0.02', 'rollup: 0.06'),
    ]);
    expect(byParameter.assumptions).toBeGreaterThan(10);
    for (const steps of [byParameter, byFormula])
      expect(steps).toMatchObject({
        markets: near(0),
        assumptions: near(byParameter.assumptions),
        unexplained: near(0),
      });
  });

  test('a copy of standard closes a quarter as standard does', async () => {
    const columns =
      'rider_fee,living_type,living_base,living_rule,living_rollup,rollup_cap,accumulation_months';
    const standards = [
      csv(
        columns,
        'A,VA,M,60,40,10,1000,1%,GMAB,1100,rollup,3%,none,2 14',
        'B,VA,F,55,30,0,900,0.01,maturity,1000,Ratchet,,,',
      ),
      csv(
        columns,
        'A,VA,M,60.25,37,13,1050,1%,GMAB,1133,rollup,3%,none,11',
        'B,VA,F,55.25,27,3,800,0.01,maturity,1000,Ratchet,,,',
      ),
    ];
    const copy = `${shippedSource('standard').text}# edited\n`;
    const [{ figures: theirs }, { figures: ours }] = [
      await twoQuarters(standards, { products: undefined }),
      await twoQuarters(standards, { products: [{ file: 'p.yaml' }] }, {}, [copy, copy]),
    ];
    for (const key of ['totals', 'flows', 'analysisOfChange']) expect(ours[key]).toEqual(nearly(theirs[key]));
    expect(ours.capital.scr).toBeCloseTo(theirs.capital.scr, 7);
  });
});
