import { findName, keysSpelledAs, nameKey } from '#errors';
import { fundFaults, type FundDefinition, type FundMapFile } from '#market';
import type { Findings } from '../common/findings.js';
import type { Reading } from '../common/inputs.js';
import { noIndex } from '../common/names.js';
import { mapValues } from '../common/records.js';

type Funds = Record<string, FundDefinition>;

/** Names that share this many letters in a row, as "Equities" and "equity" do, are taken to be related. */
const LEAST_SHARED = 4;

function sharedLetters(first: string, second: string): number {
  const [a, b] = [first, second].map((name) => nameKey(name).slice(0, 100));
  let longest = 0;
  for (let i = 0; i < a.length; i++)
    while (i + longest < a.length && b.includes(a.slice(i, i + longest + 1))) longest++;
  return longest >= Math.min(LEAST_SHARED, Math.max(2, Math.min(a.length, b.length))) ? longest : 0;
}

export function checkInlineFunds(written: Funds, indices: readonly string[], { faults }: Findings): Funds {
  const funds = mapValues(written, (fund) => ({ ...fund, weights: keysSpelledAs(indices, fund.weights) }));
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
    const crossed = content.indices.flatMap((column, i) => {
      const likeness = indices.map((index) => sharedLetters(column, index));
      const most = Math.max(...likeness);
      return most > likeness[i] ? [{ column, i, likest: indices[likeness.indexOf(most)] }] : [];
    });
    for (const { column, i, likest } of crossed)
      faults.add({
        file,
        column,
        cause: `this stands in the place of the index "${indices[i]}", but is named like "${likest}"; rename it, or map it with columns`,
      });
    if (crossed.length > 0) return {};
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
