import { figureRow, money, table, text, type Block } from '../document.js';
import type { ReportSubject } from '../subject.js';

const POLICIES_SHOWN = 10;

/** The checks, the policies that they name, and the control totals. */
export function dataChecks({
  figures: { data, controls = [] },
  flaggedPolicies = [],
}: ReportSubject): Block[] {
  const checks = data?.checks ?? [];
  const rows = new Map(flaggedPolicies.map(({ id, figures }) => [id, figures]));
  const named = (title: string, from: number, to?: number, note?: string): Block =>
    table(
      title,
      [
        text('Policy'),
        text('Check'),
        text('Field'),
        ['Actual over expected', 'decimal'],
        ...money('Accounts that do not follow', 'Effect on best estimate'),
      ],
      checks.flatMap(({ check, flagged = [] }) =>
        flagged.slice(from, to).map(({ id, field, ratio }) => ({
          cells: [
            id,
            check,
            field,
            ratio,
            rows.get(id)?.flaggedAccountValue || null,
            rows.get(id)?.flaggedBestEstimate || null,
          ],
          drill: rows.has(id) ? { policy: id } : undefined,
        })),
      ),
      note,
    );
  return [
    table(
      'Control totals',
      [text(), ...money('Stated', 'In the book')],
      controls.map(({ name, stated, found }) =>
        name.startsWith('columns.')
          ? [`Sum of ${name.slice('columns.'.length)}`, stated, found]
          : figureRow(name, stated, found),
      ),
      'A book that misses one is refused.',
    ),
    table(
      'Data checks',
      [text(), ['Rows flagged', 'count'], text('For example')],
      checks.map(({ check, rows, examples }) => [check, rows, examples.join(', ')]),
      'Flagged rows are valued as written. A row that cannot be valued stops the run.',
    ),
    named(
      'Flagged policies',
      0,
      POLICIES_SHOWN,
      'Each row’s part in the step of data is also in the table of policies.',
    ),
    { ...named('Further flagged policies', POLICIES_SHOWN), shownIn: ['workbook', 'console'] },
  ];
}
