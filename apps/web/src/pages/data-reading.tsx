import type { Schemas } from '../api/client.js';
import { Chart, namedBars, valueAxis } from '../ui/chart.js';
import { fact, whole } from '../ui/format.js';
import { Panels, Stats } from '../ui/layout.js';
import { Warnings } from '../ui/states.js';
import { Table, text } from '../ui/table.js';

type Inspection = Schemas['Inspection'];
type PreviewRow = Inspection['preview'][number];

export function Reading({
  reading,
  onMap,
}: {
  reading: Inspection;
  onMap?: (header: string, field: string) => void;
}) {
  const { ok, format, faults, omittedFaults, warnings, facts, profiles, columns, fields, preview } = reading;
  const mapping = ({ header, readAs }: Inspection['columns'][number]) => (
    <select
      aria-label={`Read ${header} as`}
      value={readAs ?? ''}
      onChange={({ target }) => onMap?.(header, target.value)}
    >
      {['', ...new Set([...(readAs ? [readAs] : []), ...fields])].map((field) => (
        <option key={field} value={field}>
          {field || '(as it is)'}
        </option>
      ))}
    </select>
  );
  return (
    <>
      <div className={ok ? 'notice good' : 'notice bad'} role="status">
        {ok
          ? 'The file reads without a fault.'
          : `The file is refused: ${whole(faults.length + omittedFaults)} to mend.`}{' '}
        {format}
      </div>
      <Warnings warnings={warnings} />
      {facts.length > 0 && <Stats items={facts.map(({ name, value }) => [name, fact(value)])} />}
      <Panels>
        {!ok && (
          <Table
            wide
            title="Faults"
            note={omittedFaults > 0 ? `The first ${faults.length}` : undefined}
            rows={faults}
            columns={(column) => [
              column.figure('Row', (row) => row.row, String),
              column.text('Column', (row) => row.column ?? row.path),
              column.text(
                'Cause',
                (row) => row.cause,
                (row) => <span className="wrap">{row.cause}</span>,
              ),
            ]}
          />
        )}
        {profiles.map(({ title, bins }) => (
          <Chart
            key={title}
            title={title}
            note="Account value"
            height={200}
            option={{
              xAxis: namedBars(bins.map(({ label }) => label)),
              yAxis: valueAxis(),
              series: [{ type: 'bar', barMaxWidth: 40, data: bins.map(({ accountValue }) => accountValue) }],
            }}
          />
        ))}
        {columns.length > 0 && (
          <>
            <Table
              title="Columns"
              rows={columns}
              columns={(column) => [
                column.text('Header', (row) => row.header),
                column.text('Read as', (row) => row.readAs, onMap && fields.length > 0 ? mapping : undefined),
              ]}
            />
            <Table
              title="First rows"
              rows={preview}
              columns={(column) => [
                column.figure('Row', (row) => row.row, String),
                ...columns.map(({ header }, c) => text<PreviewRow>(header, (row) => row.cells[c])),
              ]}
            />
          </>
        )}
      </Panels>
    </>
  );
}
