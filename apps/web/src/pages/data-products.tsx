// The products by which an in-force file is read, as a specification's `products` would list them.
import { useDatasets } from '../api/queries.js';
import { short } from '../ui/format.js';

export interface ProductRow {
  /** A dataset's id. */
  file: string;
  column: string;
  /** Separated by commas. */
  values: string;
}

/** Rows that meet none of them take the shipped standard. */
export function productsQuery(rows: readonly ProductRow[]): string | undefined {
  const products = rows.map(({ file, column, values }) => {
    const listed = values.split(',').flatMap((value) => value.trim() || []);
    return { file, ...(column && listed.length > 0 && { where: { [column]: listed } }) };
  });
  if (products.length === 0) return undefined;
  return JSON.stringify(
    products.every(({ where }) => where) ? [...products, { name: 'standard' }] : products,
  );
}

interface Props {
  rows: readonly ProductRow[];
  headers: readonly string[];
  onChange: (rows: ProductRow[]) => void;
}

export function ProductRows({ rows, headers, onChange }: Props) {
  const products = (useDatasets().data ?? []).filter(({ kind }) => kind === 'product');
  if (!products.some(({ uploadedBy }) => uploadedBy !== 'highwater')) return null;
  const set = (i: number, change: Partial<ProductRow>): void =>
    onChange(
      rows
        .toSpliced(i, 1, { ...(rows[i] ?? { column: '', values: '' }), ...change })
        .filter(({ file }) => file),
    );
  return [...rows, undefined].map((row, i) => (
    <div key={i} className="filters">
      <label className="filter">
        <span>{i === 0 ? 'Product' : 'Next product'}</span>
        <select value={row?.file ?? ''} onChange={({ target }) => set(i, { file: target.value })}>
          <option value="">The shipped standard</option>
          {products.map(({ id, name }) => (
            <option key={id} value={id}>
              {name} · {short(id)}
            </option>
          ))}
        </select>
      </label>
      {row && (
        <label className="filter">
          <span>For rows whose</span>
          <select value={row.column} onChange={({ target }) => set(i, { column: target.value })}>
            {['', ...headers].map((header) => (
              <option key={header} value={header}>
                {header || '(every row)'}
              </option>
            ))}
          </select>
        </label>
      )}
      {row?.column && (
        <label className="filter">
          <span>Is one of</span>
          <input
            value={row.values}
            placeholder="Separated by commas"
            onChange={({ target }) => set(i, { values: target.value })}
          />
        </label>
      )}
    </div>
  ));
}
