import { useQuery } from '@tanstack/react-query';
import { useMemo, useRef, useState } from 'react';
import { Link } from 'wouter';
import { api, dataOf, signedFetch, upload, type Fault, type Schemas } from '../api/client.js';
import { save } from '../api/download.js';
import { useProductText } from '../api/queries.js';
import { useSettledQuery } from '../api/settled.js';
import type { EditorHandle } from '../editor/code-editor.js';
import { Code } from '../editor/code.js';
import { Field } from '../form/field.js';
import type { Schema } from '../form/schema.js';
import { describeFault, short } from '../ui/format.js';
import { Panel, Switcher, Verdict } from '../ui/layout.js';
import { Action, Empty, Loaded, Problem, Warnings } from '../ui/states.js';
import { useUnsaved } from '../ui/unsaved.js';
import { Months, type Shown } from './product-months.js';

type Entry = Schemas['ProductEntry'];
type Library = Schemas['ProductLibrary'];
type Checked = NonNullable<Schemas['DraftCheck']['product']>;

const PAUSE_MS = 350;
/** The name that the server gives the text in its faults. */
const OWN_FILE = 'product';

function Tests({ tests, goTo }: { tests: Checked['tests']; goTo: (fault: Fault) => void }) {
  if (tests.length === 0)
    return <Empty>It has no tests. Add cases that you have worked out, under “tests”.</Empty>;
  return (
    <ul className="tests">
      {tests.map(({ about, place, failures }, i) => (
        <li key={i}>
          <Verdict good={failures.length === 0}>{failures.length === 0 ? 'passed' : 'failed'}</Verdict>{' '}
          {about}{' '}
          <button className="quiet" onClick={() => goTo({ row: place.line, cause: about })}>
            Line {place.line}
          </button>
          {failures.map((failure) => (
            <div key={failure} className="fault">
              {failure}
            </div>
          ))}
        </li>
      ))}
    </ul>
  );
}

/** From the version of this product that a run last read or, if no run has, from the one that was opened. */
function Difference({
  text,
  name,
  from,
  items,
}: {
  text: string;
  name: string;
  from?: Entry;
  items: Entry[];
}) {
  const used = (entry: Entry): string => entry.lastRun?.submittedAt ?? '';
  const inUse = items
    .filter((entry) => entry.name === name && entry.lastRun)
    .sort((a, b) => used(b).localeCompare(used(a)))
    .at(0);
  const base = inUse ?? from;
  const original = useProductText(base?.id);
  if (!base) return <Empty>No run has used a product of this name.</Empty>;
  return (
    <>
      <p className="note footnote">
        {inUse
          ? 'From the version in use'
          : 'No run has used a product of this name. From the version opened'}
        : {base.fileName}, {base.shipped ? 'as shipped' : short(base.id)}.
      </p>
      <Loaded query={original}>
        {(before) =>
          before.replaceAll('\r\n', '\n') === text.replaceAll('\r\n', '\n') ? (
            <Empty>There is no difference.</Empty>
          ) : (
            <Code key={text} label="Difference" text={text} original={before} />
          )
        }
      </Loaded>
    </>
  );
}

export function ProductEditor({ start, from, library }: { start: string; from?: Entry; library: Library }) {
  const [text, setText] = useState(start);
  const [tables, setTables] = useState<Record<string, string>>({});
  const [show, setShow] = useState<Shown>(0);
  const [tab, setTab] = useState('Months');
  const [kept, setKept] = useState<{ id: string; text: string }>();
  const editor = useRef<EditorHandle>(null);
  const { data: schema = {} } = useQuery({
    queryKey: ['result', 'schema', 'product'],
    queryFn: async () => (await (await signedFetch('/schemas/product.json')).json()) as Schema,
    staleTime: Infinity,
  });
  const { data, error, isCurrent } = useSettledQuery('draft', { text, tables, show }, PAUSE_MS, (body) =>
    dataOf(api.POST('/v1/products/check', { body })),
  );
  const own = useMemo(() => data?.faults.filter(({ file }) => file === OWN_FILE), [data]);
  useUnsaved(text !== (kept?.text ?? start));

  const product = data?.product;
  const name = product?.name ?? from?.name ?? 'product';
  const failed = product?.tests.filter(({ failures }) => failures.length > 0).length ?? 0;
  const goTo = (fault: Fault): void => editor.current?.goTo(fault);
  const keep = async (): Promise<void> =>
    setKept({ text, id: (await upload(new Blob([text]), { kind: 'product', name: `${name}.yaml` })).id });
  return (
    <div className="editor halves">
      <Panel
        title="Formulas"
        note="Ctrl-Space completes"
        actions={
          <>
            <button onClick={() => save(new Blob([text]), `${name}.yaml`)}>Download</button>
            <Action primary disabled={!isCurrent || !product} run={keep}>
              {failed > 0 ? 'Keep it, though a test fails' : 'Keep as a dataset'}
            </Action>
          </>
        }
      >
        <Code
          ref={editor}
          label="The product’s file"
          text={text}
          onChange={setText}
          faults={own}
          vocabulary={{ schema, words: library.vocabulary }}
        />
      </Panel>
      <div className="stack">
        <Problem error={error} />
        {kept?.text === text && (
          <div className="notice good" role="status">
            Kept as <Link href={`/data/${kept.id}`}>{short(kept.id)}</Link>. A run uses it once you choose it
            under Products in the form.
          </div>
        )}
        {Object.entries(data?.tableFiles ?? {}).map(([table, file]) => (
          <Field
            key={table}
            label={`${table} (${file})`}
            schema={{ type: 'string', format: 'dataset' }}
            path={['products', 0, 'tables', table]}
            value={tables[table] ?? ''}
            onChange={(id) => setTables({ ...tables, [table]: String(id) })}
          />
        ))}
        {data && data.faults.length > 0 && (
          <ul className="notice bad faults" aria-label="Faults" aria-live="polite">
            {data.faults.map((fault, i) => (
              <li key={i}>
                {fault.file === OWN_FILE && fault.row !== undefined ? (
                  <button onClick={() => goTo(fault)}>
                    Line {fault.row}, column {fault.column}: {fault.cause}
                  </button>
                ) : (
                  describeFault(fault)
                )}
              </li>
            ))}
            {data.omittedFaults > 0 && <li>and {data.omittedFaults} more</li>}
          </ul>
        )}
        <Warnings warnings={product?.warnings ?? []} />
        <section className="panel" aria-label="What it does">
          <Switcher
            label="Views of the product"
            options={[
              ['Months', 0],
              ['Tests', failed],
              ['Difference', 0],
            ]}
            current={tab}
            onChange={setTab}
          />
          {tab === 'Difference' ? (
            <Difference text={text} name={name} from={from} items={library.items} />
          ) : !product ? (
            <Empty>{data ? 'It runs once its faults are mended.' : 'Loading…'}</Empty>
          ) : tab === 'Tests' ? (
            <Tests tests={product.tests} goTo={goTo} />
          ) : (
            <Months product={product} show={show} onShow={setShow} isCurrent={isCurrent} />
          )}
        </section>
      </div>
    </div>
  );
}
