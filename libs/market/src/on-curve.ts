import { exp } from '#numerics';
import type { Curve } from './market.js';
import type { ScenarioSet } from './scenario-set.js';

/** The first `months` of scenarios that were made on `base`, as the same random numbers would give them on `curve`. */
export function onCurve(set: ScenarioSet, base: Curve, curve: Curve, months: number): ScenarioSet {
  const gap = (years: number): number => curve.logDiscount(years) - base.logDiscount(years);
  const byMonth = (valueOf: (years: number) => number): Float64Array =>
    Float64Array.from({ length: months + 1 }, (_, month) => valueOf(month / 12));
  function changed(
    paths: Float64Array,
    factors: Float64Array,
    added: Float64Array = new Float64Array(months + 1),
  ): Float64Array {
    const values = new Float64Array(set.count * (months + 1));
    for (let s = 0, at = 0; s < set.count; s++)
      for (let month = 0, from = s * (set.months + 1); month <= months; month++)
        values[at++] = paths[from + month] * factors[month] + added[month];
    return values;
  }
  const [ratios, inverses, ones] = [1, -1, 0].map((power) => byMonth((years) => exp(power * gap(years))));
  const { rates, curves } = set;
  return {
    count: set.count,
    months,
    deflators: changed(set.deflators, ratios),
    levels: set.levels.map((paths) => changed(paths, inverses)),
    rates: rates && { ...rates, state: changed(rates.state, ones) },
    curves: curves && {
      ...curves,
      zeros: curves.terms.map((term, k) => {
        const moves = byMonth((years) => (gap(years) - gap(years + term)) / term);
        return changed(curves.zeros[k], ones, moves);
      }),
    },
  };
}
