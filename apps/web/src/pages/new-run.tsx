import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { ApiError, submit, type Fault } from '../api/client.js';
import { save } from '../api/download.js';
import { useCompletedRuns, useDatasets, useRun } from '../api/queries.js';
import { Faults, Fields } from '../form/field.js';
import { isRecord, useKindSchemas, type Schema } from '../form/schema.js';
import { TEMPLATES } from '../form/templates.js';
import { describeRun, short, words } from '../ui/format.js';
import { Filter, Page, Panel, useAddress } from '../ui/layout.js';
import { Loaded, Problem } from '../ui/states.js';

/** A fault of a key that is absent, or of one entry in a list of numbers, is shown at the field that holds it. */
function placeFaults(faults: readonly Fault[], spec: unknown): Map<string, string> {
  const placed = new Map<string, string>();
  for (const { path = '', cause } of faults) {
    const keys = path.split(/[.[\]]+/).filter(Boolean);
    let depth = 0;
    for (let value = spec; depth < keys.length; depth++) {
      const holdsFields = isRecord(value) || (Array.isArray(value) && value.some(isRecord));
      if (!holdsFields || !Object.hasOwn(value as object, keys[depth])) break;
      value = (value as Record<string, unknown>)[keys[depth]];
    }
    placed.set(
      keys.slice(0, depth).join('.'),
      [keys.slice(depth).join('.'), cause].filter(Boolean).join(' '),
    );
  }
  return placed;
}

function SpecText({ spec, onChange }: { spec: unknown; onChange: (spec: Record<string, unknown>) => void }) {
  const [draft, setDraft] = useState<{ text: string; error: Error | null }>();
  const edit = (text: string): void => {
    try {
      const parsed: unknown = JSON.parse(text);
      if (!isRecord(parsed)) throw new Error('A specification is an object.');
      onChange(parsed);
      setDraft({ text, error: null });
    } catch (error) {
      setDraft({ text, error: error as Error });
    }
  };
  const text = draft?.text ?? JSON.stringify(spec, null, 2);
  return (
    <Panel
      title="Specification"
      note="You can edit it here too"
      actions={<button onClick={() => save(new Blob([text]), 'specification.json')}>Download</button>}
    >
      <textarea
        className="spec"
        aria-label="Specification as JSON"
        spellCheck={false}
        value={text}
        onChange={({ target }) => edit(target.value)}
        onBlur={() => setDraft(undefined)}
      />
      <Problem error={draft?.error ?? null} />
    </Panel>
  );
}

function Editor({
  start,
  schemas,
}: {
  start: Record<string, unknown>;
  schemas: Partial<Record<string, Schema>>;
}) {
  const [spec, setSpec] = useState<unknown>(start);
  const [, navigate] = useLocation();
  const { mutate, error, isPending } = useMutation({
    mutationFn: submit,
    onSuccess: ({ runId }) => navigate(`/runs/${runId}`),
  });
  const schema = schemas[String((spec as typeof start).kind)];
  return (
    <div className="editor">
      <Panel title="Settings" note="Rates are yearly decimals: 0.03 is 3%">
        <Faults value={placeFaults(error instanceof ApiError ? error.faults : [], spec)}>
          <div className="form">
            {schema && <Fields schema={schema} path={[]} value={spec} onChange={setSpec} />}
          </div>
        </Faults>
      </Panel>
      <div className="side">
        <button className="primary" disabled={isPending} onClick={() => mutate(spec)}>
          {isPending ? 'Checking…' : 'Start the run'}
        </button>
        <Problem error={error} />
        <SpecText spec={spec} onChange={setSpec} />
      </div>
    </div>
  );
}

const FromRun = ({ id, schemas }: { id: string; schemas: Record<string, Schema> }) => (
  <Loaded query={useRun(id)}>{({ spec }) => <Editor start={spec} schemas={schemas} />}</Loaded>
);

/** Another page may hand some settings over in the address. */
export function settingsIn(text = '{}'): object {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

export function NewRunPage() {
  const [{ kind: asked = '', from, start }] = useAddress();
  const kind = Object.hasOwn(TEMPLATES, asked) ? asked : 'valuation';
  const datasets = useDatasets();
  const earlier = (useCompletedRuns().data ?? []).map((run) => [run.runId, describeRun(run)] as const);
  if (from && !earlier.some(([id]) => id === from)) earlier.push([from, short(from)]);
  return (
    <Page title="New run">
      <div className="filters">
        <Filter name="from" label="Start from" options={[['', 'The defaults'], ...earlier]} />
        {!from && (
          <Filter
            name="kind"
            label="Kind"
            options={Object.keys(TEMPLATES).map((name) => [name, words(name)])}
          />
        )}
      </div>
      <Loaded query={useKindSchemas()}>
        {(schemas) =>
          from ? (
            <FromRun key={from} id={from} schemas={schemas} />
          ) : (
            <Loaded query={datasets}>
              {(files) => (
                <Editor
                  key={kind}
                  schemas={schemas}
                  start={{
                    kind,
                    ...TEMPLATES[kind]((wanted) => files.find((file) => file.kind === wanted)?.id),
                    ...settingsIn(start),
                  }}
                />
              )}
            </Loaded>
          )
        }
      </Loaded>
    </Page>
  );
}
