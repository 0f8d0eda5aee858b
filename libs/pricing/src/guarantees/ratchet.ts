// Just after a ratchet, the value is base × v(s) with s = account / base ≤ 1. Taken as linear between the points of a
// grid, v is a strip of puts, so each step back is exact for it in any model. Two grids then cancel the error in h².
import { exp } from '#numerics';
import type { Pricer } from '../pricer.js';
import type { Put, Strip } from './strip.js';
import { type Period, requireStationary, ValueFunction } from './value-function.js';

const POINTS_A_DEVIATION = 16;
const MOST_POINTS = 1600;

/** Point i is s = e^(−i·step). */
class Grid {
  readonly points: Float64Array;
  private readonly priced = new Map<string, Float64Array>();

  constructor(
    private readonly pricer: Pricer,
    private readonly fee: number,
    readonly last: number,
    private readonly step: number,
  ) {
    this.points = Float64Array.from({ length: last + 1 }, (_, i) => exp(-i * step));
  }

  /** Puts on an account of 1, struck at `strike` × e^(i·step) for i from `first` to `last`. */
  puts(years: number, strike: number, first: number): Float64Array {
    const key = `${years.toFixed(10)} ${strike} ${first}`;
    let prices = this.priced.get(key);
    if (!prices) {
      const strikes = Float64Array.from(
        { length: this.last + 1 - first },
        (_, i) => strike * exp((first + i) * this.step),
      );
      prices = this.pricer.prices({ type: 'put', spot: exp(-this.fee * years), strikes, years });
      this.priced.set(key, prices);
    }
    return prices;
  }

  /** The change of slope at every `stride`-th point, of the function that is v up to s = 1 and s·v(1) above it. */
  kinks(v: Float64Array, stride: number): Float64Array {
    const { points, last } = this;
    const kinks = new Float64Array(last + 1);
    let above = v[0];
    for (let i = 0; i < last; i += stride) {
      const below = (v[i] - v[i + stride]) / (points[i] - points[i + stride]);
      kinks[i] = above - below;
      above = below;
    }
    return kinks;
  }

  /** v at the period's start, from the next period's v(1) and kinks. */
  stepBack({ start, end, claims, growth }: Period, top: number, kinks: Float64Array): Float64Array {
    const { points, last } = this;
    const kept = exp(-(this.fee + (this.pricer.market.dividendYield ?? 0)) * (end - start));
    const v = new Float64Array(last + 1).fill(top * kept);
    for (const { years, strike, weight } of claims) {
      const prices = this.puts(years - start, strike, 0);
      for (let j = 0; j <= last; j++) v[j] += weight * prices[j];
    }
    const prices = this.puts(end - start, growth, -last);
    for (let i = 0; i < last; i++) {
      const kink = kinks[i];
      if (kink !== 0) for (let j = 0; j <= last; j++) v[j] += kink * prices[last + j - i];
    }
    return v.map((perAccount, j) => perAccount * points[j]);
  }
}

function gridFor(pricer: Pricer, periods: readonly Period[], fee: number): Grid {
  const term = periods[periods.length - 1].end;
  const { rate, dividendYield = 0 } = pricer.market;
  const spread = pricer.deviation(term);
  // From further down the account does not reach the base again, and v is linear. Below e^−18 the difference is noise.
  const depth = Math.min(
    18,
    Math.max(0, rate - dividendYield - fee) * term + spread * (5 + spread / 2) + 0.5,
  );
  const longest = Math.max(...periods.map(({ start, end }) => end - start));
  const step = Math.max(
    Math.min(pricer.deviation(longest) / POINTS_A_DEVIATION, 0.0125),
    depth / MOST_POINTS,
  );
  return new Grid(pricer, fee, 2 * Math.ceil(depth / step / 2), step);
}

/** At each period's end, the base becomes the larger of itself and the account. */
export function ratchetValue(pricer: Pricer, periods: readonly Period[], fee = 0): ValueFunction {
  requireStationary(pricer, periods);
  const grid = gridFor(pricer, periods, fee);
  const strips: Strip[] = [];
  let fine: Float64Array = new Float64Array(grid.last + 1);
  let coarse = fine;
  for (let p = periods.length - 1; p >= 0; p--) {
    const period = periods[p];
    const [fineKinks, coarseKinks] = [grid.kinks(fine, 1), grid.kinks(coarse, 2)];
    const puts: Put[] = [...period.claims];
    grid.points.forEach((point, i) => {
      const weight = (4 * fineKinks[i] - coarseKinks[i]) / 3;
      if (weight !== 0) puts.push({ years: period.end, strike: period.growth * point, weight });
    });
    strips[p] = { puts, account: { years: period.end, weight: (4 * fine[0] - coarse[0]) / 3 }, fee };
    if (p === 0) break;
    fine = grid.stepBack(period, fine[0], fineKinks);
    coarse = grid.stepBack(period, coarse[0], coarseKinks);
  }
  return new ValueFunction(pricer, periods, strips);
}

/** Coleman's contract: a yearly ratchet that pays its shortfall after `years` whole years, with no decrements. */
export const lookbackPeriods = (years: number): Period[] =>
  Array.from({ length: years }, (_, start) => ({
    start,
    end: start + 1,
    claims: start + 1 === years ? [{ years, strike: 1, weight: 1 }] : [],
    growth: 1,
  }));
