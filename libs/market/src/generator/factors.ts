import { FaultList, suggestion } from '#errors';
import { cholesky, type Matrix } from '#numerics';
import { correlationFactor } from '../correlation.js';
import { isMarketModel } from './index-model.js';
import type { Simulation } from './simulation.js';

const path = 'market.rates.correlation';

/**
 * Row f holds factor f's loadings on independent shocks. The factors are the indices that have a market model, and then
 * the short rate, which comes last so that adding it leaves the indices' shocks as they were.
 */
export function factorLoadings({ indices, correlation, rates }: Simulation): Matrix {
  // The whole matrix is checked, though a derived index's row is then left out.
  correlationFactor(correlation, indices.length);
  const rows = indices.flatMap(({ model }, i) => (isMarketModel(model) ? [i] : []));
  const between = rows.map((i) => rows.map((j) => correlation?.[i][j] ?? (i === j ? 1 : 0)));
  if (!rates) return cholesky(between, 'market.correlation');

  const given = new Map(Object.entries(rates.correlation ?? {}));
  const faults = new FaultList();
  for (const name of given.keys()) {
    const index = indices.find((each) => each.name === name);
    const names = indices.map((each) => each.name);
    if (!index) faults.add({ path, cause: `"${name}" is not an index${suggestion(name, names)}` });
    else if (!isMarketModel(index.model)) {
      faults.add({
        path,
        cause: `"${name}" is derived from the rates, so its correlation with them cannot be chosen`,
      });
    }
  }
  faults.throwIfAny();
  const withRate = rows.map((i) => given.get(indices[i].name) ?? 0);
  return cholesky([...between.map((row, f) => [...row, withRate[f]]), [...withRate, 1]], path);
}

export function correlate(
  loadings: readonly number[],
  shocks: readonly Float64Array[],
  path: Float64Array,
): void {
  path.fill(0);
  for (let k = 0; k < loadings.length; k++) {
    const loading = loadings[k];
    const shock = shocks[k];
    if (loading === 0) continue;
    for (let month = 0; month < path.length; month++) path[month] += loading * shock[month];
  }
}
