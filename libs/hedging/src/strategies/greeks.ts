// Strategies that hedge the risk-neutral value by its sensitivities.
import { InputError } from '#errors';
import type { Cohort } from '../book/cohort.js';
import {
  type CohortGrid,
  interleave,
  latticeFor,
  latticeStep,
  valueAtZero,
  valueBefore,
} from '../grid/cohort-grid.js';
import { addScaled, type Kernel, type Lattice } from '../grid/lattice.js';
import { memo } from '../memo.js';
import type { SettingsOf } from '../settings.js';
import { dynamicHedge, optionBought } from './dynamic.js';
import type { Desk, Strategy } from './strategy.js';

/** On rebalancing date k. `next` is the value `years` later, just before that date's claims. */
type Figures = (at: {
  lattice: Lattice;
  k: number;
  value: Float64Array;
  next: Float64Array;
  years: number;
}) => Float64Array[];

const stencil = (weights: readonly number[], scale: number): Kernel => ({
  first: -2,
  weights: Float64Array.from(weights, (weight) => weight / scale),
});

/** S·∂V/∂S, by differences of the fourth order in the log level. */
const moneyDelta = (lattice: Lattice, value: Float64Array): Float64Array =>
  lattice.apply(stencil([1, -8, 0, 8, -1], 12 * lattice.step), value);

/** S²·∂²V/∂S². */
const moneyGamma = (lattice: Lattice, value: Float64Array): Float64Array =>
  addScaled(
    lattice.apply(stencil([-1, 16, -30, 16, -1], 12 * lattice.step * lattice.step), value),
    moneyDelta(lattice, value),
    -1,
  );

/** Steps each cohort's risk-neutral value back through its claims and the rebalancing dates. */
function valueGrids({ timeline, law }: Desk, rebalancesPerYear: number, figures: Figures) {
  const dates = timeline.every(rebalancesPerYear);
  const places = new Map(dates.map((date, k) => [date, k]));
  const step = latticeStep(law, 1 / Math.max(rebalancesPerYear, 12), timeline.months / 12);
  const moves = memo((years: number) => law.moves(years, step));
  const grid = (cohort: Cohort): CohortGrid => {
    const lattice = latticeFor(cohort, law, step, timeline);
    const tables: Float64Array[] = [];
    let later = timeline.monthEnds[cohort.months];
    let value: Float64Array = new Float64Array(lattice.size);
    for (let date = later - 1; date >= 0; date--) {
      const [k, month] = [places.get(date), timeline.month(date)];
      if (k === undefined && !(Number.isInteger(month) && (cohort.claims[month] || cohort.steps[month])))
        continue;
      const next = valueBefore(lattice, cohort, timeline.month(later), value);
      const years = timeline.years(later, date);
      value = lattice.apply(moves(years), next);
      if (k !== undefined) tables[k] = interleave([[value, ...figures({ lattice, k, value, next, years })]]);
      later = date;
    }
    return { lattice, tables };
  };
  return { dates, grid };
}

export function deltaHedge(
  desk: Desk,
  { rebalancesPerYear, anniversaryDelta }: SettingsOf<'delta'>,
): Strategy {
  const grids = valueGrids(desk, rebalancesPerYear, ({ lattice, value }) => [moneyDelta(lattice, value)]);
  return dynamicHedge(desk, { ...grids, width: 2, beforeRatchet: anniversaryDelta === 'before-ratchet' }, []);
}

export function bandHedge(desk: Desk, { rebalancesPerYear, band }: SettingsOf<'delta-band'>): Strategy {
  const grids = valueGrids(desk, rebalancesPerYear, ({ lattice, value }) => [
    moneyDelta(lattice, value),
    new Float64Array(lattice.size).fill(valueAtZero(lattice, value)),
  ]);
  return dynamicHedge(desk, { ...grids, width: 3 }, [], band);
}

/** The option matches gamma, and the index the delta that is left. */
export function deltaGammaHedge(
  desk: Desk,
  { rebalancesPerYear, option }: SettingsOf<'delta-gamma'>,
): Strategy {
  const settings = { ...option, years: option.years ?? 0.5 };
  const greeksOf = memo((strike: number, years: number) => {
    const { delta, gamma } = desk.law.greeks(option.type, years, Float64Array.of(strike));
    if (!(gamma[0] > 1e-6)) throw new InputError("its option has no gamma under the hedger's model");
    return { delta: delta[0], gamma: gamma[0] };
  });
  const grids = valueGrids(desk, rebalancesPerYear, ({ lattice, k, value }): Float64Array[] => {
    const { strike, years } = optionBought(settings, desk.timeline, grids.dates[k], grids.dates[k + 1]);
    const { delta, gamma } = greeksOf(strike, years);
    const notional = moneyGamma(lattice, value).map((money) => money / gamma);
    return [addScaled(moneyDelta(lattice, value), notional, -delta), notional];
  });
  return dynamicHedge(desk, { ...grids, width: 3 }, [settings]);
}

/** Holds d⟨V, S⟩ / d⟨S⟩, which minimises the variance over the next instant. */
export function varianceOptimalHedge(
  desk: Desk,
  { rebalancesPerYear, measure }: SettingsOf<'variance-optimal'>,
): Strategy {
  const ratio = memo((years: number, step: number) => desk.law.optimalRatio(years, step, measure));
  const grids = valueGrids(desk, rebalancesPerYear, ({ lattice, next, years }) => [
    lattice.apply(ratio(years, lattice.step), next),
  ]);
  return dynamicHedge(desk, { ...grids, width: 2 }, []);
}
