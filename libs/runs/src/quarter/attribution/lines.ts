// The step `markets` as a Taylor series in the market's moves, beside the same for last quarter's hedges.
import { estimateMean } from '#numerics';
import type { BookBasis } from '../../book/basis.js';
import type { PreviousQuarter } from '../basis.js';
import type { ValuedLegs } from '../legs/join.js';
import { heldHedges } from './hedges.js';
import { BUMP, pointsOf } from './points.js';

export const ATTRIBUTION_TERMS = {
  delta: 'Delta',
  gamma: 'Gamma',
  crossGamma: 'Cross-gammas',
  rho: 'Rho',
  convexity: 'Convexity in rates',
  vega: 'Vega',
  volga: 'Convexity in volatility',
  crossEffects: 'Indices, rates and volatility together',
  residual: 'Residual',
  path: 'Path, fund basis and other models',
};

export interface AttributionLine {
  term: keyof typeof ATTRIBUTION_TERMS;
  index?: string;
  guaranteeValue: number;
  /** The rise in the best estimate beyond the accounts, with its standard error. */
  outgo: number;
  standardError: number;
  /** The gain on the hedges, and that less the outgo. */
  hedges: number;
  ownFunds: number;
}

/** A weight for each point, and last for the market that was expected. */
type Weights = readonly number[];

/** The lines add up to the step, whose hedges' gain is `hedgeGain`. */
export function attributionOf(
  basis: BookBasis,
  previous: PreviousQuarter,
  legs: ValuedLegs['legs'],
  step: { guaranteeValue: number; outgo: number; standardError: number },
  hedgeGain: number,
): AttributionLine[] | undefined {
  const points = pointsOf(previous);
  const { rolled, actual } = legs;
  if (points.length === 0 || !rolled || !actual) return undefined;
  const valued = [...points.map((_, i) => legs[`point.${i}`] ?? rolled), rolled];
  const hedges = heldHedges(basis, previous);
  const hedgeValues = [...points.map(hedges.at), hedges.expected];

  const [whole, none] = [points.length - 1, points.length];
  const weights = (...terms: (readonly [place: number, weight: number])[]): Weights =>
    valued.map((_, i) => terms.find(([place]) => place === i)?.[1] ?? 0);
  const less = (from: Weights, ...others: Weights[]): Weights =>
    from.map((weight, i) => others.reduce((rest, other) => rest - other[i], weight));
  const first = (direction: number): Weights =>
    weights([2 * direction, 0.5 / BUMP], [2 * direction + 1, -0.5 / BUMP]);
  const half = 0.5 / BUMP / BUMP;
  const second = (direction: number): Weights =>
    weights([2 * direction, half], [2 * direction + 1, half], [none, -2 * half]);
  const names = previous.returns.indices.map(({ name }) => name);
  const [indices, rates, models, all] = [0, 1, 2, 3].map((place) => names.length + place);
  const terms: [AttributionLine['term'], Weights, string?][] = [
    ...names.map((name, i): (typeof terms)[number] => ['delta', first(i), name]),
    ...names.map((name, i): (typeof terms)[number] => ['gamma', second(i), name]),
    ['crossGamma', less(second(indices), ...names.map((_, i) => second(i)))],
    ['rho', first(rates)],
    ['convexity', second(rates)],
    ['vega', first(models)],
    ['volga', second(models)],
    ['crossEffects', less(second(all), second(indices), second(rates), second(models))],
  ];
  terms.push(['residual', less(weights([whole, 1], [none, -1]), ...terms.map(([, own]) => own))]);

  // Every set of weights sums to 0, so each value is taken from the expected one, which keeps the rounding small.
  const lines = terms.map(([term, own, index]) => {
    const [guaranteeValue, outgo] = (['guaranteeValue', 'outgo'] as const).map((figure) =>
      estimateMean(
        rolled[figure].map((base, s) =>
          own.reduce((sum, weight, i) => sum + weight * (valued[i][figure][s] - base), 0),
        ),
        rolled.drawSize,
      ),
    );
    const gain = own.reduce((sum, weight, i) => sum + weight * (hedgeValues[i] - hedges.expected), 0);
    return {
      term,
      ...(index !== undefined && { index }),
      guaranteeValue: guaranteeValue.mean,
      outgo: outgo.mean,
      standardError: outgo.standardError,
      hedges: gain,
    };
  });
  const rest = (figure: 'guaranteeValue' | 'outgo' | 'hedges', of: number): number =>
    lines.reduce((left, line) => left - line[figure], of);
  const isPaired = actual.outgo.length === rolled.outgo.length && actual.drawSize === rolled.drawSize;
  const path = {
    term: 'path' as const,
    guaranteeValue: rest('guaranteeValue', step.guaranteeValue),
    outgo: rest('outgo', step.outgo),
    standardError: isPaired
      ? estimateMean(
          actual.outgo.map((value, s) => value - valued[whole].outgo[s]),
          actual.drawSize,
        ).standardError
      : step.standardError,
    hedges: rest('hedges', hedgeGain),
  };
  return [...lines, path].map((line) => ({ ...line, ownFunds: line.hedges - line.outgo }));
}
