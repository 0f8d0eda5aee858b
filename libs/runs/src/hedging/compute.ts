import { createHash } from 'node:crypto';
import { HedgingStudy, historicalPath, ledgers, openingPositions, type LedgerRow } from '#hedging';
import { assumptionsOf } from '../assumptions/basis.js';
import { encodeFrame, type Frame } from '../codec/frame.js';
import { decodePolicies } from '../codec/policy-chunk.js';
import { marketOf } from '../market/basis.js';
import type { ShardData } from '../parts/part.js';
import type { HedgingBasis, HedgingTask } from './basis.js';
import { batchSize } from './plan.js';

interface Header {
  /** With the first path. */
  openings?: ReturnType<typeof openingPositions>;
  ledgers?: LedgerRow[][];
}

/** `sums` holds the study's sums for each path in turn. */
export type HedgingPartial = Frame<Header, 'sums'>;

/** A thread keeps its last study, and so the grids. They follow from the key alone, so no figure depends on this. */
let last: { key: string; study: HedgingStudy } | undefined;

function studyFor(
  { study, market, assumptions, index }: HedgingBasis,
  chunks: readonly Uint8Array[],
): HedgingStudy {
  const hash = createHash('sha256').update(JSON.stringify([study, market, assumptions, index]));
  for (const chunk of chunks) hash.update(chunk);
  const key = hash.digest('hex');
  if (last?.key === key) return last.study;
  last = undefined;
  const book = {
    policies: chunks.flatMap(decodePolicies),
    market: marketOf(market),
    index,
    assumptionsFor: assumptionsOf(assumptions),
  };
  last = { key, study: new HedgingStudy(book, study) };
  return last.study;
}

export function compute(basis: HedgingBasis, task: HedgingTask, [chunks]: ShardData): Uint8Array {
  const study = studyFor(basis, chunks);
  const backtest = task.historical ? basis.backtest : undefined;
  const paths =
    backtest && ((i: number) => historicalPath(backtest.history, backtest.starts[i], study.timeline));
  const ledger = backtest ? Number(backtest.ledger) : basis.ledger;
  const header: Header = {};
  const sums: number[] = [];
  const [end, batch] = [task.first + task.count, batchSize(basis)];
  for (let first = task.first; first < end; first += batch) {
    study.project(first, Math.min(batch, end - first), paths).forEach((projected, i) => {
      if (first + i === 0) header.openings = openingPositions(study, projected);
      if (first + i + 1 === ledger) header.ledgers = ledgers(study, projected);
      sums.push(...study.sums(projected));
    });
  }
  return encodeFrame(header, { sums });
}
