import type { ModelParameters } from '#market';
import { priceOptions } from '#pricing';
import { available, quantLibProgram } from './baselines/tools.js';
import { type Benchmark, printTable, timed } from './benchmark.js';

const SPOT = 100;
const RATE = 0.03;
const YEARS = 1;
/** In money, on that spot. */
const ACCURACY = 1e-8;
const CHAINS = [[SPOT], Array.from({ length: 100 }, (_, i) => 70 + 0.6 * i)];
const QUANTLIB = quantLibProgram('puts.cpp');

interface Engine {
  readonly name: string;
  /** Its tolerance or its spacing, from the quickest to the finest. */
  readonly settings: readonly number[];
  /** An error beyond this means that the two are not pricing the same option. */
  readonly agreement: number;
}

const TOLERANCES = [1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12];
const VARIANCE_GAMMA = { sigma: 0.12, nu: 0.2, theta: -0.14 };
const MERTON = { sigma: 0.15, lambda: 0.5, jumpMean: -0.1, jumpSd: 0.15 };

/** `parameters` are in the order in which puts.cpp reads them. */
const CASES: readonly { model: ModelParameters; parameters: number[]; engines: Engine[] }[] = [
  {
    model: { type: 'variance-gamma', ...VARIANCE_GAMMA },
    parameters: Object.values(VARIANCE_GAMMA),
    engines: [
      { name: 'VarianceGammaEngine', settings: TOLERANCES, agreement: 1e-6 },
      { name: 'FFTVarianceGammaEngine', settings: [1e-3], agreement: 1e-2 },
    ],
  },
  {
    model: { type: 'merton', ...MERTON },
    parameters: Object.values(MERTON),
    engines: [{ name: 'JumpDiffusionEngine', settings: TOLERANCES, agreement: 1e-6 }],
  },
];

interface Measured {
  readonly seconds: number;
  readonly error: number;
}

const largestError = (prices: ArrayLike<number>, exact: Float64Array): number =>
  Math.max(...exact.map((price, i) => Math.abs(prices[i] - price)));

/** The engine at the first setting that is accurate enough, or else at its most accurate. */
function byQuantLib(engine: Engine, inputs: readonly number[], exact: Float64Array): Measured {
  let best = { seconds: NaN, error: Infinity };
  for (const setting of engine.settings) {
    const [seconds, ...prices] = QUANTLIB.run([engine.name, setting, ...inputs].join(' ')) as number[];
    const error = largestError(prices, exact);
    if (error < best.error) best = { seconds, error };
    if (error <= ACCURACY) break;
  }
  return best;
}

function byHighwater(price: () => Float64Array, exact: Float64Array): Measured {
  const calls = exact.length === 1 ? 4000 : 500;
  const { seconds } = timed(() => {
    for (let call = 0; call < calls; call++) price();
  }, 5);
  return { seconds: seconds / calls, error: largestError(price(), exact) };
}

export default {
  name: 'options',
  description: `microseconds a strike for one-year puts to ${ACCURACY} on a spot of ${SPOT}, against QuantLib`,
  run() {
    const compares = available('QuantLib', QUANTLIB);
    const failures: string[] = [];
    const rows = [['Pricer', 'Strikes', 'µs a strike', 'Largest error', 'Against ours']];
    for (const { model, parameters, engines } of CASES) {
      for (const strikes of CHAINS) {
        const chain = { type: 'put', spot: SPOT, years: YEARS, strikes } as const;
        // The mixture formulas share nothing with the Fourier method that is timed.
        const exact = priceOptions(model, { rate: RATE }, chain, { method: 'formula', tolerance: 1e-13 });
        const tolerance = ACCURACY / Math.max(SPOT, ...strikes);
        const ours = byHighwater(() => priceOptions(model, { rate: RATE }, chain, { tolerance }), exact);
        const report = (pricer: string, { seconds, error }: Measured, allowed: number): void => {
          const name = `${model.type}: ${pricer}`;
          const each = ((1e6 * seconds) / strikes.length).toFixed(2);
          const ratio = `${(seconds / ours.seconds).toFixed(1)}×`;
          rows.push([name, String(strikes.length), each, error.toExponential(0), ratio]);
          if (!(error <= allowed)) failures.push(`${name} is ${error} from the formula`);
        };
        report('priceOptions', ours, ACCURACY);
        const inputs = [SPOT, RATE, YEARS, ...parameters, ...strikes];
        for (const engine of compares ? engines : [])
          report(engine.name, byQuantLib(engine, inputs, exact), engine.agreement);
      }
    }
    printTable(rows);
    return failures;
  },
} satisfies Benchmark;
