// A later year's book is never stored. A shard asks for its chunks as for any others, and they are rolled from the stored ones.
import type { Policy } from '#policy';
import { POLICY_BLOCK } from '#projection';
import { decodePolicies, encodePolicies } from '../codec/policy-chunk.js';
import type { ChunkRange } from '../common/inputs.js';
import type { Part, ShardData } from '../parts/part.js';
import { rangesOf } from '../parts/shard.js';
import type { RolledBasis, YearEnd } from './basis.js';
import { YEAR_OF_ROLLING } from './roll-part.js';
import { blocksOf, chunkOf, rollerOf, type Block } from './roll.js';

/** It stands in the place of a reading's id. */
export const ROLLED_BOOK = '#rolled';

/** The blocks whose rows fall in some chunks of the rolled book, each with the place of its first row. */
function sourcesOf(
  basis: RolledBasis,
  at: YearEnd,
): (range: ChunkRange) => (Block & { start: number; rows: number })[] {
  const { rows } = basis.rolled[at.path][at.year - 1];
  let end = 0;
  const blocks = blocksOf(basis, at).map((block, i) => ({
    ...block,
    start: (end += rows[i]) - rows[i],
    rows: rows[i],
  }));
  return ({ first, count }) =>
    blocks.filter(
      ({ start, rows }) =>
        rows > 0 && start < (first + count) * POLICY_BLOCK && start + rows > first * POLICY_BLOCK,
    );
}

interface RolledTask {
  readonly task: unknown;
  /** As the part asked for them. */
  readonly reads: readonly ChunkRange[];
}

/** A part of a capital run, on the book of a later year. */
export function onRolledBook(basis: RolledBasis, at: YearEnd, part: Part): Part<RolledTask> {
  const sources = sourcesOf(basis, at);
  const isRolled = ({ reading }: ChunkRange): boolean => reading === ROLLED_BOOK;

  function chunksFor(reads: readonly ChunkRange[], data: ShardData): ShardData {
    const roll = rollerOf(basis, at);
    let next = 0;
    // Neighbouring reads often share a block.
    let last: { start: number; rows: Policy[] } | undefined;
    return reads.map((range) => {
      if (!isRolled(range)) return data[next++];
      const [from, to] = [range.first * POLICY_BLOCK, (range.first + range.count) * POLICY_BLOCK];
      const policies = sources(range).flatMap((block) => {
        const [[chunk], { start }] = [data[next++], block];
        if (last?.start !== start) last = { start, rows: roll(block, decodePolicies(chunk)) };
        if (last.rows.length !== block.rows)
          throw new Error('a block has rolled into other rows than it did before');
        return last.rows.slice(Math.max(0, from - start), to - start);
      });
      return rangesOf(policies.length, POLICY_BLOCK).map(([first, count]) =>
        encodePolicies(policies.slice(first, first + count)),
      );
    });
  }

  return {
    plan: () =>
      part.plan().map(({ label, work, task, reads }) => ({
        label,
        work: reads
          .filter(isRolled)
          .flatMap(sources)
          .reduce((sum, { rows }) => sum + rows * at.year * YEAR_OF_ROLLING, work),
        task: { task, reads },
        reads: reads.flatMap((range) => (isRolled(range) ? sources(range).map(chunkOf) : range)),
      })),
    compute: ({ task, reads }, data) =>
      part.compute(task, reads.some(isRolled) ? chunksFor(reads, data) : data),
    join(sink) {
      const join = part.join(sink);
      return { add: ({ task }, partial) => join.add(task, partial), finish: () => join.finish() };
    },
  };
}
