import { useQuery } from '@tanstack/react-query';
import { api, dataOf, type Schemas } from '../api/client.js';
import { useCompletedRuns } from '../api/queries.js';
import { policyLink } from '../results/document.js';
import { cents, describeRun, short, significant, whole } from '../ui/format.js';
import { Filter, Panels, useAddress } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table, figure, text } from '../ui/table.js';

const cell = (value: unknown): string | number | null =>
  value === null || typeof value === 'number' || typeof value === 'string'
    ? value
    : JSON.stringify(value).slice(0, 80);
const amount = (value: number): string =>
  Number.isInteger(value) ? whole(value) : Math.abs(value) >= 1000 ? cents(value) : significant(value);

const DIFFERENCES = [
  text<Schemas['Difference']>('Where', ({ path }) => path),
  figure<Schemas['Difference']>('Before', ({ before }) => cell(before), amount),
  figure<Schemas['Difference']>('After', ({ after }) => cell(after), amount),
  figure<Schemas['Difference']>('Change', ({ change }) => change, amount),
];

function Comparison({ id, other }: { id: string; other: string }) {
  const comparison = useQuery({
    queryKey: ['diff', id, other],
    queryFn: () => dataOf(api.GET('/v1/runs/{id}/diff/{other}', { params: { path: { id, other } } })),
  });
  return (
    <Loaded query={comparison}>
      {({ identical, agrees, corrections, engineVersions: [was, is], specification, figures, policies }) => (
        <>
          <div className={agrees ? 'notice good' : 'notice'} role="status">
            {identical
              ? 'The results are identical, bit for bit.'
              : agrees
                ? 'The results agree: every figure is within 1e-9.'
                : 'The results differ.'}{' '}
            {was !== is && `The engine has changed from ${was} to ${is}.`}
            {corrections.map(({ engine, summary }) => (
              <p key={summary}>
                Engine {engine}: {summary}
              </p>
            ))}
          </div>
          <Panels>
            <Table
              wide
              title="Specification and inputs"
              rows={specification}
              columns={DIFFERENCES}
              empty="They are the same."
            />
            {policies && (
              <Table
                wide
                title="Largest changes in guarantee value"
                note={`${whole(policies.changed)} changed, ${whole(policies.added)} added, ${whole(policies.removed)} removed`}
                rows={policies.largest}
                empty="No policy has changed."
                columns={(column) => [
                  column.text(
                    'Policy',
                    (row) => row.id,
                    (row) => policyLink(row.after === null ? id : other, row.id),
                  ),
                  column.figure('Before', (row) => row.before, cents),
                  column.figure('After', (row) => row.after, cents),
                  column.figure('Change', (row) => row.change, cents),
                ]}
              />
            )}
            <Table wide title="Figures" rows={figures} columns={DIFFERENCES} empty="They are the same." />
          </Panels>
        </>
      )}
    </Loaded>
  );
}

export function Compare() {
  const [{ before, after }] = useAddress();
  const runs = useCompletedRuns().data ?? [];
  const unlisted = [...new Set([before, after])]
    .filter((id) => id !== undefined)
    .filter((id) => !runs.some(({ runId }) => runId === id));
  const options = [
    ['', 'Choose a run'] as const,
    ...runs.map((run) => [run.runId, describeRun(run)] as const),
    ...unlisted.map((id) => [id, short(id)] as const),
  ];
  return (
    <>
      <div className="filters">
        <Filter name="before" label="Before" options={options} />
        <Filter name="after" label="After" options={options} />
      </div>
      {before && after ? <Comparison id={before} other={after} /> : <Empty>Choose two completed runs.</Empty>}
    </>
  );
}
