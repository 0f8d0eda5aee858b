import { findName, keysSpelledAs, spelledAs, suggestion } from '#errors';
import { correlationFactor } from '#market';
import type { ScenarioContent } from '../codec/scenario-chunk.js';
import type { Findings } from '../common/findings.js';
import type { Reading } from '../common/inputs.js';
import { marketOf, type Dynamics, type MarketBasis } from '../market/basis.js';
import { modelAt, type UsedFit } from '../market/use-fit.js';
import type { MarketSpec } from '../schemas/market-spec.js';
import type { SimulationSpec } from '../schemas/scenarios-spec.js';
import { scenariosOf, type ScenarioBasis, type SimulatedBasis, type StoredBasis } from './basis.js';
import { samplingOf } from './sampling.js';

/** The specification's indices in order, or else the scenario file's columns. */
export function resolveIndices(
  { indices, indexOrder }: MarketSpec,
  file?: ScenarioContent,
): MarketBasis['indices'] {
  if (!indices) return (file?.indices ?? []).map((name) => ({ name, class: 'equity' }));
  return (indexOrder ?? Object.keys(indices)).map((written) => {
    const name = spelledAs(Object.keys(indices), written);
    const { model, class: stated } = indices[name];
    const type = model && 'type' in model ? model.type : undefined;
    return { name, class: stated ?? (type === 'bond' || type === 'cash' ? type : 'equity') };
  });
}

/** A model of rates, with its correlations under the market's own names for the indices. */
export const correlatedWith = (names: readonly string[], rates: Dynamics['rates']): Dynamics['rates'] =>
  rates?.correlation ? { ...rates, correlation: keysSpelledAs(names, rates.correlation) } : rates;

export function resolveSimulation(
  spec: SimulationSpec,
  market: MarketSpec,
  names: readonly string[],
  findings: Findings,
  fits: readonly UsedFit[] = [],
): SimulatedBasis {
  const { correlation } = market;
  const rates = correlatedWith(names, modelAt(market.rates, 'market.rates', fits));
  findings.check(() => correlationFactor(correlation, names.length));
  const indices = names.map((name) => market.indices?.[name]);
  const expectedReturns = indices.map((index) => index?.expectedReturn ?? null);
  return {
    ...samplingOf(spec),
    seed: String(spec.seed),
    // The schema sees to it that every index has a model.
    models: indices.map(
      (index, i) =>
        modelAt(index?.model, `market.indices.${names[i]}.model`, fits) as Dynamics['models'][number],
    ),
    ...(expectedReturns.some((drift) => drift !== null) && { expectedReturns }),
    ...(correlation && { correlation }),
    ...(rates && { rates }),
  };
}

/** Simulates one path, so that models that cannot go together are refused before the run starts. */
export function checkDynamics(book: ScenarioBasis, findings: Findings, path = 'market'): void {
  if ('reading' in book.scenarios) return;
  findings.check(
    () => scenariosOf(book, marketOf(book.market), 0, []).source(0, 1, book.portfolio.longestTermMonths),
    { path },
  );
}

export function resolveScenarioFile(
  { id, fileName, content }: Reading<ScenarioContent>,
  drawSize: number,
  market: Partial<MarketSpec>,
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
  if (content.count % drawSize !== 0)
    faults.add({
      path: 'scenarios.drawSize',
      cause: `does not divide the ${content.count} scenarios of ${fileName}`,
    });
  if (market.correlation || market.rates || Object.values(market.indices ?? {}).some(({ model }) => model)) {
    warnings.push(
      `The scenarios come from ${fileName}, so the market's models and correlation are not used.`,
    );
  }
  const valuesPerScenario =
    (content.indices.length + 1 + (content.terms?.length ?? 0)) * (content.months + 1);
  return {
    count: content.count,
    drawSize,
    reading: id,
    columns,
    valuesPerScenario,
    ...(content.terms && { hasCurves: true }),
  };
}
