import { afterEach, expect, jest, test } from '@jest/globals';
import { guarantee, STILL } from '../testing/capital.js';
import { runPlan } from '../testing/projection.js';
import { csv } from '../testing/shipped-runs.js';
import { projection } from './index.js';

const near = (value) => expect.closeTo(value, 5);
const GROWTH = Math.exp(0.03);
/** With no fees, guarantee or decrements, the book itself makes no profit. */
const IDLE = [guarantee({ termMonths: 40, baseFee: 0, riderFee: 0, livingType: 'none', livingBase: 0 })];
const idle = (changes) => runPlan({ market: STILL, assumptions: { mortality: 'none' }, ...changes }, IDLE);

afterEach(() => jest.restoreAllMocks());

/** Its fee goes by the calendar, and by a month that it remembers. */
const DATED = `product: dated
state: { reset_in: 0 }
month: |
  grow
  if anniversary:
    reset_in = month
  charge fees = calendar_year - 2020 + month - reset_in
  exit deaths at mortality paying account + 1000
  if last_month:
    exit maturities at 1 paying account
`;

test.each([
  [
    'a dated product',
    [{ file: 'dated.yaml' }],
    'policy_id,sex,age,term_months,duration_months,account_value\nA,M,60,40,5,9000',
  ],
  [
    'standard',
    undefined,
    [
      guarantee({
        termMonths: 50,
        durationMonths: 5,
        livingRule: 'rollup',
        livingRollup: 0.04,
        livingType: 'accumulation',
        accumulationMonths: [7, 31],
      }),
    ],
  ],
  [
    'unit-linked',
    [
      {
        name: 'unit-linked',
        parameters: { claim_expense: 80 },
        tables: { paid_up_rate: { values: { 1: 0.2 } } },
      },
    ],
    csv({
      ...{
        policy_id: 'A',
        sex: 'F',
        age: 40,
        term_months: 50,
        duration_months: 7,
        account_value: 5000,
        premium: 300,
      },
      ...{
        premium_frequency: 'monthly',
        escalation: 0.05,
        annual_charge: 0.01,
        guaranteed_on: 'both',
        guarantee_base: 9000,
      },
    }),
  ],
])(
  'under %s, when all goes as assumed, own funds before the risk margin earn the risk-free rate',
  async (_name, products, rows) => {
    const assumptions = {
      mortality: { makeham: { a: 0.005, b: 0.00002, c: 1.1 }, improvement: { baseYear: 2020, rate: 0.03 } },
      lapse: { rate: 0.05 },
      expenses: { perPolicy: 100, inflation: [0.1, 0.02] },
      overheads: { amount: 50 },
    };
    const { years } = await runPlan(
      { market: STILL, products, assumptions, entity: { ownFunds: { otherNetAssets: 5e4 } } },
      rows,
      { 'dated.yaml': DATED },
    );
    const [first, ...later] = years.map(
      ({ balanceSheet }) => balanceSheet.ownFunds + balanceSheet.riskMargin,
    );
    expect(later).toEqual([near(first * GROWTH), near(first * GROWTH ** 2)]);
  },
);

test('on the forward curve, every kind of position earns the risk-free rate through expiries and renewals', async () => {
  const hedges = [
    {
      type: 'swap',
      side: 'receiver',
      notional: 1e6,
      rate: 0.05,
      years: 1.25,
      paymentsPerYear: 2,
      rolled: true,
    },
    { type: 'swap', side: 'payer', notional: 3e5, rate: 0.01, years: 7.4 },
    { type: 'future', index: 'equity', notional: -1e6, years: 0.25, rolled: true },
    { type: 'put', index: 'equity', notional: 1e5, strike: 1.3, years: 0.75, rolled: true },
    { type: 'call', index: 'equity', notional: 1e5, strike: 0.7, years: 1.5 },
  ];
  const assets = [
    { type: 'bond', notional: 1e5, coupon: 0.06, years: 1.3, creditQuality: 'government', rolled: true },
    { type: 'holding', index: 'equity', notional: 1e4 },
  ];
  const market = { ...STILL, curve: { terms: [1, 2, 10], rates: [0.02, 0.03, 0.035] } };
  const { years } = await idle({ hedges, assets, market });
  const [first, ...later] = years.map(
    ({ balanceSheet }) => balanceSheet.positions + balanceSheet.otherNetAssets,
  );
  expect(later).toEqual([near(first * Math.exp(0.02)), near(first * Math.exp(0.06))]);
});

