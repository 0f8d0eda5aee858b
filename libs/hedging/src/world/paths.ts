import { InputError } from '#errors';
import { esscherRate, type ModelParameters, realWorldLaw } from '#market';
import { cholesky, exp, log, log1p, randomStream, type RandomStream } from '#numerics';
import { ownGrowth } from '../grid/index-law.js';
import { reversionOver } from '../grid/volatility-axis.js';
import type { MeanReverting, WorldSettings } from '../settings.js';
import type { Timeline } from '../timeline.js';

const { sqrt } = Math;

/** By date. The index is deflated, and is 1 today. */
export interface Path {
  readonly index: Float64Array;
  readonly logIndex: Float64Array;
  /** Only where it moves. */
  readonly logImpliedVolatility?: Float64Array;
}

export interface World extends WorldSettings {
  readonly model: ModelParameters;
  readonly expectedReturn?: number;
  /** The log of today's implied volatility. */
  readonly logImplied: number;
  readonly seed: string;
  readonly antithetic: boolean;
}

const DIFFUSIONS: readonly string[] = ['black-scholes', 'merton', 'kou', 'two-point-jump'];

export const pathOf = (logIndex: Float64Array, logImpliedVolatility?: Float64Array): Path => ({
  index: logIndex.map((value) => exp(value)),
  logIndex,
  logImpliedVolatility,
});

/** The second of an antithetic pair mirrors the draws of the first. */
export function streamOf({ seed, antithetic }: World, purpose: string, path: number): RandomStream {
  const mirrored = antithetic && path % 2 === 1;
  const stream = randomStream(seed, `hedging:${purpose}`, mirrored ? path - 1 : path);
  return mirrored ? { uniform: () => 1 - stream.uniform(), normal: () => -stream.normal() } : stream;
}

/** Exact steps of a log volatility. */
function stepper(process: MeanReverting, years: number): (from: number, shock: number) => number {
  const { kept, deviation } = reversionOver(process, years);
  const level = log(process.level);
  return (from, shock) => level + kept * (from - level) + deviation * shock;
}

/** The factor of the correlations of the index, its volatility and the implied volatility. */
function shockFactor({ volatility, impliedVolatility: implied }: WorldSettings): number[][] {
  const [a, b] = [volatility?.correlation ?? 0, implied?.correlation ?? 0];
  const c = (volatility && implied?.volatilityCorrelation) ?? 0;
  try {
    return cholesky([
      [1, a, b],
      [a, 1, c],
      [b, c, 1],
    ]);
  } catch {
    throw new InputError({
      path: 'hedging.world',
      cause: `the correlations ${a}, ${b} and ${c} cannot hold together`,
    });
  }
}

/** Real-world paths by number, from 0. */
export function worldPaths(world: World, timeline: Timeline): (path: number) => Path {
  const { model, expectedReturn, volatility, impliedVolatility, crash } = world;
  const rate = esscherRate(timeline.curve);
  const law = realWorldLaw(model, { rate, expectedReturn });
  if (law.stochasticRates)
    throw new InputError({
      path: 'hedging.world',
      cause: "rates must follow the curve, not the model's regimes",
    });
  const { type, sigma: given } = law.parameters as { type: string; sigma?: unknown };
  const sigma = DIFFUSIONS.includes(type) && typeof given === 'number' ? given : 0;
  if (volatility && sigma === 0) {
    const cause = `needs a model with one sigma above 0, of these types: ${DIFFUSIONS.join(', ')}`;
    throw new InputError({ path: 'hedging.world.volatility', cause });
  }
  const step = 1 / timeline.stepsPerYear;
  const simulate = law.simulator(step);
  const grows = ownGrowth(model, rate, expectedReturn) !== undefined;
  const crashDate = crash ? timeline.monthEnds[crash.month] : Infinity;
  const offsets = timeline.logDiscounts.map(
    (logDiscount, date) =>
      (grows ? logDiscount : -rate * timeline.years(date)) +
      (crash && date >= crashDate ? log1p(crash.size) : 0),
  );
  const returns = new Float64Array(timeline.steps[timeline.last]);
  const shocks = returns.slice();
  const [, [wx, xx], [wz, xz, zz]] = shockFactor(world);
  const nextVolatility = volatility && stepper(volatility, step);
  const nextImplied = impliedVolatility && stepper(impliedVolatility, step);

  return (path) => {
    const stream = streamOf(world, 'index', path);
    const others = (volatility || impliedVolatility) && streamOf(world, 'volatility', path);
    // A simulator's first normals drive its Brownian motion.
    let drawn = 0;
    const recording = {
      ...stream,
      normal: () => (drawn < shocks.length ? (shocks[drawn++] = stream.normal()) : stream.normal()),
    };
    simulate(others ? recording : stream, returns);

    const logIndex = new Float64Array(timeline.last + 1);
    const logImplied = nextImplied && logIndex.map(() => world.logImplied);
    let [sum, logSigma, implied] = [0, log(sigma), world.logImplied];
    for (let i = 0, date = 1; i < returns.length; i++) {
      sum += returns[i];
      if (others) {
        const [w, x, z] = [shocks[i], others.normal(), others.normal()];
        if (nextVolatility) {
          const now = exp(logSigma);
          sum += (now - sigma) * sqrt(step) * w - ((now * now - sigma * sigma) * step) / 2;
          logSigma = nextVolatility(logSigma, wx * w + xx * x);
        }
        if (nextImplied) implied = nextImplied(implied, wz * w + xz * x + zz * z);
      }
      if (i + 1 < timeline.steps[date]) continue;
      if (logImplied) logImplied[date] = implied;
      logIndex[date] = sum + offsets[date];
      date++;
    }
    return pathOf(logIndex, logImplied);
  };
}
