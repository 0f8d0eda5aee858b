import { useContext, useId, useState, type ReactNode } from 'react';
import { words } from '../ui/format.js';
import type { FieldProps as Props } from './choice.js';
import { Faults } from './context.js';
import { Input, isLeaf } from './inputs.js';
import { withValue, without } from './paths.js';
import { blankOf, isRecord, tagOf, variantFor, variantsOf, type Schema } from './schema.js';
import { AddNamed, tableFor, type CellProps } from './tables.js';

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

const LONG_ENTRY = 100;

/** A long product, path or table of mortality would push all below it out of sight. */
const startsFolded = ({ path, value }: Props): boolean =>
  (typeof path.at(-1) === 'number' || path[0] === 'assumptions') &&
  path.length > 1 &&
  JSON.stringify(value ?? null).length > LONG_ENTRY;

const summaryOf = (value: unknown): string =>
  isRecord(value) && typeof value.name === 'string'
    ? value.name
    : Object.keys(value ?? {})
        .map(words)
        .join(', ');

/** In a table, whose heading stands for its label. */
const Cell = (props: CellProps) => <Field {...props} inTable />;

export function Field({
  onRemove,
  inTable,
  ...props
}: CellProps & { onRemove?: () => void; inTable?: boolean }) {
  const { label } = props;
  const id = useId();
  const [picked, setPicked] = useState<number>();
  const [faults, place] = [useContext(Faults), props.path.join('.')];
  const fault = faults.get(place);
  const [folded, setFolded] = useState(() => startsFolded(props));
  const isHidden = folded && ![...faults.keys()].some((other) => other.startsWith(`${place}.`));
  const variants = variantsOf(props.schema);
  const chosen = variantFor(variants, props.value, picked);
  const schema = variants[chosen];
  const pick = (variant: number): void => {
    setPicked(variant);
    props.onChange(blankOf(variants[variant]));
  };
  const Table = tableFor({ ...props, schema });
  const leaf = !Table && isLeaf(schema);
  const note = inTable || schema.format === 'dataset' ? '' : (props.schema.description ?? schema.description);
  // An empty cell offers only a plain value, so that a table stays narrow.
  if (inTable && !leaf && props.value === undefined)
    return (
      <button type="button" className="quiet" aria-label={`Add ${label}`} onClick={() => pick(chosen)}>
        +
      </button>
    );
  return (
    <div
      className={leaf ? 'field' : 'field group'}
      role={leaf ? undefined : 'group'}
      aria-label={leaf ? undefined : label}
    >
      <div className="line">
        <label htmlFor={leaf ? id : undefined} className={inTable ? 'unseen' : undefined}>
          {label}
        </label>
        {variants.length > 1 && (!inTable || chosen > 0) && (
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
        {isHidden && !leaf && (
          <button type="button" className="quiet" onClick={() => setFolded(false)}>
            Show {summaryOf(props.value)}
          </button>
        )}
        {onRemove && (
          <button type="button" className="quiet" aria-label={`Remove ${label}`} onClick={onRemove}>
            ×
          </button>
        )}
        <span id={`${id}-note`} className={fault ? 'fault' : 'note'}>
          {fault ?? note}
        </span>
      </div>
      {!leaf && !isHidden && (
        <div className="children">
          {Table ? <Table {...props} schema={schema} Cell={Cell} /> : <Fields {...props} schema={schema} />}
        </div>
      )}
    </div>
  );
}

export function Fields(props: Props): ReactNode {
  if (props.schema.type === 'array') return <ListFields {...props} />;
  return props.schema.properties ? <ObjectFields {...props} /> : <NamedFields {...props} />;
}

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
            onChange={(next) => onChange(withValue(record, [key], next))}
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
  const record = isRecord(value) ? value : {};
  const entry = isRecord(schema.additionalProperties) ? (schema.additionalProperties as Schema) : {};
  const add = (name: string): void => onChange({ ...record, [name]: record[name] ?? blankOf(entry) });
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
      <AddNamed to={String(path.at(-1))} add={add} />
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
