import { SCENARIO_BLOCK } from '#projection';
import { readChunks, type InputCatalogue } from '../common/inputs.js';
import { marketOf } from '../market/basis.js';
import { rangesOf } from '../parts/shard.js';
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
  for (const [first, count] of rangesOf(basis.scenarios.count, SCENARIO_BLOCK)) {
    const chunks = await readChunks(catalogue, scenarioReads(basis, first, count));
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
