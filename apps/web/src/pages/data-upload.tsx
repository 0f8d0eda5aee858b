import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { api, bytesOf, dataOf, upload, type UploadQuery } from '../api/client.js';
import { DATASET_KINDS } from '../form/dataset-kinds.js';
import { lastQuarterEnd } from '../form/templates.js';
import { Action, Loaded } from '../ui/states.js';
import { ProductRows, productsQuery, type ProductRow } from './data-products.js';
import { Reading } from './data-reading.js';

const CHOICES = [
  ['kind', 'Read as', Object.entries(DATASET_KINDS)],
  [
    'dateOrder',
    'Dates',
    [
      ['', 'As the file shows'],
      ['day-first', 'Day first'],
      ['month-first', 'Month first'],
    ],
  ],
  [
    'decimalMark',
    'Decimals',
    [
      ['', 'As the file shows'],
      ['point', 'Point'],
      ['comma', 'Comma'],
    ],
  ],
] as const;

/** Nothing is stored until the file reads without a fault and the user keeps it. */
export function Upload({ file, onCancel }: { file: File; onCancel: () => void }) {
  const [, navigate] = useLocation();
  const [options, setOptions] = useState<Partial<Record<string, string>>>({
    kind: /\.xml$/i.test(file.name) ? 'mortality' : /\.ya?ml$/i.test(file.name) ? 'product' : 'portfolio',
    valuationDate: lastQuarterEnd(),
  });
  const [columns, setColumns] = useState<Record<string, string>>({});
  const [products, setProducts] = useState<ProductRow[]>([]);
  const isBook = options.kind === 'portfolio';
  const given = {
    ...options,
    name: file.name,
    valuationDate: isBook && options.valuationDate,
    columns: Object.keys(columns).length > 0 && JSON.stringify(columns),
    products: isBook && productsQuery(products),
  };
  const query = Object.fromEntries(Object.entries(given).filter(([, value]) => value)) as UploadQuery;
  const inspection = useQuery({
    queryKey: ['result', 'inspect', file.lastModified, file.size, query],
    queryFn: ({ signal }) => dataOf(api.POST('/v1/inspect', { params: { query }, signal, ...bytesOf(file) })),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
  });
  const map = (header: string, field: string): void =>
    setColumns({
      ...Object.fromEntries(Object.entries(columns).filter(([, other]) => other !== header)),
      ...(field && { [field]: header }),
    });
  const set = (key: string, value: string): void => {
    setOptions({ ...options, [key]: value });
    if (key === 'kind') setColumns({});
  };
  return (
    <>
      <div className="filters">
        <h2>{file.name}</h2>
        {CHOICES.map(([key, label, choices]) => (
          <label key={key} className="filter">
            <span>{label}</span>
            <select value={options[key] ?? ''} onChange={({ target }) => set(key, target.value)}>
              {choices.map(([value, name]) => (
                <option key={value} value={value}>
                  {name}
                </option>
              ))}
            </select>
          </label>
        ))}
        {isBook && (
          <label className="filter">
            <span>Valuation date</span>
            <input
              type="date"
              value={options.valuationDate}
              onChange={({ target }) => set('valuationDate', target.value)}
            />
          </label>
        )}
        {inspection.isFetching && <span role="status">Reading…</span>}
        {inspection.data?.ok && !inspection.isFetching && (
          <Action
            primary
            run={async () =>
              navigate(
                `/data/${(await upload(file, query)).id}${query.products ? `?${new URLSearchParams({ products: query.products })}` : ''}`,
              )
            }
          >
            Keep this file
          </Action>
        )}
        <button onClick={onCancel}>Discard</button>
      </div>
      {isBook && (
        <ProductRows
          rows={products}
          headers={inspection.data?.columns.map(({ header }) => header) ?? []}
          onChange={setProducts}
        />
      )}
      <Loaded query={inspection}>{(reading) => <Reading reading={reading} onMap={map} />}</Loaded>
    </>
  );
}
