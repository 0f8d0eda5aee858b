// Scenario sets that tests build and bend by hand.
import { zeroCurve } from '#market';
import { accountValue } from '#policy';
import { valueTile } from '../kernel/value-tile.js';

export const SLOPED_CURVE = zeroCurve({ terms: [1, 5, 20, 50], rates: [-0.005, 0.01, 0.035, 0.03] });

/** Serves any range of a set that is already made. */
export const served = (set) => (first, count) => {
  const range = (series) => series?.subarray(first * (set.months + 1), (first + count) * (set.months + 1));
  return {
    count,
    months: set.months,
    deflators: range(set.deflators),
    levels: set.levels.map(range),
    rates: set.rates && { ...set.rates, state: range(set.rates.state) },
    volatilityTangents: set.volatilityTangents?.map(range),
  };
};

/**
 * Gives five indices' scenarios their own deflators and curves, and all but the last index a tangent. They come from
 * no one model: the kernel must take them as they are.
 */
export function withRatesAndTangents(set) {
  const logs = set.levels.map((series) => series.map(Math.log));
  return {
    ...set,
    deflators: set.levels[3].map((level) => 1 / level),
    rates: {
      state: logs[2].map((log) => 0.01 * log),
      bond: (month, years) => ({ shift: -1e-5 * month * years, loading: (1 - Math.exp(-0.1 * years)) / 0.1 }),
    },
    volatilityTangents: [logs[1], logs[0], logs[3], logs[2], undefined],
  };
}

/** The basis and scenarios with `rise(years)` added to the zero curve. */
export function onShiftedCurve({ basis, set }, rise) {
  const logDiscount = (years) => basis.market.curve.logDiscount(years) - years * rise(years);
  const curve = { logDiscount, discount: (years) => Math.exp(logDiscount(years)) };
  const growth = Array.from({ length: set.months + 1 }, (_, j) => Math.exp((j / 12) * rise(j / 12)));
  return {
    basis: { ...basis, market: { curve, fund: (name) => basis.market.fund(name) } },
    set: {
      ...set,
      deflators: set.deflators.map((deflator, at) => deflator / growth[at % growth.length]),
      levels: set.levels.map((series) => series.map((level, at) => level * growth[at % growth.length])),
    },
  };
}

/** The policies after each index is multiplied by its factor. */
export const afterIndexMove = (policies, market, factors) =>
  policies.map((policy) => ({
    ...policy,
    holdings: policy.holdings.map((held) => ({
      ...held,
      value: held.value * market.fund(held.fund).weights.reduce((sum, w, i) => sum + w * factors[i], 0),
    })),
  }));

export const valueOn = ({ policies, basis, set }, more = {}) =>
  valueTile({ policies, scenarios: served(set), firstScenario: 0, scenarioCount: set.count, ...more }, basis);

/** The size of the amounts in a policy, against which rounding errors are judged. */
export const sizeOf = (policy) =>
  policy.count *
  (accountValue(policy) +
    policy.deathBase +
    policy.livingBase +
    policy.withdrawalBalance +
    policy.surrenderFloor +
    1);
