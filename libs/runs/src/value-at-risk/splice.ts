// Scenarios that follow one outer path to the horizon, and go on from its market under the risk-neutral measure. A policy
// that is projected through them needs no rolling forward: its states and elections take their course in the kernel.
import { simulatedScenarios, type Curve, type ScenarioSource, type StochasticRates } from '#market';
import type { Dynamics } from '../market/basis.js';
import type { RiskBasis } from './basis.js';
import type { Period } from './period.js';

/** Antithetic pairs, on random numbers of their own. */
export const innerScenarios = (
  { scenarios, exposures }: RiskBasis,
  purpose: string,
  curve: Curve,
  { models, correlation, rates }: Dynamics,
): ScenarioSource =>
  simulatedScenarios({
    seed: `${scenarios.seed} ${purpose}`,
    curve,
    indices: exposures.map(({ name }, i) => ({ name, model: models[i] })),
    correlation,
    rates,
    sampling: 'antithetic',
  });

/** The prices of bonds, against today's forward curve, for products that read them. */
function bondsIn(period: Period, inner?: StochasticRates): StochasticRates['bond'] {
  const { months } = period;
  return (month, years) => {
    if (month < months) return { shift: period.repricing(month, years), loading: 0 };
    const since = (month - months) / 12;
    const { shift = 0, loading = 0 } = inner?.bond(month - months, years) ?? {};
    return {
      shift: shift + period.repricing(months, since + years) - period.repricing(months, since),
      loading,
    };
  };
}

/** The period is discounted on today's curve. */
export function splicedScenarios(period: Period, purpose: string): ScenarioSource {
  const { basis, today, months: horizon } = period;
  const source = innerScenarios(basis, purpose, period.curveAt(horizon), period.dynamicsAt(horizon));
  const byMonth = (valueAt: (month: number) => number): Float64Array =>
    Float64Array.from({ length: horizon + 1 }, (_, month) => valueAt(month));
  const discounts = byMonth((month) => today.curve.discount(month / 12));
  const levels = basis.exposures.map((_, index) => byMonth((month) => period.level(index, month)));
  const movesCurve = period.move.keyRates.some((rate) => rate !== 0);

  return (first, count, wanted) => {
    const inner = source(first, count, Math.max(1, wanted - horizon));
    const months = horizon + inner.months;
    function spliced(start: Float64Array, rest: Float64Array | undefined, scale: number): Float64Array {
      const whole = new Float64Array(count * (months + 1));
      for (let s = 0; s < count; s++) {
        const [to, from] = [s * (months + 1) + horizon, s * (inner.months + 1)];
        whole.set(start, to - horizon);
        for (let month = 1; rest && month <= inner.months; month++)
          whole[to + month] = scale * rest[from + month];
      }
      return whole;
    }
    return {
      count,
      months,
      deflators: spliced(discounts, inner.deflators, discounts[horizon]),
      levels: levels.map((start, index) => spliced(start, inner.levels[index], start[horizon])),
      ...((movesCurve || inner.rates) && {
        rates: {
          state: spliced(new Float64Array(0), inner.rates?.state, 1),
          bond: bondsIn(period, inner.rates),
        },
      }),
    };
  };
}
