import { useCompletedRuns, useDatasets, useRun } from '../api/queries.js';
import { RunEditor } from '../form/run-editor.js';
import { useKindSchemas } from '../form/kind-schemas.js';
import type { Schema } from '../form/schema.js';
import { TEMPLATES } from '../form/templates.js';
import { describeRun, short, words } from '../ui/format.js';
import { Filter, Page, useAddress } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { NextQuarterPage } from './next-quarter.js';

const FromRun = ({ id, schemas }: { id: string; schemas: Record<string, Schema> }) => (
  <Loaded query={useRun(id)}>{({ spec }) => <RunEditor start={spec} schemas={schemas} />}</Loaded>
);

/** Another page may hand some settings over in the address. */
export function settingsIn(text = '{}'): object {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

function AnyRunPage() {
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
                <RunEditor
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

export function NewRunPage() {
  const [{ next }] = useAddress();
  return next ? <NextQuarterPage key={next} id={next} /> : <AnyRunPage />;
}
