// Books and specifications for the value-at-risk benchmark. Every figure in them is made up.
import { bytesSource, csvLine, readInput } from '#formats';
import { exp, normalCdf, randomStream, tailRisk } from '#numerics';
import { SYNTHETIC_MARKET, syntheticRows } from '#policy';
import { runInProcess, syntheticSpec, type ValueAtRiskFigures } from '#runs';

export const LEVEL = 0.995;

interface BookSpec {
  readonly valuationDate: string;
  readonly market?: { readonly indices: Readonly<Record<string, object>> };
}

/** Fifteen factors and three hedges, on a valuation of a synthetic book. */
export function withRisks(
  { groupBy: _groupBy, ...valuation }: BookSpec & { groupBy?: unknown },
  hedged: number,
) {
  const indices = Object.entries(valuation.market?.indices ?? {}).map(([name, index]): [string, object] => [
    name,
    { ...index, expectedReturn: name === 'bonds' || name === 'money' ? 0.03 : 0.07 },
  ]);
  return {
    ...valuation,
    kind: 'value-at-risk',
    market: { ...valuation.market, indices: Object.fromEntries(indices) },
    exposures: { international: { currency: 'USD' }, bonds: { duration: 6 } },
    hedges: [
      { type: 'future', index: 'large-cap', notional: -hedged, years: 0.25, rolled: true },
      { type: 'put', index: 'small-cap', notional: hedged, strike: 0.9, years: 3, volatility: 0.21 },
      { type: 'swap', side: 'receiver', notional: 2 * hedged, rate: 0.03, years: 15 },
    ],
    factors: {
      'rates.level': { sd: 0.006 },
      'rates.slope': { sd: 0.002 },
      'rates.bend': { sd: 0.001 },
      volatility: { sd: 0.15 },
      'currency.USD': { sd: 0.09 },
      mortality: { sd: 0.06 },
      improvement: { sd: 0.002 },
      lapse: { sd: 0.2 },
      massLapse: { probability: 0.03, mean: 0.12 },
      expenses: { sd: 0.05 },
    },
    copula: {
      type: 'student',
      degreesOfFreedom: 6,
      correlations: {
        volatility: { 'large-cap': -0.5, 'small-cap': -0.45, international: -0.4 },
        'rates.level': { 'large-cap': 0.2, 'small-cap': 0.2, international: 0.2 },
      },
    },
  };
}

/** Ratchets, withdrawals, and regular premiums with an election. */
export function mixedBook(policies: number): { text: string; spec: object } {
  const products = ['peak-lock-in', 'term-withdrawals', 'unit-linked'];
  const funds = Object.keys(SYNTHETIC_MARKET.funds);
  const { columns, rows } = syntheticRows({ count: policies, seed: 'bench', products, funds });
  const lines = [columns, ...Array.from(rows, (row) => columns.map((column) => row[column] ?? ''))];
  const valuation = syntheticSpec('valuation', { portfolio: 'book.csv', policies, seed: 'bench', products });
  return { text: lines.map(csvLine).join(''), spec: withRisks(valuation as BookSpec, 2000 * policies) };
}

export async function timedRun(spec: object, book: string) {
  const start = process.cpuUsage();
  const result = await runInProcess<ValueAtRiskFigures>(spec, ({ kind, name, options = {} }, add) =>
    readInput(kind, bytesSource(name, book), options, add),
  );
  const { user, system } = process.cpuUsage(start);
  return { ...result, seconds: (user + system) / 1e6 };
}

const model = (sigma: number): object => ({ type: 'black-scholes', sigma });
const HEADER =
  'policy_id,sex,age,term_months,duration_months,account_value,living_type,living_base,living_rule,step_years';

const oneIndex = (rate: number, sigma: number, expectedReturn: number): object => ({
  kind: 'value-at-risk',
  valuationDate: '2026-12-31',
  portfolio: 'book.csv',
  market: { curve: { flatRate: rate }, indices: { equity: { model: model(sigma), expectedReturn } } },
  assumptions: { mortality: 'none' },
});

function put(spot: number, strike: number, rate: number, sigma: number, years: number): number {
  const [bond, deviation] = [strike * exp(-rate * years), sigma * Math.sqrt(years)];
  const d = Math.log(spot / bond) / deviation + deviation / 2;
  return bond * normalCdf(deviation - d) - spot * normalCdf(-d);
}

/** By Black-Scholes in each of two million scenarios, with none of the run's code. */
function ratchetTruth(): Record<'var' | 'cte', number> {
  const stream = randomStream('truth', 'ratchet', 0);
  const halfYear = (drift: number, z: number): number => exp((drift - 0.02) / 2 + 0.2 * Math.SQRT1_2 * z);
  let opening = 0;
  const values = new Float64Array(2_000_000).map(() => {
    const [first, second, rates, other] = [1, 2, 3, 4].map(() => stream.normal());
    const neutral = 100 * halfYear(0.03, first);
    opening += exp(-0.015) * put(neutral, Math.max(100, neutral), 0.03, 0.2, 1.5);
    const step = 100 * halfYear(0.07, first);
    const score = -0.6 * (first + second) * Math.SQRT1_2 + 0.8 * other;
    const sigma = 0.2 * exp(0.2 * score - 0.02);
    return (
      exp(-0.03) * put(step * halfYear(0.07, second), Math.max(100, step), 0.03 + 0.01 * rates, sigma, 1)
    );
  });
  const [tail] = tailRisk(values, [LEVEL]);
  return { var: tail.var - opening / values.length, cte: tail.cte - opening / values.length };
}

/** Cases whose VaR and CTE are known. */
export const KNOWN_CASES = [
  {
    name: 'Case I of Feng, Cui and Li',
    book: `${HEADER}\nA,M,60,60,0,100,maturity,110,level,1`,
    spec: oneIndex(0.05, 0.3, 0.09),
    models: { equity: model(0.2) },
    truth: () => ({
      var: 32.24753 - put(100, 110, 0.05, 0.3, 5),
      cte: 34.57711 - put(100, 110, 0.05, 0.3, 5),
    }),
  },
  {
    name: 'A ratchet at month 6, with rates and volatility',
    book: `${HEADER}\nA,M,60,24,54,100,maturity,100,ratchet,5`,
    spec: {
      ...oneIndex(0.03, 0.2, 0.07),
      factors: { 'rates.level': { sd: 0.01 }, volatility: { sd: 0.2 } },
      copula: { correlations: { equity: { volatility: -0.6 } } },
    },
    models: undefined,
    truth: ratchetTruth,
  },
];
