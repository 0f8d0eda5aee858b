// The parts of a specification that read best as tables. Their cells are the form's own fields.
import { useContext, useState, type ComponentType, type ReactNode } from 'react';
import { words } from '../ui/format.js';
import type { FieldProps } from './choice.js';
import { Faults, WholeSpec } from './context.js';
import { valueAt, withValue, without, type Spec } from './paths.js';
import { blankOf, isRecord, tagOf, variantsOf, type Schema } from './schema.js';

export type CellProps = FieldProps & { label: string; optional?: boolean };
type Props = FieldProps & { Cell: ComponentType<CellProps> };

const NUMBER: Schema = { type: 'number' };

const Grid = ({ name, heads, children }: { name: string; heads: readonly string[]; children: ReactNode }) => (
  <div className="scroll">
    <table className="entries" aria-label={name}>
      <thead>
        <tr>
          {heads.map((head, i) =>
            head ? (
              <th key={i} scope="col">
                {head}
              </th>
            ) : (
              <td key={i} />
            ),
          )}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  </div>
);

/** The row's last cell, which also holds a fault of the row as a whole. */
const Remove = ({ name, at, onClick }: { name: string; at: readonly unknown[]; onClick: () => void }) => (
  <td>
    <button type="button" className="quiet" aria-label={`Remove ${name}`} onClick={onClick}>
      ×
    </button>
    <span className="fault">{useContext(Faults).get(at.join('.'))}</span>
  </td>
);

export function AddNamed({ to, add }: { to: string; add: (name: string) => void }) {
  const [name, setName] = useState('');
  const submit = (): void => {
    if (name) add(name);
    setName('');
  };
  return (
    <div className="additions">
      <input
        size={14}
        aria-label={`New name in ${to}`}
        placeholder="Name"
        value={name}
        onChange={({ target }) => setName(target.value)}
        onKeyDown={({ key }) => key === 'Enter' && submit()}
      />
      <button type="button" className="quiet" disabled={!name} onClick={submit}>
        + Add
      </button>
    </div>
  );
}

function useIndices(): string[] {
  const market = useContext(WholeSpec).market;
  const [order, indices] = [valueAt(market, ['indexOrder']), valueAt(market, ['indices'])];
  return Array.isArray(order) ? order.map(String) : Object.keys(isRecord(indices) ? indices : {});
}

function Funds({ path, value, onChange, Cell }: Props) {
  const funds = isRecord(value) ? value : {};
  const held = Object.values(funds).flatMap((fund) => Object.keys(valueAt(fund, ['weights']) ?? {}));
  const indices = [...new Set([...useIndices(), ...held])];
  const cell = (fund: string, ...keys: string[]) => (
    <td key={keys.join()}>
      <Cell
        optional
        label={`${keys.at(-1)} of ${fund}`}
        schema={NUMBER}
        path={[...path, fund, ...keys]}
        value={valueAt(funds, [fund, ...keys])}
        onChange={(next) => onChange(withValue(funds, [fund, ...keys], next))}
      />
    </td>
  );
  const total = (fund: string): number =>
    indices.reduce((sum, index) => sum + Number(valueAt(funds, [fund, 'weights', index]) ?? 0), 0);
  const faults = useContext(Faults);
  return (
    <>
      <Grid name="Funds" heads={['Fund', ...indices, 'Sum', 'Fee', '']}>
        {Object.keys(funds).map((fund) => (
          <tr key={fund}>
            <td>{fund}</td>
            {indices.map((index) => cell(fund, 'weights', index))}
            <td>
              {Number.isFinite(total(fund)) && +total(fund).toFixed(6)}{' '}
              <span className="fault">{faults.get([...path, fund, 'weights'].join('.'))}</span>
            </td>
            {cell(fund, 'fee')}
            <Remove name={fund} at={[...path, fund]} onClick={() => onChange(without(funds, fund))} />
          </tr>
        ))}
      </Grid>
      <AddNamed to="funds" add={(name) => onChange({ ...funds, [name]: funds[name] ?? { weights: {} } })} />
    </>
  );
}

