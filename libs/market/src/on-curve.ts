import { exp } from '#numerics';
import type { Curve } from './market.js';
import type { ScenarioSet } from './scenario-set.js';

/** The first `months` of scenarios that were made on `base`, as the same random numbers would give them on `curve`. */
export function onCurve(set: ScenarioSet, base: Curve, curve: Curve, months: number): ScenarioSet {
  const gap = (years: number): number => curve.logDiscount(years) - base.logDiscount(years);
  const byMonth = (valueOf: (years: number) => number): Float64Array =>
    Float64Array.from({ length: months + 1 }, (_, month) => valueOf(month / 12));
  function changed(paths: Float64Array, change: (value: number, month: number) => number): Float64Array {
    const values = new Float64Array(set.count * (months + 1));
    for (let s = 0, at = 0; s < set.count; s++)
      for (let month = 0; month <= months; month++)
        values[at++] = change(paths[s * (set.months + 1) + month], month);
    return values;
  }
  const ratios = byMonth((years) => exp(gap(years)));
  const { rates, curves } = set;
  return {
    count: set.count,
    months,
    deflators: changed(set.deflators, (deflator, month) => deflator * ratios[month]),
    levels: set.levels.map((paths) => changed(paths, (level, month) => level / ratios[month])),
    rates: rates && { ...rates, state: changed(rates.state, (state) => state) },
    curves: curves && {
      ...curves,
      zeros: curves.terms.map((term, k) => {
        const moves = byMonth((years) => (gap(years) - gap(years + term)) / term);
        return changed(curves.zeros[k], (zero, month) => zero + moves[month]);
      }),
    },
  };
}
