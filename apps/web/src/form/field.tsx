import { createContext, useContext, useId, useState, type ReactNode } from 'react';
import { words } from '../ui/format.js';
import { Input, isLeaf } from './inputs.js';
import { blankOf, isRecord, tagOf, variantFor, variantsOf, type Path, type Schema } from './schema.js';

/** Causes by path, each already moved to the nearest field that is on the form. */
export const Faults = createContext<ReadonlyMap<string, string>>(new Map());

interface Props {
  schema: Schema;
  path: Path;
  value: unknown;
  onChange: (value: unknown) => void;
}

function variantName(variant: Schema): string {
  const tag = tagOf(variant);
  if (tag) return String(tag[1]);
  if (typeof variant.const === 'string') return variant.const;
  if (variant.format === 'dataset') return 'File';
  if (variant.properties)
    return (
      (variant.required ?? Object.keys(variant.properties).slice(0, 2)).map(words).join(', ') +
      (variant.required?.includes('file') ? ', with options' : '')
    );
  return (
    { object: 'By name', array: 'List', boolean: 'On or off', string: 'Text' }[variant.type ?? ''] ?? 'Number'
  );
}

function Field({ label, onRemove, ...props }: Props & { label: string; onRemove?: () => void }) {
  const id = useId();
  const [picked, setPicked] = useState<number>();
  const fault = useContext(Faults).get(props.path.join('.'));
  const variants = variantsOf(props.schema);
  const chosen = variantFor(variants, props.value, picked);
  const schema = variants[chosen];
  const pick = (variant: number): void => {
    setPicked(variant);
    props.onChange(blankOf(variants[variant]));
  };
  const leaf = isLeaf(schema);
  return (
    <div
      className={leaf ? 'field' : 'field group'}
      role={leaf ? undefined : 'group'}
      aria-label={leaf ? undefined : label}
    >
      <div className="line">
        <label htmlFor={leaf ? id : undefined}>{label}</label>
        {variants.length > 1 && (
          <select
            aria-label={`Form of ${label}`}
            value={chosen}
            onChange={({ target }) => pick(Number(target.value))}
          >
            {variants.map((variant, i) => (
              <option key={i} value={i}>
                {variantName(variant)}
              </option>
            ))}
          </select>
        )}
        {leaf && (
          <Input
            key={chosen}
            {...props}
            schema={schema}
            aria={{ id, 'aria-invalid': fault !== undefined, 'aria-describedby': `${id}-note` }}
          />
        )}
        {onRemove && (
          <button type="button" className="quiet" aria-label={`Remove ${label}`} onClick={onRemove}>
            ×
          </button>
        )}
        <span id={`${id}-note`} className={fault ? 'fault' : 'note'}>
          {fault ?? (schema.format === 'dataset' ? '' : (props.schema.description ?? schema.description))}
        </span>
      </div>
      {!leaf && (
        <div className="children">
          <Fields {...props} schema={schema} />
        </div>
      )}
    </div>
  );
}

export function Fields(props: Props): ReactNode {
  if (props.schema.type === 'array') return <ListFields {...props} />;
  return props.schema.properties ? <ObjectFields {...props} /> : <NamedFields {...props} />;
}

const without = (record: Record<string, unknown>, key: string) =>
  Object.fromEntries(Object.entries(record).filter(([other]) => other !== key));

function ObjectFields({ schema: { properties = {}, required = [] }, path, value, onChange }: Props) {
  const record = isRecord(value) ? value : {};
  const keys = Object.keys(properties).filter(
    (key) => properties[key].const === undefined || !required.includes(key),
  );
  const absent = keys.filter((key) => !(key in record) && !required.includes(key));
  return (
    <>
      {keys
        .filter((key) => !absent.includes(key))
        .map((key) => (
          <Field
            key={key}
            label={words(key)}
            schema={properties[key]}
            path={[...path, key]}
            value={record[key]}
            onChange={(next) => onChange({ ...record, [key]: next })}
            onRemove={required.includes(key) ? undefined : () => onChange(without(record, key))}
          />
        ))}
      {absent.length > 0 && (
        <div className="additions">
          {absent.map((key) => (
            <button
              key={key}
              type="button"
              className="quiet"
              title={properties[key].description}
              onClick={() => onChange({ ...record, [key]: blankOf(properties[key]) })}
            >
              + {words(key)}
            </button>
          ))}
        </div>
      )}
    </>
  );
}

function NamedFields({ schema, path, value, onChange }: Props) {
  const [name, setName] = useState('');
  const record = isRecord(value) ? value : {};
  const entry = isRecord(schema.additionalProperties) ? (schema.additionalProperties as Schema) : {};
  const add = (): void => {
    if (name && !Object.hasOwn(record, name)) onChange({ ...record, [name]: blankOf(entry) });
    setName('');
  };
  return (
    <>
      {Object.keys(record).map((key) => (
        <Field
          key={key}
          label={key}
          schema={entry}
          path={[...path, key]}
          value={record[key]}
          onChange={(next) => onChange({ ...record, [key]: next })}
          onRemove={() => onChange(without(record, key))}
        />
      ))}
      <div className="additions">
        <input
          size={14}
          aria-label={`New name in ${path.at(-1)}`}
          placeholder="Name"
          value={name}
          onChange={({ target }) => setName(target.value)}
          onKeyDown={({ key }) => key === 'Enter' && add()}
        />
        <button type="button" className="quiet" disabled={!name} onClick={add}>
          + Add
        </button>
      </div>
    </>
  );
}

function ListFields({ schema: { items = {} }, path, value, onChange }: Props) {
  const list: unknown[] = Array.isArray(value) ? value : [];
  return (
    <>
      {list.map((item, i) => (
        <Field
          key={`${i} of ${list.length}`}
          label={`No. ${i + 1}`}
          schema={items}
          path={[...path, i]}
          value={item}
          onChange={(next) => onChange(list.with(i, next))}
          onRemove={() => onChange(list.toSpliced(i, 1))}
        />
      ))}
      <div className="additions">
        <button
          type="button"
          className="quiet"
          aria-label={`Add to ${path.at(-1)}`}
          onClick={() => onChange([...list, blankOf(items)])}
        >
          + Add
        </button>
      </div>
    </>
  );
}
