// One pass over each book, which checks today's rows and pairs them, by id, with last quarter's and their movements.
import type { FundPricesFile } from '#market';
import type { Policy } from '#policy';
import { POLICY_BLOCK } from '#projection';
import type { BookBasis } from '../book/basis.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, Reading } from '../common/inputs.js';
import { marketOf } from '../market/basis.js';
import { policiesOf } from '../portfolio/basis.js';
import { contractsOf } from '../products/basis.js';
import { monthEnds } from './actual/dates.js';
import { HolderSample } from './actual/infer.js';
import { indexMovements } from './actual/movements.js';
import { findFund } from './actual/path.js';
import { continuingCount, withoutOverheads } from './actual/reconcile.js';
import { resolveReturns } from './actual/returns.js';
import type { Overlaps, PreviousQuarter } from './basis.js';
import { DataChecks, type DataReport } from './data-checks.js';
import { BAND } from './legs/part.js';
import { PairChecks, type Earlier } from './pair-checks.js';

function overlapsOf({ policies }: BookBasis['portfolio']) {
  const ranges: Overlaps[number][] = Array.from({ length: Math.ceil(policies / BAND) }, () => null);
  function link(position: number, chunk: number): void {
    const band = Math.floor(position / BAND);
    const range = ranges[band] ?? { first: chunk, count: 1 };
    const first = Math.min(range.first, chunk);
    ranges[band] = { first, count: Math.max(range.first + range.count, chunk + 1) - first };
  }
  return { ranges, link };
}

export async function scanBook(book: BookBasis, catalogue: InputCatalogue): Promise<DataReport> {
  const checks = new DataChecks();
  for await (const policies of policiesOf(book.portfolio, catalogue))
    for (const policy of policies) checks.add(policy);
  return checks.report();
}

export async function scanBooks(
  now: BookBasis,
  { book, months }: Pick<PreviousQuarter, 'book' | 'months'>,
  files: { prices?: Reading<FundPricesFile>; movements?: Reading },
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<{ data: DataReport } & Pick<PreviousQuarter, 'overlaps' | 'rows' | 'returns' | 'movements'>> {
  const [then, ends] = [withoutOverheads(book), monthEnds(book.valuationDate, now.valuationDate, months)];
  const moves =
    files.movements &&
    (await indexMovements(files.movements, { ends, market: marketOf(now.market) }, catalogue, findings));
  const [checks, pairs] = [new DataChecks(), new PairChecks(book, now, months)];
  const sample = new HolderSample(then);
  const [ofPrevious, ofCurrent, ofMovements] = [book, now, book].map(({ portfolio }) =>
    overlapsOf(portfolio),
  );

  const earlier = new Map<string, Earlier & { position: number; kept: number }>();
  for await (const policies of policiesOf(book.portfolio, catalogue))
    for (const policy of policies) {
      const moved = moves?.index.get(policy.id);
      if (moved) for (const chunk of [moved.first, moved.last]) ofMovements.link(earlier.size, chunk);
      sample.add(policy, policy.termMonths > months && !moved?.movesMoney);
      earlier.set(policy.id, { ...pairs.earlierOf(policy), position: earlier.size, kept: 0 });
    }
  const named = contractsOf(book).flatMap(({ product }) => [...product.levels, ...product.ownFunds]);
  for (const name of [...named, ...(moves?.funds ?? [])])
    if (findFund(then.market, name)) sample.include(name);

  const sampled = new Set([...sample.funds.values()].flatMap(({ holders }) => holders.map(({ id }) => id)));
  const today = new Map<string, Policy>();
  const strangers = new Set([...(moves?.index.keys() ?? [])].filter((id) => !earlier.has(id)));
  const rows = { continuing: 0, exits: 0, entrants: 0 };
  let position = 0;
  for await (const policies of policiesOf(now.portfolio, catalogue))
    for (const policy of policies) {
      const match = earlier.get(policy.id);
      checks.add(policy);
      pairs.add(policy, match);
      strangers.delete(policy.id);
      const kept = continuingCount(match, policy, months);
      if (match && kept > 0) {
        match.kept = kept;
        rows.continuing++;
        ofPrevious.link(match.position, Math.floor(position / POLICY_BLOCK));
        ofCurrent.link(position, Math.floor(match.position / POLICY_BLOCK));
        if (sampled.has(policy.id)) today.set(policy.id, policy);
      }
      if (policy.count > kept) rows.entrants++;
      position++;
    }
  for (const [id, row] of earlier) {
    if (row.count > row.kept) rows.exits++;
    pairs.addExits(id, row, row.count - row.kept, moves && (moves.index.get(id)?.leavers ?? 0));
  }
  for (const id of strangers) pairs.addStranger(id);
  const data = checks.report();
  return {
    data: { ...data, checks: [...data.checks, ...pairs.report(moves !== undefined)] },
    rows,
    overlaps: { ofPrevious: ofPrevious.ranges, ofCurrent: ofCurrent.ranges },
    returns: resolveReturns({ book, then, months, ends }, files.prices, { sample, today }, findings),
    ...(files.movements && { movements: { reading: files.movements.id, overlaps: ofMovements.ranges } }),
  };
}
