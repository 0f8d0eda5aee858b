// A book with no volatility, rolled through a quarter and valued by code that shares nothing with the engine.
import { blackScholes, policy, runInMemory, specOf } from './memory.js';

export const THEN = { rate: 0.03, force: 0.012, lapse: 0.05, expense: 6 };
export const NOW = { rate: 0.025, force: 0.015, lapse: 0.03, expense: 7 };
/** Unit prices at each month's end, after the funds' fees. */
export const PRICES = { growth: [200, 212, 190, 184], safe: [50, 50.1, 50.4, 50.3] };
const FEES = { growth: 0.006, safe: 0.002 };
const DATES = ['2026-09-30', '2026-10-31', '2026-11-30', '2026-12-31'];
export const total = (values) => values.reduce((a, b) => a + b, 0);
export const accountOf = ({ funds }) => funds.growth + funds.safe;

/** Ratchets at maturity with a level death benefit. The first two mature within the quarter. */
export const BOOK = Array.from({ length: 40 }, (_, i) => ({
  id: `P${i}`,
  sex: i % 2 ? 'F' : 'M',
  age: 600 + i,
  count: 20,
  term: 2 + i,
  duration: 24 + (i % 12),
  funds: { growth: 700 + 10 * i, safe: 300 },
  base: 900 + 15 * i,
  death: 1200,
}));

/** One policy through one month. `grow` gives each fund's growth after its fee. */
export function month(row, grow, { force, lapse, expense }) {
  const before = { growth: row.funds.growth * grow('growth'), safe: row.funds.safe * grow('safe') };
  const kept = Math.exp(-0.02 / 12);
  const funds = { growth: before.growth * kept, safe: before.safe * kept };
  const account = accountOf({ funds });
  const base = (row.duration + 1) % 12 === 0 ? Math.max(row.base, account) : row.base;
  const deaths = -Math.expm1(-force / 12);
  const surrenders = row.term > 1 ? (1 - deaths) * (1 - (1 - lapse) ** (1 / 12)) : 0;
  const atMaturity = row.term === 1 ? (1 - deaths) * Math.max(base - account, 0) : 0;
  const strain = Math.max(row.death - account, 0);
  const outgo = deaths * strain + atMaturity + expense / 12 - (account / kept - account);
  const later = { ...row, funds, base, age: row.age + 1, term: row.term - 1, duration: row.duration + 1 };
  return { later, deaths, surrenders, strain, outgo };
}

export const atForwards =
  ({ rate }) =>
  (fund) =>
    Math.exp((rate - FEES[fund]) / 12);
export const atPrices = (j) => (fund) => PRICES[fund][j + 1] / PRICES[fund][j];

/** Up to `months` on. `move` may change the row at each month's end. */
export function roll(row, growthIn, basis, months = 3, move = (own) => own) {
  const sums = { inForce: 1, deaths: 0, surrenders: 0, outgo: 0, value: 0 };
  for (let j = 0; j < months && row.term > 0; j++) {
    const { later, deaths, surrenders, outgo } = month(row, growthIn(j), basis);
    sums.deaths += sums.inForce * deaths;
    sums.surrenders += sums.inForce * surrenders;
    sums.outgo += sums.inForce * outgo;
    sums.value += sums.inForce * outgo * Math.exp((-basis.rate * (j + 1)) / 12);
    sums.inForce *= 1 - deaths - surrenders;
    row = move(later, j + 1);
  }
  return { row, ...sums };
}

/** Of one policy, beyond its account. */
export const outgoOf = (row, basis) => roll(row, () => atForwards(basis), basis, Infinity).value;
export const valueOf = (rows, basis) =>
  total(rows.map((row) => row.count * (accountOf(row) + outgoOf(row, basis))));

const asPolicy = ({ id, sex, age, count, term, duration, funds, base, death }) =>
  policy({
    id,
    sex,
    count,
    ageMonths: age,
    termMonths: term,
    durationMonths: duration,
    holdings: Object.entries(funds).map(([fund, value]) => ({ fund, value })),
    baseFee: 0.015,
    riderFee: 0.005,
    deathBase: death,
    livingType: 'maturity',
    livingRule: 'ratchet',
    livingBase: base,
  });

export const pricesFile = [
  'date,growth,safe',
  ...DATES.map((date, j) => [date, PRICES.growth[j], PRICES.safe[j]]),
].join('\n');

export const close = (name, rows, { rate, force, lapse, expense }, changes = {}, files = {}) =>
  runInMemory(
    specOf({
      kind: 'quarter',
      regime: 'solvency2',
      portfolio: name,
      entity: { symmetricAdjustment: 0 },
      market: {
        curve: { flatRate: rate },
        indices: { a: blackScholes(0), b: blackScholes(0) },
        funds: {
          growth: { weights: { a: 0.8, b: 0.2 }, fee: FEES.growth },
          safe: { weights: { b: 1 }, fee: FEES.safe },
        },
      },
      assumptions: {
        mortality: { makeham: { a: force, b: 0, c: 1 } },
        lapse: { rate: lapse },
        expenses: { perPolicy: expense },
      },
      scenarios: { count: 2 },
      greeks: false,
      stresses: [],
      ...changes,
    }),
    { [name]: rows.map(asPolicy), ...files },
  );

export const stepsOf = ({ figures }) =>
  Object.fromEntries(figures.analysisOfChange.steps.map((step) => [step.step, step]));

/** The ids that any check flags. */
export const flaggedIn = ({ figures }) =>
  [...new Set(figures.data.checks.flatMap(({ flagged }) => flagged.map(({ id }) => id)))].sort();
