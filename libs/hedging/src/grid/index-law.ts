// A function that is linear between the points of a lattice is a strip of puts, so its expected value is a weighted
// sum whose weights are second differences of put prices. That holds in any model, with or without a density.
import { InputError } from '#errors';
import { type ModelParameters, realWorldLaw, realWorldParameters, riskNeutralLaw } from '#market';
import { complex, exp, expm1 } from '#numerics';
import { Pricer } from '#pricing';
import { type Kernel, levelsOf } from './lattice.js';

export type Measure = 'risk-neutral' | 'real-world';

/** An option that is worth less than this, on an index of 1, marks the end of a tail. */
const NEGLIGIBLE = 1e-10;
/** A tail is cut off at this log move, if what lies beyond is a tolerable share of the chances or of the mean. */
const FURTHEST_MOVE = 14;
const TOLERABLE = 1e-4;

/** A Lévy model of the deflated index, which is 1 today. */
export class IndexLaw {
  /** The expected return, where the real world has one of its own. */
  readonly growth?: number;
  private readonly pricers: Record<Measure, Pricer>;

  /** `rate` serves only to make an Esscher transform. */
  constructor(model: ModelParameters, rate: number, expectedReturn?: number) {
    this.pricers = {
      'risk-neutral': new Pricer(model, { rate }),
      'real-world': new Pricer(realWorldParameters(model), { rate }),
    };
    this.growth = ownGrowth(model, rate, expectedReturn);
  }

  /** The yearly mean and variance of the log of the index over its expected value. */
  cumulants(measure: Measure = 'risk-neutral'): readonly number[] {
    return riskNeutralLaw(this.pricers[measure].model, { rate: 0 }).cumulants(1);
  }

  deviation(years: number): number {
    return Math.sqrt(years * Math.max(this.cumulants()[1], this.cumulants('real-world')[1]));
  }

  /** The growth of the deflated index under that measure. */
  excessReturn(measure: Measure, forwardRate: number): number {
    return measure === 'real-world' && this.growth !== undefined ? this.growth - forwardRate : 0;
  }

  puts(years: number, strikes: Float64Array, measure: Measure = 'risk-neutral', excess = 0): Float64Array {
    const forward = exp(excess * years);
    const chain = this.chain(years, strikes, 1 / forward);
    return this.pricers[measure].prices(chain).map((price) => price * forward);
  }

  greeks(type: 'put' | 'call', years: number, strikes: Float64Array) {
    return this.pricers['risk-neutral'].greeks({ ...this.chain(years, strikes), type });
  }

  /** The log moves beyond which neither tail matters. */
  reach(years: number, measure: Measure = 'risk-neutral', excess = 0): [number, number] {
    const [down, up] = [-1, 1].map((side) => {
      const start = Math.min(Math.max(5 * this.deviation(years), 1e-4), FURTHEST_MOVE);
      for (let move = start; ; move *= 1.15) {
        const strike = exp(side * move);
        const [put] = this.puts(years, Float64Array.of(strike), measure);
        const beyond = put - Math.max(strike - 1, 0);
        if (move >= FURTHEST_MOVE && beyond > TOLERABLE * Math.min(strike, 1))
          throw new InputError(`the model's tails over ${years.toFixed(2)} years are too wide for a grid`);
        if (move >= FURTHEST_MOVE || beyond < NEGLIGIBLE * Math.sqrt(strike))
          return excess * years + side * move;
      }
    });
    return [down, up];
  }

  /** The chances of each move of the deflated index over `years`, on a lattice of that `step`. */
  moves(years: number, step: number, measure: Measure = 'risk-neutral', excess = 0): Kernel {
    const { first, weights, surplus } = this.tents(years, step, measure, excess);
    return sharpened({ first, weights }, surplus, step);
  }

  /** Weights that turn the value `years` from now into the money to hold in the index, at the variance-optimal ratio. */
  optimalRatio(years: number, step: number, measure: Measure): Kernel {
    const { first, strikes, surplus } = this.tents(years, step, 'risk-neutral', 0);
    const { hedgeRatio, realWorldHedgeRatio } = this.greeks('put', years, strikes);
    // With no change of measure, the real world has the same jumps.
    const distinct = measure === 'real-world' && this.cumulants()[1] !== this.cumulants(measure)[1];
    const ratios = distinct ? realWorldHedgeRatio : hedgeRatio;
    if (!ratios) throw new InputError('the model gives the index no variance to minimise');
    // A put far out of the money has a ratio of 0 and one far in has −1, which leaves out no mass and no mean.
    const settled = ratios.map((ratio, i) => (i === 0 ? 0 : i === ratios.length - 1 ? -1 : ratio));
    return sharpened({ first, weights: secondDifferences(strikes, settled, 0) }, surplus, step);
  }

  private tents(years: number, step: number, measure: Measure, excess: number) {
    const [down, up] = this.reach(years, measure, excess);
    const first = Math.floor(down / step) - 1;
    const strikes = levelsOf(first, Math.ceil(up / step) + 2 - first, step);
    const weights = secondDifferences(strikes, this.puts(years, strikes, measure, excess), 1);
    // Chords lie above a convex function. The known mean of the log move measures by how much.
    const mean = weights.reduce((sum, weight, i) => sum + weight * (first + i) * step, 0);
    return { first, strikes, weights, surplus: (this.cumulants(measure)[0] + excess) * years - mean };
  }

  private chain(years: number, strikes: Float64Array, scale = 1) {
    const inflate = scale * exp(this.pricers['risk-neutral'].market.rate * years);
    return { type: 'put', spot: 1, years, strikes: strikes.map((strike) => strike * inflate) } as const;
  }
}

/** μ, from the expected return or an Esscher drift. With neither, the index earns the curve's rates. */
export function ownGrowth(model: ModelParameters, rate: number, expectedReturn?: number): number | undefined {
  if (expectedReturn !== undefined || !model.measure || !('esscher' in model.measure)) return expectedReturn;
  return realWorldLaw(model, { rate }).cumulantFunction(complex(1), 1).re;
}

function secondDifferences(strikes: Float64Array, values: Float64Array, lastSlope: number): Float64Array {
  let below = 0;
  return strikes.map((strike, i) => {
    const above =
      i + 1 < strikes.length ? (values[i + 1] - values[i]) / (strikes[i + 1] - strike) : lastSlope;
    const weight = above - below;
    below = above;
    return weight;
  });
}

/** Takes away enough of a second difference, which is blind to linear functions, to add `surplus` to the mean log move. */
function sharpened({ first, weights }: Kernel, surplus: number, step: number): Kernel {
  const ratio = exp(step);
  const share = surplus / (step * expm1(step));
  const sharp = new Float64Array(weights.length + 2);
  weights.forEach((weight, i) => {
    sharp[i] -= share * ratio * weight;
    sharp[i + 1] += (1 + share * (1 + ratio)) * weight;
    sharp[i + 2] -= share * weight;
  });
  return { first: first - 1, weights: sharp };
}
