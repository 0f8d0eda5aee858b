import { useMutation } from '@tanstack/react-query';
import { useMemo, useRef, useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { api, at, dataOf, submit, type Fault } from '../api/client.js';
import { useSettledQuery } from '../api/settled.js';
import { describeFault } from '../ui/format.js';
import { Switcher } from '../ui/layout.js';
import { Problem } from '../ui/states.js';
import { useUnsaved } from '../ui/unsaved.js';
import { Faults, WholeSpec, placeFaults } from './context.js';
import { Cost } from './cost.js';
import { Fields } from './field.js';
import { keysOf, type Spec } from './paths.js';
import type { Schema } from './schema.js';
import { sectionOf, sectionsOf } from './sections.js';
import { SpecText, useSpec } from './spec-text.js';

/** What a page adds to the form. */
export interface Guide {
  /** They come before the form's own. */
  sections: [title: string, content: ReactNode][];
  /** What the user must agree to before the run can start. */
  toConfirm: readonly string[];
}

interface Props {
  start: Spec;
  schemas: Record<string, Schema>;
  guide?: (spec: Spec, onChange: (spec: Spec) => void) => Guide;
}

const PAUSE_MS = 700;
const NO_FAULTS: Fault[] = [];

function useStart(spec: Spec, name: string) {
  const [, navigate] = useLocation();
  // If only the name is refused, trying again must not start a second run.
  const made = useRef<{ spec: Spec; runId: string }>(null);
  return useMutation({
    async mutationFn() {
      if (made.current?.spec !== spec) made.current = { spec, runId: (await submit(spec)).runId };
      const { runId } = made.current;
      if (name.trim()) await api.POST('/v1/runs/{id}/label', { ...at(runId), body: { name } });
      return runId;
    },
    onSuccess: (runId) => navigate(`/runs/${runId}`),
  });
}

export function RunEditor({ start, schemas, guide }: Props) {
  const { spec, text, unreadable, setSpec, setText } = useSpec(start);
  const [name, setName] = useState('');
  const [chosen, setChosen] = useState<string>();
  const [confirmed, setConfirmed] = useState<readonly string[]>([]);
  const plan = useSettledQuery('plan', spec, PAUSE_MS, (body) => dataOf(api.POST('/v1/plans', { body })));
  const starting = useStart(spec, name);
  const [opening] = useState(text);
  useUnsaved(text !== opening);
  const faults = unreadable.length > 0 ? unreadable : (plan.data?.faults ?? NO_FAULTS);
  const placed = useMemo(() => placeFaults(faults, spec), [faults, spec]);

  const { sections: first = [], toConfirm = [] } = guide?.(spec, setSpec) ?? {};
  const sections = [
    ...first,
    ...sectionsOf(schemas[String(spec.kind)] ?? {}).map(([title, schema]): [string, ReactNode] => [
      title,
      <Fields
        key={title}
        schema={schema}
        path={[]}
        value={spec}
        onChange={(next) => setSpec(next as Spec)}
      />,
    ]),
  ];
  const [current = '', content] = sections.find(([title]) => title === chosen) ?? sections.at(0) ?? [];
  const faultsIn = (title: string): number =>
    faults.filter(({ path }) => path && sectionOf(keysOf(path)) === title).length;
  const isConfirmed = toConfirm.every((each) => confirmed.includes(each));
  const isRefused = unreadable.length > 0 || (plan.isCurrent && faults.length > 0);
  return (
    <div className="editor">
      <section className="panel" aria-label="Settings">
        <Switcher
          label="Parts of the form"
          options={sections.map(([title]) => [title, faultsIn(title)])}
          current={current}
          onChange={setChosen}
        />
        <WholeSpec value={spec}>
          <Faults value={placed}>
            {/* A change here would write over the text that is being mended. */}
            <fieldset className="form" disabled={unreadable.length > 0}>
              {content}
            </fieldset>
          </Faults>
        </WholeSpec>
        <p className="note footnote">Rates are yearly decimals: 0.03 is 3%.</p>
      </section>
      <div className="side">
        <section className="panel start" aria-label="Before it starts">
          <div className="line">
            <input
              aria-label="Name of the run"
              placeholder="Name of the run"
              maxLength={200}
              value={name}
              onChange={({ target }) => setName(target.value)}
            />
            <button
              className="primary"
              disabled={starting.isPending || isRefused || !isConfirmed}
              onClick={() => starting.mutate()}
            >
              {starting.isPending ? 'Starting…' : 'Start the run'}
            </button>
          </div>
          {toConfirm.length > 0 && (
            <label className="notice">
              <input
                type="checkbox"
                checked={isConfirmed}
                onChange={({ target }) => setConfirmed(target.checked ? toConfirm : [])}
              />{' '}
              These are meant to be as they were last quarter: {toConfirm.join(', ')}.
            </label>
          )}
          <Problem error={starting.error ?? plan.error} />
          <div className="verdict" role="status" tabIndex={0}>
            {!plan.isCurrent && !plan.error && <p className="note">Checking…</p>}
            {faults.length > 0 ? (
              <ul className="faults">
                {faults.map((fault, i) => (
                  <li key={i}>
                    <button onClick={() => fault.path && setChosen(sectionOf(keysOf(fault.path)))}>
                      {describeFault(fault)}
                    </button>
                  </li>
                ))}
                {Boolean(plan.data?.omittedFaults) && <li>and {plan.data?.omittedFaults} more</li>}
              </ul>
            ) : (
              plan.isCurrent && plan.data && <Cost plan={plan.data} />
            )}
          </div>
        </section>
        <SpecText text={text} onChange={setText} faults={faults} schemas={schemas} />
      </div>
    </div>
  );
}
