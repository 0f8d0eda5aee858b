import { beforeAll, expect, test } from '@jest/globals';
import { blackScholes, policy, runInMemory, specOf } from '../testing/memory.js';

const rows = Array.from({ length: 300 }, (_, i) =>
  policy({
    id: `P${i}`,
    count: 10,
    termMonths: 2 + (i % 40),
    durationMonths: i % 12,
    baseFee: 0.015,
    riderFee: 0.005,
    livingType: 'maturity',
    livingRule: 'rollup',
    livingRollup: 0.02,
    livingBase: 90 + (i % 30),
  }),
);
const assumptions = {
  mortality: { makeham: { a: 0.01, b: 0, c: 1 } },
  lapse: { rate: 0.05 },
  expenses: { perPolicy: 0.5, inflation: 0.04 },
};
let first;

const close = (changes, book, previous = first) =>
  runInMemory(
    specOf({
      kind: 'quarter',
      regime: 'solvency2',
      entity: { symmetricAdjustment: 0 },
      assumptions,
      scenarios: { count: 64 },
      greeks: false,
      stresses: [],
      ...changes,
    }),
    { 'book.csv': rows, 'next.csv': book, first: previous },
  );
const next = (changes, book) => close({ previous: 'first', portfolio: 'next.csv', ...changes }, book);
const stepsOf = ({ figures }) =>
  Object.fromEntries(figures.analysisOfChange.steps.map((step) => [step.step, step]));
const total = (values) => values.reduce((a, b) => a + b, 0);

/** Three months on, with the account as the forward rate would leave it, times `surprise`. */
const later = (surprise = 1) =>
  rows
    .filter(({ termMonths }) => termMonths > 3)
    .map((row) => ({
      ...row,
      ageMonths: row.ageMonths + 3,
      termMonths: row.termMonths - 3,
      durationMonths: row.durationMonths + 3,
      livingBase: row.livingBase * (row.durationMonths >= 9 ? 1.02 : 1),
      holdings: [{ fund: null, value: 100 * Math.exp((0.03 - 0.02) / 4) * surprise }],
    }));
const december = {
  valuationDate: '2026-12-31',
  assumptions: { ...assumptions, expenses: { perPolicy: 0.5 * 1.04 ** 0.25, inflation: 0.04 } },
};

beforeAll(async () => {
  first = await close({ greeks: undefined, stresses: undefined });
});

test('a quarter has Greeks, stresses and checks unless told otherwise', () => {
  const { greeks, stresses, data, analysisOfChange } = first.figures;
  expect(greeks.delta.equity).toBeLessThan(0);
  expect(stresses.map(({ name }) => name)).toContain('nteukam');
  expect([data.profile.meanAge, total(data.checks.map(({ rows }) => rows)), analysisOfChange]).toEqual([
    60,
    0,
    undefined,
  ]);
});

test('identical quarters show no change', async () => {
  const { steps, change, sampling } = (await next({}, rows)).figures.analysisOfChange;
  expect(steps).toHaveLength(9);
  for (const { accountValue, guaranteeValue, bestEstimate } of [...steps, change])
    expect([accountValue, guaranteeValue, bestEstimate, sampling]).toEqual([0, 0, 0, 0]);
});

test('a quarter that goes as expected is all time and maturities', async () => {
  const { time, exits, ...others } = stepsOf(await next(december, later()));
  const matured = first.policies.filter((_, i) => rows[i].termMonths <= 3);
  expect(exits.bestEstimate).toBeCloseTo(-total(matured.map(({ bestEstimate }) => bestEstimate)), 6);
  expect(time.accountValue).toBeCloseTo((300 - matured.length) * 1000 * Math.expm1(0.0025), 6);
  for (const { step, bestEstimate } of Object.values(others))
    expect([step, Math.abs(bestEstimate) < 1e-6]).toEqual([step, true]);
});

test.each([64, 128])(
  'what another engine got wrong is a step of its own, with %i scenarios today',
  async (count) => {
    // That engine read every guarantee as a tenth smaller than it is.
    const misread = rows.map((row) => ({ ...row, livingBase: 0.9 * row.livingBase }));
    const then = await close({ portfolio: 'next.csv' }, misread);
    const changes = { ...december, scenarios: { count }, previous: 'first', portfolio: 'next.csv' };
    const earlier = { ...then, resolveAgain: async () => first.basis };
    const [upgraded, unchanged] = [await close(changes, later(), earlier), await close(changes, later())];
    const [{ engine, unexplained, ...steps }, { unexplained: rest, ...same }] = [upgraded, unchanged].map(
      stepsOf,
    );
    for (const measure of ['accountValue', 'guaranteeValue', 'bestEstimate']) {
      expect(engine[measure]).toBeCloseTo(first.figures.totals[measure] - then.figures.totals[measure], 6);
      expect(unexplained[measure]).toBeCloseTo(rest[measure], 6);
    }
    expect(engine.guaranteeValue).toBeGreaterThan(1000);
    expect(steps).toEqual(same);
    expect(upgraded.figures.analysisOfChange.sampling).toBeCloseTo(
      unchanged.figures.analysisOfChange.sampling,
      6,
    );
  },
);

