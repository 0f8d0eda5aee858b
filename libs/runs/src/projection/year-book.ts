// A completed projection's book at one year end, to export or to explain.
import { findName, InputError, suggestion } from '#errors';
import { STANDARD_COLUMNS, type Policy } from '#policy';
import { explainInScenario, type ValuationExplanation } from '../book/explain.js';
import { decodePolicies } from '../codec/policy-chunk.js';
import { readChunks, type InputCatalogue } from '../common/inputs.js';
import { contractsOf } from '../products/basis.js';
import { placeOf, yearsOf, type RolledBasis, type YearEnd } from './basis.js';
import { laterBasis } from './later.js';
import { blocksOf, chunkOf, rollerOf } from './roll.js';

type Chunks = Pick<InputCatalogue, 'chunks'>;

/** The first path unless one is named. */
export function findYearEnd(
  basis: RolledBasis,
  name: string | undefined,
  year: number,
  earliest = 1,
): YearEnd {
  const names = basis.paths.map((each) => each.name);
  const path = name === undefined ? 0 : findName(names, name);
  if (path < 0)
    throw new InputError({
      path: 'path',
      cause: `there is no path "${name}"${suggestion(name ?? '', names)}`,
    });
  if (!(Number.isInteger(year) && year >= earliest && year <= yearsOf(basis)))
    throw new InputError({ path: 'year', cause: `must be from ${earliest} to ${yearsOf(basis)}` });
  return { path, year };
}

async function* storedBlocks(basis: RolledBasis, at: YearEnd, catalogue: Chunks) {
  for (const block of blocksOf(basis, at))
    yield { block, policies: decodePolicies((await readChunks(catalogue, [chunkOf(block)]))[0]) };
}

/** The rows, a few stored policies at a time, with the columns and funds that any of them has. */
export async function yearBook(basis: RolledBasis, at: YearEnd, catalogue: Chunks) {
  const columns = new Set<string>();
  const own = contractsOf(basis.today).flatMap(({ product }) => product.ownFunds);
  const funds = new Set([basis.today.market.indices[0].name, ...own]);
  for await (const { policies } of storedBlocks(basis, at, catalogue))
    for (const { terms, labels, holdings } of policies) {
      for (const name of [...(terms ? Object.keys(terms) : STANDARD_COLUMNS), ...Object.keys(labels)])
        columns.add(name);
      for (const { fund } of holdings) if (fund !== null) funds.add(fund);
    }
  async function* batches(): AsyncIterable<Policy[]> {
    const roll = rollerOf(basis, at);
    for await (const { block, policies } of storedBlocks(basis, at, catalogue))
      for (let first = 0; first < policies.length; first += 16)
        yield roll(block, policies.slice(first, first + 16));
  }
  return { layout: { columns: [...columns], funds: [...funds] }, batches: batches() };
}

/** `rows` are the ids of all the rows that the same stored policy has become. */
export type YearExplanation = ValuationExplanation & { rows: string[] };

/** One row of a year end's book, month by month, in a scenario of that year's valuation. */
export async function explainYear(
  basis: RolledBasis,
  at: YearEnd,
  catalogue: Chunks,
  id: string,
  scenario: number,
): Promise<YearExplanation | undefined> {
  const roll = rollerOf(basis, at);
  const book = at.year === 0 ? basis.today : laterBasis(basis, at);
  const scenarios = { ...book.scenarios, count: basis.assessed[placeOf(basis, at)].scenarios };
  for await (const { block, policies } of storedBlocks(basis, at, catalogue))
    for (const stored of policies.filter((policy) => id === policy.id || id.startsWith(`${policy.id}/`))) {
      const rows = roll(block, [stored]);
      const row = rows.find((policy) => policy.id === id);
      if (row)
        return {
          ...(await explainInScenario({ ...book, scenarios }, catalogue, row, scenario)),
          rows: rows.map((each) => each.id),
        };
    }
  return undefined;
}
