import { InputError } from '#errors';
import { exp } from '#numerics';
import { correlate, factorLoadings } from './generator/factors.js';
import { isMarketModel } from './generator/index-model.js';
import { indexProcess, lazyStream } from './generator/index-process.js';
import { shockSampler } from './generator/sampling.js';
import {
  hullWhiteRates,
  MONTH,
  monthlyLogDiscounts,
  regimeRates,
  rolledBond,
  type ShortRateModel,
} from './generator/short-rate.js';
import type { Simulation } from './generator/simulation.js';
import { type Growth, ownRates } from './models/measure.js';
import type { ScenarioSource } from './scenario-set.js';

/** Scenarios in which every index starts at 1 and, under the risk-neutral measure, earns the short rate on average. */
export function simulatedScenarios(simulation: Simulation): ScenarioSource {
  const { seed, curve, indices, rates } = simulation;
  const loadings = factorLoadings(simulation);
  const processes = indices.map((index) => indexProcess(simulation, index));
  const { shortRate, rateSetter } = shortRateOf(simulation);
  const purposes = indices.filter(({ model }) => isMarketModel(model)).map(({ name }) => `index:${name}`);
  if (rates) purposes.push('rates');
  const sample = shockSampler(seed, purposes, simulation);

  return (first, count, months, wanted) => {
    const width = months + 1;
    const monthly = (): Float64Array => new Float64Array(months);
    const whole = (): Float64Array => new Float64Array(count * width);

    const deflators = whole();
    const levels = indices.map(whole);
    const tangents = processes.map(({ hasVolatility }) =>
      wanted?.volatilityTangents && hasVolatility ? whole() : undefined,
    );
    const stochastic = shortRate && { state: whole(), simulate: shortRate.simulator(months) };
    const bonds = indices.map(({ model }) =>
      shortRate && model.type === 'bond' ? rolledBond(curve, shortRate, model.years, months) : undefined,
    );

    const shocks = purposes.map(monthly);
    const paths = indices.map(monthly);
    const extras = tangents.map((kept) => ({
      tangents: kept && monthly(),
      states: monthly(),
      occupation: monthly(),
    }));
    const { states: regimes, occupation } = extras[rateSetter] ?? {
      states: monthly(),
      occupation: monthly(),
    };
    const rateShocks = monthly();
    const logDeflators = monthlyLogDiscounts(curve, months);
    const discounts = logDeflators.map((logDiscount) => exp(logDiscount));

    for (let s = 0; s < count; s++) {
      const row = (values: Float64Array): Float64Array => values.subarray(s * width, (s + 1) * width);
      sample(first + s, shocks);
      let factor = 0;
      processes.forEach(({ simulate }, i) => {
        if (!simulate) return;
        correlate(loadings[factor++], shocks, paths[i]);
        simulate(first + s, paths[i], extras[i]);
      });

      if (stochastic) {
        if (rates) correlate(loadings[factor], shocks, rateShocks);
        const stream = lazyStream(seed, 'rates:integral', first + s);
        const state = row(stochastic.state);
        stochastic.simulate({ shocks: rateShocks, stream, regimes, occupation }, logDeflators, state);
        for (let month = 1; month <= months; month++) discounts[month] = exp(logDeflators[month]);
        bonds.forEach((bond, i) => bond?.(logDeflators, state, paths[i]));
      }
      deflators.set(discounts, s * width);

      // Cash, and a bond under deterministic rates, keep deflated returns of 0.
      processes.forEach(({ growth }, i) => {
        if (growth) growAt(growth, paths[i], extras[i].occupation, row(levels[i]));
        else growAtShortRate(paths[i], logDeflators, row(levels[i]));
        const [steps, kept] = [extras[i].tangents, tangents[i]];
        if (steps && kept) addUp(steps, row(kept));
      });
    }
    return {
      count,
      months,
      deflators,
      levels,
      ...(stochastic && { rates: { state: stochastic.state, bond: shortRate.bond } }),
      ...(wanted?.volatilityTangents && { volatilityTangents: tangents }),
    };
  };
}

/** The model of stochastic rates, if any, and the position of the index whose regimes set them, or −1. */
function shortRateOf({ curve, indices, rates }: Simulation): {
  shortRate?: ShortRateModel;
  rateSetter: number;
} {
  let found = { shortRate: rates && hullWhiteRates(curve, rates), rateSetter: -1 };
  indices.forEach(({ name, model }, i) => {
    if (model.type !== 'regime-switching') return;
    const own = ownRates(model);
    if (!own) return;
    if (found.shortRate) {
      const rival = rates ? 'market.rates' : `the index "${indices[found.rateSetter].name}"`;
      throw new InputError({
        path: `market.indices.${name}.model.rate`,
        cause: `${rival} already sets the short rate`,
      });
    }
    found = { shortRate: regimeRates(curve, model, own), rateSetter: i };
  });
  return found;
}

function growAtShortRate(logReturns: Float64Array, logDeflators: Float64Array, levels: Float64Array): void {
  let logDeflated = 0;
  levels[0] = 1;
  for (let month = 1; month <= logReturns.length; month++) {
    logDeflated += logReturns[month - 1];
    levels[month] = exp(logDeflated - logDeflators[month]);
  }
}

function growAt(
  [first, second]: Growth,
  logReturns: Float64Array,
  occupation: Float64Array,
  levels: Float64Array,
): void {
  let logLevel = 0;
  levels[0] = 1;
  for (let month = 0; month < logReturns.length; month++) {
    logLevel += logReturns[month] + first * MONTH + (second - first) * occupation[month];
    levels[month + 1] = exp(logLevel);
  }
}

function addUp(steps: Float64Array, totals: Float64Array): void {
  for (let month = 0; month < steps.length; month++) totals[month + 1] = totals[month] + steps[month];
}