test('each cause falls in its own step, in any order of rows and size of shards', async () => {
  const market = { curve: { flatRate: 0.025 }, indices: { equity: blackScholes(0.25) } };
  const lapse = { rate: 0.02 };
  const staying = later(0.9)
    .slice(20)
    .map((row, i) => (i === 0 ? { ...row, count: 4 } : row));
  const book = [...staying, ...rows.slice(30, 35).map((row) => ({ ...row, id: `new ${row.id}` }))].reverse();
  const changes = { ...december, market, assumptions: { ...december.assumptions, lapse } };
  const result = await next(changes, book);
  const steps = stepsOf(result);
  const valueOf = async (more) =>
    (await runInMemory(specOf({ scenarios: { count: 64 }, market, ...more }), { 'book.csv': staying }))
      .figures.totals.bestEstimate;
  expect(steps.assumptions.bestEstimate).toBeCloseTo((await valueOf(changes)) - (await valueOf(december)), 6);
  expect(steps.newBusiness.bestEstimate).toBeCloseTo(
    total(result.policies.slice(0, 5).map((row) => row.bestEstimate)),
    6,
  );
  expect(steps.markets.guaranteeValue).toBeGreaterThan(0);
  expect(steps.unexplained.bestEstimate).toBeCloseTo(0, 6);
  const { change, rows: counts } = result.figures.analysisOfChange;
  expect(total(Object.values(steps).map((step) => step.bestEstimate))).toBeCloseTo(change.bestEstimate, 8);
  expect(change.bestEstimate).toBe(result.figures.totals.bestEstimate - first.figures.totals.bestEstimate);
  expect(counts).toEqual({ continuing: 264, exits: 37, entrants: 5 });
  expect((await next({ ...changes, shards: { policies: 256 } }, book)).figures).toEqual(result.figures);
});

test('other random numbers and corrected data are left unexplained, and told apart', async () => {
  const reseeded = (await next({ scenarios: { count: 64, seed: 2 } }, rows)).figures.analysisOfChange;
  expect(Math.abs(reseeded.sampling)).toBeGreaterThan(1);
  expect(reseeded.steps.at(-1).bestEstimate).toBeCloseTo(reseeded.sampling, 6);

  const corrected = await next({}, rows.with(7, { ...rows[7], riderFee: 0 }));
  expect(stepsOf(corrected).unexplained.bestEstimate).toBeCloseTo(
    corrected.policies[7].bestEstimate - first.policies[7].bestEstimate,
    6,
  );
  expect(
    corrected.figures.data.checks.filter(({ rows }) => rows > 0).map(({ examples }) => examples),
  ).toEqual([['P7'], ['P7']]);
  await expect(next({ valuationDate: '2026-06-30' }, rows)).rejects.toThrow(
    'previous: is dated 2026-09-30, after',
  );
});

test('specimen prices agree with their formulas', async () => {
  const [a, sigma] = [0.1, 0.01];
  const { figures } = await close(
    {
      portfolio: 'next.csv',
      market: { rates: { type: 'hull-white', meanReversion: a, sigma } },
      scenarios: { count: 1000, sampling: 'antithetic' },
      specimens: { dividendYield: 0.02 },
    },
    [rows[0]],
  );
  const { yields, puts } = figures.specimens;
  expect([yields.length, puts.length]).toEqual([12, 10]);
  for (const { simulated, standardError } of yields)
    expect(Math.abs(simulated - Math.expm1(0.03))).toBeLessThan(4 * standardError);
  for (const { price, exactPrice, standardError } of puts.slice(0, 9))
    expect(Math.abs(price - exactPrice)).toBeLessThan(4 * standardError);
  expect(Math.abs(puts[0].impliedVolatility - 0.2)).toBeLessThan(0.015);
  // Nearly an at-the-money put on a normal rate: its deviation over √(2π), discounted.
  const deviation =
    Math.exp(0.03) * sigma * Math.sqrt(-Math.expm1(-40 * a) / (2 * a)) * (-Math.expm1(-5 * a) / (5 * a));
  expect(Math.abs(puts[9].price - (Math.exp(-0.6) * deviation) / Math.sqrt(2 * Math.PI))).toBeLessThan(
    4 * puts[9].standardError,
  );
});
