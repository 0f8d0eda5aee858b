// The rows whose accounts or states do not follow from last quarter's: in the data checks and in the table of policies.
import type { ResultSink } from '../common/rows.js';
import type { Part } from '../parts/part.js';
import { ROLL_CHECKS } from './actual/compare.js';
import { emptyCheck, flagRow, type DataCheck } from './data-checks.js';
import type { FlaggedRow } from './legs/band.js';

const sizeOf = ({ accountValue, outgo }: FlaggedRow): number => Math.abs(accountValue) + Math.abs(outgo);

/** Each lists the rows that matter most first. */
export function rollChecks(flagged: readonly FlaggedRow[], hasMovements: boolean): DataCheck[] {
  const largest = flagged.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  return Object.entries(ROLL_CHECKS)
    .filter(([key]) => hasMovements || key !== 'stayed')
    .map(([key, words]) => {
      const check = emptyCheck(words);
      for (const { id, flags } of largest) {
        const { check: found, ...details } = flags.find((flag) => flag.check === key) ?? {};
        if (found) flagRow(check, { id, ...details });
      }
      return check;
    });
}

/** The part, with each flagged row's share of the step `data` in its policies' rows. `flagged` must be whole by then. */
export function withFlaggedColumns<Task, Sums, Joined>(
  part: Part<Task, Sums, Joined>,
  flagged: ReadonlyMap<string, FlaggedRow>,
): Part<Task, Sums, Joined> {
  const widened = (sink: ResultSink): ResultSink => ({
    write: (table, columns, rows) =>
      table !== 'policies'
        ? sink.write(table, columns, rows)
        : sink.write(
            table,
            [...columns, 'flaggedAccountValue', 'flaggedBestEstimate'],
            rows.map(({ id, figures }) => {
              const { accountValue = 0, outgo = 0 } = flagged.get(id) ?? {};
              return { id, figures: [...figures, accountValue, accountValue + outgo] };
            }),
          ),
  });
  return { ...part, join: (sink) => part.join(widened(sink)) };
}