test('a put pays its strike less the index, and is renewed or not as the path says', async () => {
  const hedges = [{ type: 'put', index: 'equity', notional: 1000, strike: 1.1, years: 1 }];
  const paths = ['as-listed', 'renewed'].map((hedging) => ({
    name: hedging,
    hedging,
    returns: { equity: -0.3 },
  }));
  const [once, renewed] = (await idle({ hedges, plan: { paths } })).figures.paths.map(({ years }) => years);
  const price = 1000 * (1.1 / GROWTH - 1);
  expect(once.slice(1).map(({ profit }) => profit.hedgeGains)).toEqual([near(400 - price), 0]);
  expect(renewed.slice(1).map(({ profit }) => profit.hedgeGains)).toEqual([
    near(400 - price),
    near(0.7 * (400 - price)),
  ]);
});

test('a swaption is settled for the value of its swap on the curve of the day', async () => {
  const { years } = await idle({
    market: { ...STILL, rates: { type: 'hull-white', meanReversion: 0.1, sigma: 0.01 } },
    hedges: [{ type: 'swaption', side: 'receiver', notional: 1000, rate: 0.04, years: 1, tenor: 2 }],
    plan: { years: 1, paths: [{ name: 'Low', rates: -0.02 }] },
  });
  const swap = 40 * Math.exp(-0.01) + 1040 * Math.exp(-0.02) - 1000;
  expect(years[1].balanceSheet).toMatchObject({ positions: 0, otherNetAssets: near(swap) });
});

test('a loss brings back what tax it can, and the rest shelters the next profit', async () => {
  const { years } = await idle({
    entity: { tax: { rate: 0.25, carryBack: 10, futureProfits: 1e4 }, ownFunds: { otherNetAssets: 1000 } },
    plan: { paths: [{ name: 'A', otherAssets: [-0.2, 0.5] }] },
  });
  expect(years[1].profit).toMatchObject({
    investmentReturn: near(-200),
    currentTax: near(10),
    deferredTax: near(40),
  });
  expect(years[2].profit).toMatchObject({
    investmentReturn: near(405),
    currentTax: near(40 - 405 / 4),
    deferredTax: near(-40),
  });
});

test('dividends and capital move own funds, and the first year below each level is found', async () => {
  const { figures, years } = await runPlan({
    entity: { ownFunds: { otherNetAssets: 1e7 } },
    plan: {
      years: 3,
      coverLevel: 1.5,
      dividends: { 1: 8e6, 2: 2.5e6 },
      capitalRaised: { tier1: { 3: 1e7 } },
    },
  });
  expect(figures.paths[0]).toMatchObject({
    firstYearBelow: { level: 2, scr: 2, mcr: 1 },
    lowestCover: { year: 2 },
  });
  expect(years[3].reconciliation).toMatchObject({ capitalRaised: 1e7, passed: true });
});

test.each([
  ['a month of fees is lost', (basis) => basis.rolled?.[0][0].movements.baseFees.fill(0, 7, 8)],
  ['the benefits of a month are lost', (basis) => basis.rolled?.[0][0].movements.benefits.fill(0, 3, 4)],
  [
    'a hedge is restated wrongly',
    ({ assessed, current }) => assessed.length === 1 && (current.hedges[0].strike *= 1.001),
  ],
  [
    'cash is paid out unrecorded',
    ({ assessed, current }) => assessed.length === 1 && (current.entity.ownFunds.otherNetAssets -= 1),
  ],
])('the reconciliation fails if %s', async (_name, seed) => {
  const { combine } = projection;
  jest.spyOn(projection, 'combine').mockImplementation(async (...given) => {
    const outcome = await combine(...given);
    if (outcome.next) seed(outcome.next);
    return outcome;
  });
  const hedges = [{ type: 'put', index: 'equity', notional: 1e5, strike: 1, years: 3 }];
  const { figures, warnings } = await runPlan({ hedges, plan: { years: 1 } });
  expect(figures.reconciled).toBe(false);
  expect(warnings.join()).toMatch(/does not reconcile own funds in year 1/);
});
