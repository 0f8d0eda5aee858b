import { useEffect, type ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import type { Run } from '../api/client.js';
import { percent, short } from './format.js';

export function Page({
  title,
  actions,
  children,
}: {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}) {
  useEffect(() => void (document.title = `${title} – Highwater`), [title]);
  return (
    <>
      <div className="heading">
        <h1>{title}</h1>
        <div className="actions">{actions}</div>
      </div>
      {children}
    </>
  );
}

export interface PanelProps {
  title: string;
  /** Units, or how to read it. */
  note?: string;
  wide?: boolean;
  actions?: ReactNode;
}

export const Panel = ({ title, note, wide, actions, children }: PanelProps & { children: ReactNode }) => (
  <section className={wide ? 'panel wide' : 'panel'} aria-label={title}>
    <header>
      <h2>{title}</h2>
      <span className="note">{note}</span>
      <div className="actions">{actions}</div>
    </header>
    {children}
  </section>
);

export const Panels = ({ children }: { children: ReactNode }) => <div className="panels">{children}</div>;

export const Stats = ({
  items,
}: {
  items: readonly (readonly [label: string, value: string, note?: string])[];
}) => (
  <dl className="stats">
    {items.map(([label, value, note]) => (
      <div key={label}>
        <dt>{label}</dt>
        <dd>{value}</dd>
        <dd className="note">{note}</dd>
      </div>
    ))}
  </dl>
);

export const Tabs = ({
  base,
  tabs,
  current,
}: {
  base: string;
  tabs: readonly (readonly [path: string, label: string, ...unknown[]])[];
  current: string;
}) => (
  <nav className="tabs" aria-label="Sections">
    {tabs.map(([path, label]) => (
      <Link key={path} href={`${base}/${path}`} aria-current={path === current ? 'page' : undefined}>
        {label}
      </Link>
    ))}
  </nav>
);

/** Tabs within a page, each with its number of faults. */
export const Switcher = ({
  label,
  options,
  current,
  onChange,
}: {
  label: string;
  options: readonly (readonly [title: string, faults: number])[];
  current: string;
  onChange: (title: string) => void;
}) => (
  <nav className="tabs" aria-label={label}>
    {options.map(([title, faults]) => (
      <button
        key={title}
        type="button"
        aria-current={title === current || undefined}
        onClick={() => onChange(title)}
      >
        {title} {faults > 0 && <span className="tag bad">{faults}</span>}
      </button>
    ))}
  </nav>
);

export const RunLink = ({ id }: { id: string }) => (
  <Link className="id" href={`/runs/${id}`}>
    {short(id)}
  </Link>
);

export const Tags = ({ run }: { run: Run }) => (
  <span className="tags">
    {run.tags.map((tag) => (
      <Link key={tag} className="tag" href={`/runs?${new URLSearchParams({ tag })}`}>
        {tag}
      </Link>
    ))}
  </span>
);

export const Verdict = ({ good, children }: { good: boolean; children: ReactNode }) => (
  <span className={good ? 'tag good' : 'tag bad'}>{children}</span>
);

export function Status({ run: { status, progress, approval } }: { run: Run }) {
  if (approval)
    return (
      <span className={approval.supersededBy ? 'tag' : 'tag good'}>
        {approval.supersededBy ? 'superseded' : 'approved'}
      </span>
    );
  return (
    <span className={status === 'failed' ? 'tag bad' : 'tag'}>
      {status === 'running' ? `running ${percent(progress.fraction, 0)}` : status}
    </span>
  );
}

/** State that lives in the address, so that a view can be shared. Any change but paging returns to the first page. */
export function useAddress(): [
  Partial<Record<string, string>>,
  (changes: Record<string, string | null>) => void,
] {
  const [parameters, setParameters] = useSearchParams();
  const current = Object.fromEntries(parameters);
  const change = (changes: Record<string, string | null>): void => {
    const next = Object.entries<string | null>({ ...current, cursor: null, ...changes }).filter(
      (entry): entry is [string, string] => Boolean(entry[1]),
    );
    setParameters(new URLSearchParams(next), { replace: !('cursor' in changes) });
  };
  return [current, change];
}

/** A text box or a list whose value is a parameter of the address. */
export function Filter({
  name,
  label,
  type = 'search',
  placeholder,
  options,
}: {
  name: string;
  label: string;
  type?: string;
  placeholder?: string;
  options?: readonly (readonly [string, string])[];
}) {
  const [address, change] = useAddress();
  const shared = {
    value: address[name] ?? '',
    onChange: ({ target }: { target: { value: string } }) => change({ [name]: target.value }),
  };
  return (
    <label className="filter">
      <span>{label}</span>
      {options ? (
        <select {...shared}>
          {options.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      ) : (
        <input type={type} placeholder={placeholder} {...shared} />
      )}
    </label>
  );
}

export function Pager({ next }: { next: string | null }) {
  const [{ cursor }, change] = useAddress();
  if (!cursor && !next) return null;
  return (
    <>
      <button disabled={!cursor} onClick={() => change({ cursor: null })}>
        First page
      </button>
      <button disabled={!next} onClick={() => change({ cursor: next })}>
        Next page
      </button>
    </>
  );
}
