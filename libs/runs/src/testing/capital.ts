// Small capital runs, for tests.
import { blackScholes, policy, runInMemory, specOf } from './memory.js';

export const MAKEHAM = { makeham: { a: 0.0005, b: 0.00002, c: 1.1 } };
export const ASSUMED = {
  mortality: MAKEHAM,
  lapse: { rate: 0.05 },
  expenses: { perPolicy: 100, inflation: 0.02 },
};
/** The figures that Highwater lacks are made up. */
export const SAM = {
  regime: 'sam',
  exposures: { equity: { equityType: 'south-african' } },
  parameters: {
    'equity.volatility': 0.3,
    'interest.volatility': 0.2,
    'operational.linkedAssets': [[0, 0.001]],
    'mcr.linked': 0.01,
    'mcr.capitalAtRisk': 0.001,
  },
};
export const STILL = { indices: { equity: blackScholes(0) } };

export const guarantee = ({ account = 100_000, ...changes } = {}) =>
  policy({
    ageMonths: 600,
    termMonths: 120,
    holdings: [{ fund: null, value: account }],
    baseFee: 0.01,
    riderFee: 0.01,
    livingType: 'maturity',
    livingBase: 100_000,
    ...changes,
  });

export const capitalSpec = ({ entity = {}, ...changes } = {}) =>
  specOf({
    kind: 'capital',
    valuationDate: '2026-12-31',
    regime: 'solvency2',
    assumptions: ASSUMED,
    scenarios: { count: 128, sampling: 'antithetic' },
    riskMargin: { paths: 2 },
    entity: { symmetricAdjustment: 0, ...entity },
    ...changes,
  });

export const runCapital = (changes, rows = [guarantee()], files = {}) =>
  runInMemory(capitalSpec(changes), { 'book.csv': rows, ...files });
export const capitalOf = async (...given) => (await runCapital(...given)).figures.capital;
export const lossIn = ({ shocks }, key) => shocks.find((shock) => shock.key === key).loss;
export const refusalOf = (run) =>
  run.then(
    () => 'it ran',
    ({ message }) => message,
  );

/** The text of a file of scenarios. `rateOf` gives a scenario's level rate, and its index moves by ±`move` a year beyond that. */
export function scenarioFile({
  rateOf = (_scenario) => 0.03,
  move = 0.1,
  months = 24,
  count = 2,
  curves = false,
} = {}) {
  const rows = Array.from({ length: count * (months + 1) }, (_, i) => {
    const [s, month] = [Math.floor(i / (months + 1)), i % (months + 1)];
    const [rate, years] = [rateOf(s), month / 12];
    const level = Math.exp(rate * years) * (1 + (s % 2 ? move : -move) * Math.min(years, 1));
    return [
      s + 1,
      month,
      Math.exp(-rate * years),
      level,
      ...(curves ? [Math.expm1(rate), Math.expm1(rate)] : []),
    ];
  });
  return [`scenario,month,deflator,equity${curves ? ',zero_1,zero_20' : ''}`, ...rows].join('\n');
}
