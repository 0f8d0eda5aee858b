// The proxy: a polynomial for the book's loss before hedges. The hedges need none, since formulas value them.
import { fitPolynomial, log, polynomialAt, type Polynomial } from '#numerics';
import type { Part } from '../parts/part.js';
import type { Knowing, RiskBasis } from './basis.js';
import { fittingPoints } from './design.js';
import { coordinateOf } from './factors.js';
import { hedgeGain } from './hedges.js';
import { OuterScenarios } from './outer.js';
import type { Period } from './period.js';

const MOST_TERMS = 120;
const POINTS_A_TERM = 6;
const LEAST_REMAINING = 0.01;

/** The log growth of the book's funds stands in for its state: at the end, and as premiums and ratchets meet it on the way. */
const SUMMARIES = ['funds.return', 'funds.average', 'funds.atAnniversaries', 'funds.ratchet', 'funds.peak'];

export const regressorNames = ({ factors }: RiskBasis): string[] => [
  ...factors.map(({ name }) => name),
  ...SUMMARIES,
];

/**
 * A mass lapse of m leaves 1 − m of what the other factors do. So the polynomial is for the loss over 1 − m, in which
 * the lapse only adds a multiple of m / (1 − m).
 */
export const remainingIn = ({ move }: Period): number => Math.max(LEAST_REMAINING, 1 - move.massLapse);

export function regressorsOf(period: Period): number[] {
  const { basis, months } = period;
  const { exposures, anniversaries, factors } = basis;
  const held = exposures.reduce((sum, index) => sum + index.held, 0);
  function growthBy(month: number): number {
    let level = 0;
    for (let index = 0; index < exposures.length; index++)
      level += (held > 0 ? exposures[index].held / held : 1 / exposures.length) * period.level(index, month);
    return log(level);
  }
  const end = growthBy(months);
  let [average, atAnniversaries, ratchet, peak] = [0, 0, 0, 0];
  for (let month = 1; month <= months; month++) {
    const growth = growthBy(month);
    const detour = growth - (end * month) / months;
    average += detour / months;
    atAnniversaries += anniversaries[month - 1] * detour;
    ratchet += anniversaries[month - 1] * Math.max(0, growth);
    peak = Math.max(peak, growth);
  }
  const coordinates = period.values.map((value, k) =>
    factors[k].kind === 'massLapse' ? value / remainingIn(period) : coordinateOf(factors[k], value),
  );
  return [...coordinates, end, average, atAnniversaries, ratchet, peak];
}

export const bookLoss = (polynomial: Polynomial, period: Period): number =>
  remainingIn(period) * polynomialAt(polynomial, regressorsOf(period));

export const proxyLoss = (polynomial: Polynomial, period: Period): number =>
  bookLoss(polynomial, period) - hedgeGain(period);

/** The least squares take a second or so, which is too long to run beside the queue: so they are a shard. */
export function regressionPart(basis: Knowing<'spread' | 'observed'>): Part<object, Polynomial, Polynomial> {
  const { losses } = basis.observed;
  return {
    plan: () => [{ label: 'fitting the proxy', work: 1e6 * losses.length, task: {}, reads: [] }],
    compute() {
      const [outer, points] = [new OuterScenarios(basis), fittingPoints(basis, 0, losses.length)];
      const periods = points.map((point) => outer.periodAt(point));
      const remaining = periods.map(remainingIn);
      return fitPolynomial(
        {
          points: periods.map(regressorsOf),
          values: losses.map((loss, i) => loss / remaining[i]),
          weights: points.map(({ weight }, i) => weight * remaining[i] * remaining[i]),
        },
        Math.min(MOST_TERMS, Math.floor(losses.length / POINTS_A_TERM)),
      );
    },
    join() {
      const fits: Polynomial[] = [];
      return { add: (_task, fit) => void fits.push(fit), finish: () => fits[0] };
    },
  };
}
