// One policy's months, under the product that is being written.
import { useState } from 'react';
import type { Schemas } from '../api/client.js';
import { cents, significant } from '../ui/format.js';
import { Problem } from '../ui/states.js';
import { Table } from '../ui/table.js';

type Checked = NonNullable<Schemas['DraftCheck']['product']>;
type Case = Checked['shown']['case'];
/** A test, by its place, or the user's own case. */
export type Shown = number | Case;

const COMMON = ['sex', 'age', 'term_months', 'duration_months', 'account_value'];
const RATES = ['interest', 'returns', 'mortality', 'lapse', 'expense'] as const;

/** Several numbers are a list, as a column of months or a return for each year is. */
function valueOf(text: string): string | number | number[] {
  // It may be a decimal comma, so it goes as text and is refused.
  if (/\d,\d/.test(text)) return text.trim();
  const numbers = text
    .trim()
    .split(/[,\s]+/)
    .filter(Boolean)
    .map(Number);
  return !numbers.every(Number.isFinite)
    ? text.trim()
    : text.includes(',') || numbers.length > 1
      ? numbers
      : numbers[0];
}

function Entry({
  name,
  value,
  set,
}: {
  name: string;
  value?: Case['policy'][string];
  set: (text: string) => void;
}) {
  const [text, setText] = useState([value ?? []].flat().join(', '));
  return (
    <label>
      <span className="note">{name}</span>
      <input value={text} onChange={({ target }) => (setText(target.value), set(target.value))} />
    </label>
  );
}

function OwnCase({
  own,
  columns,
  onChange,
}: {
  own: Case;
  columns: string[];
  onChange: (own: Case) => void;
}) {
  const withText = <Fields extends object>(fields: Fields, name: string, text: string): Fields => ({
    ...fields,
    [name]: text.trim() ? valueOf(text) : undefined,
  });
  return (
    <div className="case">
      {[...new Set([...COMMON, ...columns, ...Object.keys(own.policy)])].map((name) => (
        <Entry
          key={name}
          name={name}
          value={own.policy[name]}
          set={(text) => onChange({ ...own, policy: withText(own.policy, name, text) })}
        />
      ))}
      {RATES.map((name) => (
        <Entry key={name} name={name} value={own[name]} set={(text) => onChange(withText(own, name, text))} />
      ))}
    </div>
  );
}

interface Props {
  product: Checked;
  show: Shown;
  onShow: (show: Shown) => void;
  isCurrent: boolean;
}

export function Months({ product: { tests, columns, shown }, show, onShow, isCurrent }: Props) {
  const { months, presentValues, failure } = shown;
  const namesOf = (key: 'flows' | 'values'): string[] => [
    ...new Set(months.flatMap((month) => Object.keys(month[key]))),
  ];
  const cases = tests.length > 0 ? tests.map(({ about }) => about) : ['An account of 10,000, for two years'];
  return (
    <div className="stack form">
      <label className="filter">
        <span>Policy</span>
        <select
          value={typeof show === 'number' ? show : 'own'}
          onChange={({ target }) => onShow(target.value === 'own' ? shown.case : Number(target.value))}
        >
          {cases.map((about, i) => (
            <option key={i} value={i}>
              {about}
            </option>
          ))}
          <option value="own">Your own, starting from this one</option>
        </select>
      </label>
      {typeof show !== 'number' && <OwnCase own={show} columns={columns} onChange={onShow} />}
      {failure ? (
        <Problem
          error={
            new Error(
              typeof show === 'number'
                ? `${failure}. To give the policy’s figures, choose “Your own” above.`
                : failure,
            )
          }
        />
      ) : (
        <Table
          title="Months"
          note={isCurrent ? 'Flows are for those in force, undiscounted' : 'Checking…'}
          footnote={`Present values: ${
            Object.entries(presentValues)
              .filter(([, value]) => value !== 0)
              .map(([name, value]) => `${name} ${cents(value)}`)
              .join('; ') || 'all nil'
          }.`}
          rows={months}
          columns={({ figure }) => [
            figure('Month', (row) => row.month, String),
            figure('In force', (row) => row.inForce, significant),
            figure('Account', (row) => row.accountValue, cents),
            ...namesOf('flows').map((name) => figure(name, (row) => row.flows[name], cents)),
            ...namesOf('values').map((name) => figure(name, (row) => row.values[name], significant)),
          ]}
        />
      )}
    </div>
  );
}
