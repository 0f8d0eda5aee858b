import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, at, dataOf, type Run } from '../api/client.js';
import { useDatasets, useRun } from '../api/queries.js';
import { Field } from '../form/field.js';
import { useKindSchemas } from '../form/kind-schemas.js';
import {
  FIGURES,
  FILES,
  changesBetween,
  fileIn,
  isStale,
  nextQuarter,
  type Renewal,
} from '../form/next-quarter.js';
import { valueAt, withValue, type Spec } from '../form/paths.js';
import { RunEditor, type Guide } from '../form/run-editor.js';
import { blankOf, variantsOf, type Path, type Schema } from '../form/schema.js';
import { describeRun, fact, short } from '../ui/format.js';
import { Page, Status } from '../ui/layout.js';
import { Empty, Loaded, Problem } from '../ui/states.js';
import { Table } from '../ui/table.js';

interface Quarters {
  last: Spec;
  spec: Spec;
}

const schemaAt = (schema: Schema, path: Path): Schema =>
  path.reduce(
    (outer: Schema, key) =>
      variantsOf(outer).find(({ properties }) => properties?.[key])?.properties?.[key] ?? {},
    schema,
  );

/** A value in a few words, with a file's name for its id. */
function useWording(): (value: unknown) => string {
  const datasets = useDatasets().data ?? [];
  const named = (id: string): string =>
    `${datasets.find((each) => each.id === id)?.name ?? 'file'} · ${short(id)}`;
  return (value) =>
    value === undefined || value === null || value === ''
      ? '–'
      : (typeof value === 'string'
          ? value
          : JSON.stringify(value).replaceAll('"', '').replace(/[,:]/g, '$& ')
        ).replace(/\b[0-9a-f]{64}\b/g, named);
}

interface RenewalsProps extends Quarters {
  renewals: readonly Renewal[];
  schema: Schema;
  onChange: (spec: Spec) => void;
}

function Renewals({ renewals, schema, last, spec, onChange }: RenewalsProps) {
  const worded = useWording();
  return renewals.map((renewal) => {
    const { label, path, always } = renewal;
    const [then, now] = [valueAt(last, path), valueAt(spec, path)];
    if (!always && then === undefined) return null;
    // A file's options are in the form's own section.
    const asked = valueAt(now, ['file']) === undefined ? path : [...path, 'file'];
    const own = schemaAt(schema, asked);
    const set = (value: unknown): void => onChange(withValue(spec, asked, value));
    const isPlain = ['string', 'number'].includes(variantsOf(own)[0].type ?? '');
    const mayLack = path.length === 1 && !schema.required?.includes(String(path[0]));
    return (
      <div key={label} className="renewal">
        {now === undefined && !isPlain ? (
          <div className="line">
            <span className="name">{label}</span>
            <button
              type="button"
              className="quiet"
              aria-label={`Add ${label}`}
              onClick={() => set(blankOf(own))}
            >
              + Add
            </button>
          </div>
        ) : (
          <Field
            label={label}
            schema={own}
            path={asked}
            value={valueAt(spec, asked)}
            onChange={set}
            optional={now === undefined || path[0] === 'commentary'}
            onRemove={
              mayLack && now !== undefined ? () => onChange(withValue(spec, path, undefined)) : undefined
            }
          />
        )}
        {then !== undefined && (
          <p className="note last">
            {isStale(renewal, last, spec) && <span className="tag warn">Not replaced</span>} Last quarter:{' '}
            {worded(fileIn(then) ?? then)}
          </p>
        )}
      </div>
    );
  });
}

function useFacts(book: unknown) {
  const id = fileIn(book);
  return useQuery({
    queryKey: ['result', 'inspection', id],
    queryFn: () => dataOf(api.GET('/v1/datasets/{id}/inspection', at(id ?? ''))),
    enabled: id !== undefined,
  });
}

function Changes({ last, spec }: Quarters) {
  const worded = useWording();
  const [then, now] = [useFacts(last.portfolio), useFacts(spec.portfolio)];
  const names = [...new Set([then, now].flatMap(({ data }) => data?.facts.map(({ name }) => name) ?? []))];
  const factOf = ({ data }: typeof then, name: string) =>
    data?.facts.find((each) => each.name === name)?.value;
  const wrapped = (value: unknown) => <span className="wrap narrow">{worded(value)}</span>;
  return (
    <div className="stack">
      <Problem error={then.error ?? now.error} />
      <Table
        title="The two books"
        rows={names}
        columns={({ text }) => [
          text('Fact', (name) => name),
          ...(
            [
              ['Last quarter', then],
              ['This quarter', now],
            ] as const
          ).map(([title, book]) => ({
            ...text(title, (name) => factOf(book, name) ?? '–'),
            format: fact,
          })),
        ]}
      />
      <Table
        whole
        title="Changes to the specification"
        rows={changesBetween(last, spec)}
        columns={({ text }) => [
          text('Key', (row) => row.path),
          text(
            'Last quarter',
            (row) => worded(row.before),
            (row) => wrapped(row.before),
          ),
          text(
            'This quarter',
            (row) => worded(row.after),
            (row) => wrapped(row.after),
          ),
        ]}
      />
    </div>
  );
}

function NextQuarter({ run, schemas }: { run: Run; schemas: Record<string, Schema> }) {
  const last: Spec = run.spec;
  if (run.kind !== 'quarter' || run.status !== 'completed')
    return <Empty>A quarter can follow only a completed quarter’s run.</Empty>;
  function guide(spec: Spec, onChange: (spec: Spec) => void): Guide {
    const shared = { schema: schemas.quarter, last, spec, onChange };
    return {
      sections: [
        [
          'New files',
          <>
            <Field
              label="Valuation date"
              schema={schemaAt(schemas.quarter, ['valuationDate'])}
              path={['valuationDate']}
              value={spec.valuationDate}
              onChange={(valuationDate) => onChange({ ...spec, valuationDate })}
            />
            <Renewals renewals={FILES} {...shared} />
          </>,
        ],
        ['New figures', <Renewals renewals={FIGURES} {...shared} />],
        ['What has changed', <Changes last={last} spec={spec} />],
      ],
      toConfirm: [...FILES, ...FIGURES]
        .filter((renewal) => isStale(renewal, last, spec))
        .map(({ label }) => label.toLowerCase()),
    };
  }
  return (
    <>
      <p className="facts">
        <span>
          It follows <Link href={`/runs/${run.runId}`}>{describeRun(run)}</Link> <Status run={run} />
        </span>
        <span>Models, assumptions and products are last quarter’s until you change them.</span>
      </p>
      <RunEditor start={nextQuarter(last, run.runId)} schemas={schemas} guide={guide} />
    </>
  );
}

export function NextQuarterPage({ id }: { id: string }) {
  const [run, schemas] = [useRun(id), useKindSchemas()];
  return (
    <Page title="Next quarter">
      <Loaded query={schemas}>
        {(kinds) => <Loaded query={run}>{(last) => <NextQuarter run={last} schemas={kinds} />}</Loaded>}
      </Loaded>
    </Page>
  );
}
