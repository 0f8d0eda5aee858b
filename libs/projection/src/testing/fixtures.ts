import { createMarket, flatCurve, simulatedScenarios } from '#market';
import { createAssumptions, POLICY_DEFAULTS, SYNTHETIC_MARKET } from '#policy';
import { valueTile } from '../kernel/value-tile.js';
import { projectPolicy } from './plain/project.js';
import { CASH_FLOWS } from '../tile.js';

export const MAKEHAM = { makeham: { a: 9.5666e-4, b: 5.162e-5, c: 1.09369 } };
export const DYNAMIC = { slope: 1.25, trigger: 1.1, min: 0.5, max: 1 };

/** 100 in the first index for a year, with no fee or guarantee unless `terms` adds one. */
export const policyWith = ({ account = 100, ...terms } = {}) => ({
  ...POLICY_DEFAULTS,
  id: 'A1',
  sex: 'M',
  ageMonths: 480,
  termMonths: 12,
  holdings: [{ fund: null, value: account }],
  ...terms,
});

export function basisWith({ curve = flatCurve(0), indices = ['equity'], funds, ...basis } = {}) {
  const assumptions = createAssumptions({ mortality: 'none', ...basis });
  return { market: createMarket({ curve, indices, funds }), assumptionsFor: () => assumptions };
}

/** The yearly rate that is `rate` a month. */
export const yearly = (rate) => 1 - (1 - rate) ** 12;

/** A table in which `rate` die each month at every age. */
export const dying = (rate) => ({ M: { name: 'level', firstAge: 0, rates: Array(121).fill(yearly(rate)) } });

/** A level that starts at 1 and moves to `moves[month]` in the months given. */
export const jumps = (moves) => (month) =>
  Object.entries(moves).findLast(([from]) => Number(from) <= month)?.[1] ?? 1;

/** One scenario, with a function of the month for each index. */
export function onePath(months, levels = [() => 1], deflator = () => 1) {
  const series = (at) => Float64Array.from({ length: months + 1 }, (_, month) => at(month));
  return { count: 1, months, deflators: series(deflator), levels: levels.map(series) };
}

export const blackScholes = (curve, sigmas, correlation?) =>
  simulatedScenarios({
    seed: 'projection',
    curve,
    indices: Object.entries(sigmas).map(([name, sigma]) => ({
      name,
      model: { type: 'black-scholes', sigma },
    })),
    correlation,
  });

/** The synthetic market of five indices and ten funds. */
export function syntheticMarket(basis, curve = flatCurve(0.03)) {
  const { indices, correlation, funds } = SYNTHETIC_MARKET;
  const sigmas = Object.fromEntries(indices.map(({ name, sigma }) => [name, sigma]));
  return {
    basis: basisWith({ curve, indices: Object.keys(sigmas), funds, ...basis }),
    scenarios: blackScholes(curve, sigmas, correlation),
  };
}

/** Both ways to value one policy on one path. */
export const ENGINES = {
  plain: (policy, basis, path) => projectPolicy(policy, basis, path, 0),
  kernel(policy, basis, path) {
    const tile = { policies: [policy], scenarios: () => path, firstScenario: 0, scenarioCount: 1 };
    const { byPolicy } = valueTile(tile, basis);
    return Object.fromEntries(CASH_FLOWS.map((flow) => [flow, byPolicy[flow][0]]));
  },
};

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export function estimate(draws) {
  const mean = sum(draws) / draws.length;
  const variance = sum(draws.map((draw) => (draw - mean) ** 2)) / (draws.length - 1);
  return { mean, standardError: Math.sqrt(variance / draws.length) };
}
