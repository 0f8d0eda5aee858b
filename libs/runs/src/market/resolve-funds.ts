import { fundFaults, type FundDefinition, type FundMapFile } from '#market';
import type { Findings } from '../common/findings.js';
import type { Reading } from '../common/inputs.js';
import { findName, noIndex } from '../common/names.js';

type Funds = Record<string, FundDefinition>;

export function checkInlineFunds(funds: Funds, indices: readonly string[], { faults }: Findings): Funds {
  for (const [name, fund] of Object.entries(funds)) {
    for (const cause of fundFaults(name, fund, indices)) faults.add({ path: `market.funds.${name}`, cause });
  }
  return funds;
}

/** Pairs a fund map's columns with the market's indices. */
export function resolveFundMap(
  { fileName: file, content }: Reading<FundMapFile>,
  indices: readonly string[],
  { faults, warnings }: Findings,
): Funds {
  let places = content.indices.map((column) => findName(indices, column));
  if (places.every((place) => place < 0) && places.length === indices.length) {
    places = indices.map((_, i) => i);
    const pairs = content.indices.map((column, i) => `${column} → ${indices[i]}`);
    warnings.push(
      `No column of ${file} is named as an index, so they are paired by position: ${pairs.join(', ')}.`,
    );
  }

  const faultsBefore = faults.count;
  content.indices.forEach((column, i) => {
    if (places[i] < 0 && content.funds.some(({ weights }) => weights[i] !== 0)) {
      faults.add({ file, column, cause: noIndex(column, indices) });
    } else if (places[i] >= 0 && places.indexOf(places[i]) !== i) {
      faults.add({ file, column, cause: `is a second column for the index "${indices[places[i]]}"` });
    }
  });
  if (faults.count > faultsBefore) return {};

  return Object.fromEntries(
    content.funds.map(({ name, weights, fee = 0 }) => {
      const named = weights.flatMap((weight, i) =>
        places[i] < 0 ? [] : [[indices[places[i]], weight] as const],
      );
      const fund = { weights: Object.fromEntries(named), fee };
      for (const cause of fundFaults(name, fund, indices))
        faults.add({ file, cause: `fund "${name}": ${cause}` });
      return [name, fund];
    }),
  );
}
