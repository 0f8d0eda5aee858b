import type { ReactNode } from 'react';
import { saveCsv } from '../api/download.js';
import type { Format } from './format.js';
import { Panel, type PanelProps } from './layout.js';
import { Empty } from './states.js';

export interface Column<Row> {
  title: string;
  /** What is downloaded, in full. */
  value: (row: Row) => string | number | null | undefined;
  /** Makes it a column of figures. */
  format?: Format;
  show?: (row: Row) => ReactNode;
  sort?: { order?: 'ascending' | 'descending'; toggle: () => void };
}

export const text = <Row,>(
  title: string,
  value: Column<Row>['value'],
  show?: Column<Row>['show'],
): Column<Row> => ({ title, value, show });
export const figure = <Row,>(title: string, value: Column<Row>['value'], format: Format): Column<Row> => ({
  title,
  value,
  format,
});

interface Props<Row> extends PanelProps {
  rows: readonly Row[];
  /** A function gets the builders for this table's rows. */
  columns:
    | readonly Column<Row>[]
    | ((column: { text: typeof text<Row>; figure: typeof figure<Row> }) => readonly Column<Row>[]);
  empty?: ReactNode;
  rowClass?: (row: Row) => string | undefined;
  /** Shows every row, however many. */
  whole?: boolean;
  /** In place of the button that saves the rows shown. */
  download?: ReactNode;
  footnote?: string;
}

const MOST_COLUMNS_IN_VIEW = 12;

const bringIntoView = (heading: HTMLElement | null): void =>
  heading?.scrollIntoView({ block: 'nearest', inline: 'nearest' });

function shown<Row>({ value, format, show }: Column<Row>, row: Row): ReactNode {
  const cell = value(row);
  return show ? show(row) : typeof cell === 'number' && format ? format(cell) : cell;
}

export function Table<Row>({
  rows,
  columns: given,
  empty = 'There are none.',
  rowClass,
  whole,
  download,
  footnote,
  actions,
  ...panel
}: Props<Row>) {
  const columns = typeof given === 'function' ? given({ text, figure }) : given;
  const saveRows = (): void =>
    saveCsv(
      [columns.map(({ title }) => title), ...rows.map((row) => columns.map(({ value }) => value(row)))],
      `${panel.title.toLowerCase().replace(/\W+/g, '-')}.csv`,
    );
  const save = rows.length > 0 && (
    <button onClick={saveRows} aria-label={`Download ${panel.title} as CSV`}>
      CSV
    </button>
  );
  return (
    <Panel
      {...panel}
      actions={
        <>
          {actions}
          {download ?? save}
        </>
      }
    >
      {rows.length === 0 ? (
        <Empty>{empty}</Empty>
      ) : (
        <div
          className={['scroll', whole && 'whole', columns.length > MOST_COLUMNS_IN_VIEW && 'wide-rows']
            .filter(Boolean)
            .join(' ')}
          tabIndex={0}
          role="group"
          aria-label={`${panel.title} table`}
        >
          <table>
            <thead>
              <tr>
                {columns.map(({ title, format, sort }, c) => (
                  <th
                    key={c}
                    scope="col"
                    className={format && 'figure'}
                    aria-sort={sort?.order}
                    ref={sort?.order && bringIntoView}
                  >
                    {sort ? <button onClick={sort.toggle}>{title}</button> : title}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, r) => (
                <tr key={r} className={rowClass?.(row)}>
                  {columns.map((column, c) => (
                    <td key={c} className={column.format && 'figure'}>
                      {shown(column, row)}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      {footnote && <p className="note footnote">{footnote}</p>}
    </Panel>
  );
}
