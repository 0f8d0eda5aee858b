import { exp, type Matrix, randomStream, type Seed } from '#numerics';
import { correlationFactor } from './correlation.js';
import type { Curve } from './market.js';
import { riskNeutralParameters } from './models/measure.js';
import { type ModelParameters, modelOf } from './models/registry.js';
import type { ScenarioSource } from './scenario-set.js';

export interface Simulation {
  readonly seed: Seed;
  readonly curve: Curve;
  readonly indices: readonly { readonly name: string; readonly model: ModelParameters }[];
  /** In the order of `indices`. */
  readonly correlation?: Matrix;
}

/** Risk-neutral scenarios in which every index starts at 1 and earns the curve's forward rates on average. */
export function simulatedScenarios({ seed, curve, indices, correlation }: Simulation): ScenarioSource {
  const factor = correlationFactor(correlation, indices.length);
  const simulators = indices.map(({ model }) =>
    modelOf(model).simulator(riskNeutralParameters(model, { rate: -curve.logDiscount(10) / 10 }), 1 / 12),
  );

  return (first, count, months) => {
    const width = months + 1;
    const logDiscounts = Float64Array.from({ length: width }, (_, month) => curve.logDiscount(month / 12));
    const discounts = logDiscounts.map((logDiscount) => exp(logDiscount));
    const deflators = new Float64Array(count * width);
    const levels = indices.map(() => new Float64Array(count * width));
    const shocks = indices.map(() => new Float64Array(months));
    const path = new Float64Array(months);

    for (let s = 0; s < count; s++) {
      deflators.set(discounts, s * width);
      for (let i = 0; i < indices.length; i++) {
        const stream = randomStream(seed, `index:${indices[i].name}`, first + s);
        for (let month = 0; month < months; month++) shocks[i][month] = stream.normal();
        correlate(factor[i], shocks, path);
        const own = randomStream(seed, `own:${indices[i].name}`, first + s);
        simulators[i](path, { own, spare: own }, {});
        accumulate(path, logDiscounts, levels[i].subarray(s * width));
      }
    }
    return { count, months, deflators, levels };
  };
}

function correlate(loadings: readonly number[], shocks: readonly Float64Array[], path: Float64Array): void {
  path.fill(0);
  for (let k = 0; k < loadings.length; k++) {
    const loading = loadings[k];
    const shock = shocks[k];
    if (loading === 0) continue;
    for (let month = 0; month < path.length; month++) path[month] += loading * shock[month];
  }
}

function accumulate(logReturns: Float64Array, logDiscounts: Float64Array, levels: Float64Array): void {
  let logDeflated = 0;
  levels[0] = 1;
  for (let month = 1; month <= logReturns.length; month++) {
    logDeflated += logReturns[month - 1];
    levels[month] = exp(logDeflated - logDiscounts[month]);
  }
}
