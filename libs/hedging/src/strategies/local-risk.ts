// Over each period, X is the claims plus the value at its end, and U what the instruments are then worth. Under the
// real-world law the holdings are ξ = Cov(U)⁻¹·Cov(U, X), and the value is E[X] − ξ·(E[U] − prices).
import { dot, log } from '#numerics';
import type { Cohort } from '../book/cohort.js';
import {
  claimsOn,
  type CohortGrid,
  interleave,
  latticeFor,
  latticeStep,
  valueBefore,
} from '../grid/cohort-grid.js';
import { addScaled, allowForKink, type Kernel, levelsOf } from '../grid/lattice.js';
import { VolatilityAxis } from '../grid/volatility-axis.js';
import { memo } from '../memo.js';
import { moments, regression } from '../regression.js';
import type { OptionSettings, SettingsOf } from '../settings.js';
import type { Quote } from '../world/option-market.js';
import { dynamicHedge, optionBought } from './dynamic.js';
import type { Desk, Strategy } from './strategy.js';

type Settings = SettingsOf<'local-risk-minimisation'>;

const chain = (calls: number[], puts: number[]): OptionSettings[] => [
  ...calls.map((strike) => ({ type: 'call' as const, strike })),
  ...puts.map((strike) => ({ type: 'put' as const, strike })),
];

export function instrumentsOf({ instruments }: Settings): { underlying: boolean; options: OptionSettings[] } {
  if (instruments === 'underlying') return { underlying: true, options: [] };
  if (instruments === 'two-options') return { underlying: false, options: chain([1], [1]) };
  if (instruments === 'six-options')
    return { underlying: false, options: chain([1, 1.1, 1.2], [0.8, 0.9, 1]) };
  const options = instruments.filter((instrument) => instrument.type !== 'underlying');
  return { underlying: options.length < instruments.length, options };
}

export function localRiskHedge(desk: Desk, settings: Settings): Strategy {
  const { timeline, law, options: market, impliedVolatility } = desk;
  const { underlying, options } = instrumentsOf(settings);
  const dates = timeline.every(settings.rebalancesPerYear);
  const horizon = timeline.months / 12;
  const step = latticeStep(law, 1 / Math.max(settings.rebalancesPerYear, 12), horizon);
  const axis =
    impliedVolatility && options.length > 0
      ? new VolatilityAxis(impliedVolatility, market.logImplied, horizon)
      : undefined;
  const volatilities = axis?.points ?? [market.logImplied];
  const transitions =
    axis && settings.impliedVolatility === 'model'
      ? memo((years: number) => axis.transitions(years))
      : undefined;
  const kernel = memo((years: number, excess: number) => law.moves(years, step, 'real-world', excess));
  const moves = (from: number, to: number): Kernel =>
    kernel(timeline.years(to, from), law.excessReturn('real-world', timeline.forwardRate(from, to)));

  /** Period k's regression, which is the same for every cohort. */
  const periodOf = memo((k: number) => {
    const [start, end] = [dates[k], dates[k + 1]];
    const bought = options.map((option) => optionBought(option, timeline, start, end));
    const quotes = (elapsed: number): Quote[] => [
      ...(underlying ? [(level: number) => level] : []),
      ...bought.map((option) => market.quote(option, elapsed)),
    ];
    const [opening, closing] = [quotes(0), quotes(timeline.years(end, start))];
    const outcomes = (first: number, count: number): Float64Array[] => {
      const levels = levelsOf(first, count, step);
      const values = closing.map((quote) => levels.map((level) => quote(level, market.logImplied)));
      bought.forEach(({ strike, years }, i) => {
        if (years === timeline.years(end, start))
          allowForKink(values[Number(underlying) + i], { first, step }, log(strike), strike);
      });
      return values;
    };
    const whole = moves(start, end);
    const { means, weighted, covariance } = moments(
      whole.weights,
      outcomes(whole.first, whole.weights.length),
    );
    const solve = regression(covariance);

    /** For a payment on `date`: the kernel of its mean, then that of each holding. */
    const kernelsFor = memo((date: number): Kernel[] => {
      const { first, weights } = moves(start, date);
      let covariances = weighted;
      if (date < end) {
        const rest = moves(date, end);
        const later = outcomes(first + rest.first, weights.length + rest.weights.length);
        const expected = later.map((outcome) =>
          weights.map((_, j) => dot(rest.weights, outcome.subarray(j))),
        );
        covariances = moments(weights, expected).weighted;
      }
      const holdings = Array.from(weights, (_, j) => solve(covariances.map((row) => row[j])));
      return [weights, ...means.map((_, i) => weights.map((_, j) => holdings[j][i]))].map((weights) => ({
        first,
        weights,
      }));
    });
    const expectedGains = volatilities.map((implied) =>
      opening.map((quote, i) => means[i] - quote(1, implied)),
    );
    return { kernelsFor, expectedGains };
  });

  function grid(cohort: Cohort): CohortGrid {
    const lattice = latticeFor(cohort, law, step, timeline);
    const zeros = (): Float64Array => new Float64Array(lattice.size);
    const tables: Float64Array[] = [];
    let values = volatilities.map(zeros);
    for (let k = dates.findIndex((date) => date >= timeline.monthEnds[cohort.months]) - 1; k >= 0; k--) {
      const [start, end] = [dates[k], dates[k + 1]];
      const { kernelsFor, expectedGains } = periodOf(k);
      const early = kernelsFor(end).map(zeros);
      for (let month = Math.floor(timeline.month(start)) + 1; month < timeline.month(end); month++) {
        if (!cohort.claims[month]) continue;
        const claims = claimsOn(lattice, cohort, month);
        kernelsFor(timeline.monthEnds[month]).forEach((weights, i) =>
          addScaled(early[i], lattice.apply(weights, claims)),
        );
      }
      const rows = transitions?.(timeline.years(end, start));
      const later =
        rows?.map((row) => values.reduce((sum, value, v) => addScaled(sum, value, row[v]), zeros())) ??
        values;
      const figures = later.map((after, v) => {
        const before = valueBefore(lattice, cohort, timeline.month(end), after);
        const [value, ...holdings] = kernelsFor(end).map((weights, i) =>
          addScaled(lattice.apply(weights, before), early[i]),
        );
        holdings.forEach((holding, i) => addScaled(value, holding, -expectedGains[v][i]));
        return [value, ...(underlying ? [] : [zeros()]), ...holdings];
      });
      tables[k] = interleave(figures);
      values = figures.map(([value]) => value);
    }
    return { lattice, tables };
  }

  return dynamicHedge(desk, { dates, width: 2 + options.length, axis, grid }, options);
}
