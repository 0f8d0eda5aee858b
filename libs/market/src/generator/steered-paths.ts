// Real-world paths whose shocks add up to given scores, so that a copula can join the indices to other risks.
import { mean, type RandomStream } from '#numerics';
import { correlate, factorLoadings } from './factors.js';
import { indexProcess } from './index-process.js';
import { MONTH, monthlyLogDiscounts } from './short-rate.js';
import type { Simulation } from './simulation.js';

export interface SteeredPath {
  /** By month, from 0. */
  readonly logLevels: number[];
  /** At the end, for a model that has one. */
  readonly state: number;
}

/**
 * `scores` has one entry for each index with a market model. Its monthly shocks are a Brownian bridge, from `stream`, whose
 * sum is score × √months; so with standard normal scores each index keeps its own law exactly, jumps included.
 */
export function steeredPaths(
  given: Pick<Simulation, 'seed' | 'curve' | 'indices' | 'correlation'>,
  months: number,
): (scenario: number, scores: readonly number[], stream: RandomStream) => SteeredPath[] {
  const simulation: Simulation = { ...given, measure: 'real-world' };
  const loadings = factorLoadings(simulation);
  const processes = given.indices.map((index) => indexProcess(simulation, index));
  const logDiscounts = monthlyLogDiscounts(given.curve, months);
  const monthly = (): Float64Array => new Float64Array(months);
  const [shocks, path] = [loadings.map(monthly), monthly()];
  const extras = { states: monthly(), occupation: monthly() };

  return (scenario, scores, stream) => {
    for (const shock of shocks) for (let month = 0; month < months; month++) shock[month] = stream.normal();
    let factor = 0;
    return processes.map(({ simulate, growth }) => {
      for (const values of [path, extras.states, extras.occupation]) values.fill(0);
      if (simulate) {
        correlate(loadings[factor], shocks, path);
        const steer = scores[factor++] / Math.sqrt(months) - mean(path);
        for (let month = 0; month < months; month++) path[month] += steer;
        simulate(scenario, path, extras);
      }
      const logLevels = [0];
      for (let month = 0; month < months; month++) {
        const drift = growth
          ? growth[0] * MONTH + (growth[1] - growth[0]) * extras.occupation[month]
          : logDiscounts[month] - logDiscounts[month + 1];
        logLevels.push(logLevels[month] + path[month] + drift);
      }
      return { logLevels, state: extras.states[months - 1] };
    });
  };
}
