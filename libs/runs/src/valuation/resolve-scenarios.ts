import { suggestion } from '#errors';
import { correlationFactor, type ModelParameters } from '#market';
import type { ScenarioContent } from '../codec/scenario-chunk.js';
import type { Reading } from '../inputs.js';
import { findName } from '../names.js';
import type { MarketSpec } from '../spec/market-spec.js';
import type { MarketBasis, SimulatedBasis, StoredBasis } from './basis.js';
import type { Findings } from './findings.js';

/** The specification's indices in order, or else the scenario file's columns. */
export function resolveIndices(
  { indices, indexOrder }: MarketSpec,
  file?: ScenarioContent,
): MarketBasis['indices'] {
  if (!indices) return (file?.indices ?? []).map((name) => ({ name, class: 'equity' }));
  return (indexOrder ?? Object.keys(indices)).map((name) => ({ name, class: indices[name].class }));
}

export function resolveSimulation(
  { count, seed }: { count: number; seed: string | number },
  market: MarketSpec,
  indices: readonly string[],
  findings: Findings,
): SimulatedBasis {
  const { correlation } = market;
  findings.check(() => correlationFactor(correlation, indices.length));
  // The schema sees to it that every index has a model.
  const models = indices.map((name) => market.indices?.[name].model as ModelParameters);
  return { count, seed: String(seed), models, ...(correlation && { correlation }) };
}

export function resolveScenarioFile(
  { id, fileName, content }: Reading<ScenarioContent>,
  market: MarketSpec,
  indices: readonly string[],
  { faults, warnings }: Findings,
): StoredBasis {
  const columns = indices.map((name) => {
    const column = findName(content.indices, name);
    if (column < 0) {
      const cause = `${fileName} has no column "${name}"${suggestion(name, content.indices)}`;
      faults.add({ path: `market.indices.${name}`, cause });
    }
    return column;
  });
  if (market.correlation || Object.values(market.indices ?? {}).some(({ model }) => model)) {
    warnings.push(
      `The scenarios come from ${fileName}, so the market's models and correlation are not used.`,
    );
  }
  const valuesPerScenario = (content.indices.length + 1) * (content.months + 1);
  return { count: content.count, reading: id, columns, valuesPerScenario };
}
