// Two regimes, each with normal returns. The chain starts from its stationary law and switches only between returns.
import { exp, expm1, log, log1p } from '#numerics';
import type { Regimes } from '../figures.js';
import type { Space, Values } from '../space.js';
import { normalMixture } from './densities.js';

const { abs, max, min, sqrt } = Math;

/** The chances of leaving each regime over a step. */
function switching({ leaveRate1, leaveRate2 }: Values, step: number): [number, number] {
  const total = leaveRate1 + leaveRate2;
  const share = -expm1(-total * step) / total;
  return [leaveRate1 * share, leaveRate2 * share];
}

export function stationaryDensity(p: Values, step: number, points: Float64Array): Float64Array {
  const part = (entering: number, drift: number, sigma: number) => ({
    logWeight: log(entering / (p.leaveRate1 + p.leaveRate2)),
    mean: drift * step,
    variance: sigma * sigma * step,
  });
  return normalMixture(
    [part(p.leaveRate2, p.drift1, p.sigma1), part(p.leaveRate1, p.drift2, p.sigma2)],
    points,
  );
}

/** Each return's log density given those before it, and the chance of regime 2 given those up to it. */
export function hamiltonFilter(
  p: Values,
  step: number,
  returns: Float64Array,
): { terms: Float64Array; filtered: Float64Array } {
  const [leave, back] = switching(p, step);
  const [mean1, mean2] = [p.drift1 * step, p.drift2 * step];
  const [sd1, sd2] = [p.sigma1 * sqrt(step), p.sigma2 * sqrt(step)];
  const root = sqrt(2 * Math.PI);
  const [terms, filtered] = [new Float64Array(returns.length), new Float64Array(returns.length)];
  let expected = leave / (leave + back);
  for (let t = 0; t < returns.length; t++) {
    const z1 = (returns[t] - mean1) / sd1;
    const z2 = (returns[t] - mean2) / sd2;
    // The larger exponent is taken out, so that a crash does not underflow in both regimes.
    const gap = (z1 * z1 - z2 * z2) / 2;
    const ratio = exp(-abs(gap));
    const first = ((1 - expected) * (gap > 0 ? ratio : 1)) / sd1;
    const second = (expected * (gap > 0 ? 1 : ratio)) / sd2;
    terms[t] = log((first + second) / root) - min(z1 * z1, z2 * z2) / 2;
    filtered[t] = second / (first + second);
    expected = leave + filtered[t] * (1 - leave - back);
  }
  return { terms, filtered };
}

/** The backward pass: the chance of regime 2 given every return, and the expected number of each move. */
function smooth(
  p: Values,
  step: number,
  filtered: Float64Array,
): { smoothed: Float64Array; moves: number[][] } {
  const [leave, back] = switching(p, step);
  const smoothed = filtered.slice();
  const moves = [
    [0, 0],
    [0, 0],
  ];
  for (let t = filtered.length - 2; t >= 0; t--) {
    const expected = leave + filtered[t] * (1 - leave - back);
    const toFirst = (1 - smoothed[t + 1]) / (1 - expected);
    const toSecond = smoothed[t + 1] / expected;
    moves[0][0] += (1 - filtered[t]) * (1 - leave) * toFirst;
    moves[0][1] += (1 - filtered[t]) * leave * toSecond;
    moves[1][0] += filtered[t] * back * toFirst;
    moves[1][1] += filtered[t] * (1 - back) * toSecond;
    smoothed[t] = filtered[t] * (back * toFirst + (1 - back) * toSecond);
  }
  return { smoothed, moves };
}

export function regimesOf(p: Values, step: number, returns: Float64Array): Regimes {
  const [leave, back] = switching(p, step);
  const { smoothed } = smooth(p, step, hamiltonFilter(p, step, returns).filtered);
  return {
    transition: [
      [1 - leave, leave],
      [back, 1 - back],
    ],
    generator: [
      [-p.leaveRate1, p.leaveRate1],
      [p.leaveRate2, -p.leaveRate2],
    ],
    smoothed: Array.from(smoothed, (chance) => Math.round(chance * 1e4) / 1e4),
  };
}

export function calmFirst(p: Values): Values {
  if (p.sigma1 <= p.sigma2) return p;
  return Object.fromEntries(
    Object.entries(p).map(([name, value]) => [name.slice(0, -1) + (name.endsWith('1') ? 2 : 1), value]),
  );
}

const MOST_ROUNDS = 5000;

/** Expectation and maximisation in turn. It allows for the stationary start, so its maximum is the Hamilton filter's. */
export function baumWelch(
  space: Space,
  start: readonly number[],
  step: number,
  returns: Float64Array,
): { point: number[]; converged: boolean } {
  let point = [...start];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const values = space.values(point);
    const { smoothed, moves } = smooth(values, step, hamiltonFilter(values, step, returns).filtered);
    const [first, second] = [smoothed.map((chance) => 1 - chance), smoothed].map((weights) => {
      const weight = weights.reduce((sum, w) => sum + w, 0);
      const mean = weights.reduce((sum, w, t) => sum + w * returns[t], 0) / weight;
      const squares = weights.reduce((sum, w, t) => sum + w * (returns[t] - mean) * (returns[t] - mean), 0);
      return { drift: mean / step, sigma: sqrt(squares / (weight * step)) };
    });
    // The first return counts as a move into its regime, and the stationary law adds the last term below.
    const [leaving, returning] = [moves[0][1] + smoothed[0], moves[1][0] + 1 - smoothed[0]];
    let [leave, back] = switching(values, step);
    for (let i = 0; i < 8; i++) {
      leave = leaving / (leaving + moves[0][0] + (1 - leave) / (leave + back));
      back = returning / (returning + moves[1][1] + (1 - back) / (leave + back));
    }
    const rate = -log1p(-min(leave + back, 1 - 1e-12)) / ((leave + back) * step);
    const next = space.point({
      drift1: first.drift,
      drift2: second.drift,
      sigma1: first.sigma,
      sigma2: second.sigma,
      leaveRate1: leave * rate,
      leaveRate2: back * rate,
    });
    if (!next.every(Number.isFinite)) break;
    const change = max(...next.map((x, i) => abs(x - point[i])));
    point = next;
    if (change < 1e-7) return { point, converged: true };
  }
  return { point, converged: false };
}
