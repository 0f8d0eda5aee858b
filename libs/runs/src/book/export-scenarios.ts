import { SCENARIO_BLOCK } from '#projection';
import type { InputCatalogue } from '../common/inputs.js';
import { marketOf } from '../market/basis.js';
import { scenarioReads, scenariosOf } from '../scenarios/basis.js';
import type { BookBasis } from './basis.js';

/** A run's scenarios as the rows of a scenario file, header first, one scenario at a time. */
export async function* scenarioSetRows(
  basis: BookBasis,
  catalogue: Pick<InputCatalogue, 'chunks'>,
): AsyncIterable<(string | number)[][]> {
  const market = marketOf(basis.market);
  const months = basis.portfolio.longestTermMonths;
  yield [['scenario', 'month', 'deflator', ...basis.market.indices.map(({ name }) => name)]];
  for (let first = 0; first < basis.scenarios.count; first += SCENARIO_BLOCK) {
    const count = Math.min(SCENARIO_BLOCK, basis.scenarios.count - first);
    const chunks: Uint8Array[] = [];
    for (const range of scenarioReads(basis, first, count))
      for await (const chunk of catalogue.chunks(range)) chunks.push(chunk);
    const { source, names } = scenariosOf(basis, market, first, chunks);
    const { deflators, levels } = source(first, count, months);
    for (let s = 0; s < count; s++)
      yield Array.from({ length: months + 1 }, (_, month) => [
        names?.[s] ?? first + s + 1,
        month,
        ...[deflators, ...levels].map((series) => series[s * (months + 1) + month]),
      ]);
  }
}