function Correlations({ path, value, onChange, Cell }: Props) {
  const indices = useIndices();
  const matrix = (entry: (i: number, j: number) => unknown): unknown[][] =>
    indices.map((_, i) => indices.map((_, j) => entry(i, j)));
  const at = (i: number, j: number): unknown => valueAt(value, [i, j]);
  const size = indices.length;
  const fits = (row: unknown): row is unknown[] => Array.isArray(row) && row.length === size;
  // Nothing says which index a row of another size was for, so none of it is kept.
  if (!fits(value) || !value.every(fits))
    return (
      <button type="button" onClick={() => onChange(matrix((i, j) => (i === j ? 1 : null)))}>
        Start a table for the {size} indices
      </button>
    );
  const set = (a: number, b: number, next: unknown): void =>
    onChange(matrix((i, j) => ((i === a && j === b) || (i === b && j === a) ? next : at(i, j))));
  return (
    <Grid name="Correlations" heads={['Index', ...indices]}>
      {indices.map((row, i) => (
        <tr key={row}>
          <td>{row}</td>
          {indices.map((column, j) => (
            <td key={column}>
              <Cell
                label={`Correlation of ${row} with ${column}`}
                schema={NUMBER}
                path={[...path, i, j]}
                value={at(i, j)}
                onChange={(next) => set(i, j, next)}
              />
            </td>
          ))}
        </tr>
      ))}
    </Grid>
  );
}

/** A row for each position or stress, and a column for each key that any of them has. */
function Rows({ schema: { items = {} }, path, value, onChange, Cell }: Props) {
  const [added, setAdded] = useState<string[]>([]);
  const [title, list]: [string, unknown[]] = [String(path[0]), Array.isArray(value) ? value : []];
  // A stress may be just the name of a preset.
  const rows = list.map((row): Spec => (isRecord(row) ? row : { preset: row }));
  const variants = variantsOf(items).filter(({ properties }) => properties);
  const types = variants.flatMap((variant) => tagOf(variant)?.[1] ?? []);
  const variantOf = (row: Spec): Schema => variants[Math.max(0, types.indexOf(row.type as never))];
  const allowed = [...new Set(rows.flatMap((row) => Object.keys(variantOf(row).properties ?? {})))];
  const used = rows.flatMap((row) => [...(variantOf(row).required ?? []), ...Object.keys(row)]);
  const columns = [...new Set(['name', 'type', 'preset', ...used, ...added])].filter((key) =>
    allowed.includes(key),
  );
  function change(i: number, key: string, next: unknown): void {
    if (key !== 'type') return onChange(list.with(i, withValue(rows[i], [key], next)));
    const variant = variantOf({ type: next });
    const kept = Object.entries(rows[i]).filter(([other]) => variant.properties?.[other]);
    onChange(list.with(i, { ...(blankOf(variant) as Spec), ...Object.fromEntries(kept), type: next }));
  }
  return (
    <>
      {rows.length > 0 && (
        <Grid name={words(title)} heads={[...columns.map(words), '']}>
          {rows.map((row, i) => {
            const { properties = {}, required = [] } = variantOf(row);
            return (
              <tr key={`${i} of ${rows.length}`}>
                {columns.map((key) => (
                  <td key={key}>
                    {key in properties && (
                      <Cell
                        label={`${words(key)} in row ${i + 1} of ${title}`}
                        optional={!required.includes(key)}
                        schema={key === 'type' ? { type: 'string', enum: types } : properties[key]}
                        path={[...path, i, key]}
                        value={row[key]}
                        onChange={(next) => change(i, key, next)}
                      />
                    )}
                  </td>
                ))}
                <Remove
                  name={`row ${i + 1} of ${title}`}
                  at={[...path, i]}
                  onClick={() => onChange(list.toSpliced(i, 1))}
                />
              </tr>
            );
          })}
        </Grid>
      )}
      <div className="additions">
        <button
          type="button"
          className="quiet"
          aria-label={`Add a row to ${title}`}
          onClick={() => onChange([...list, blankOf(variants[0])])}
        >
          + Add a row
        </button>
        <select
          aria-label={`Add a column to ${title}`}
          value=""
          onChange={({ target }) => setAdded([...added, target.value])}
        >
          <option value="">Add a column…</option>
          {allowed
            .filter((key) => !columns.includes(key))
            .map((key) => (
              <option key={key} value={key}>
                {words(key)}
              </option>
            ))}
        </select>
      </div>
    </>
  );
}

/** The table for a field, if it has one in the form that has been chosen for it. */
export function tableFor({ schema, path }: FieldProps): ComponentType<Props> | undefined {
  const place = path.join('.');
  if (place === 'market.correlation') return Correlations;
  if (place === 'market.funds' && isRecord(schema.additionalProperties)) return Funds;
  return schema.type === 'array' && ['hedges', 'assets', 'stresses', 'reverse'].includes(place)
    ? Rows
    : undefined;
}
