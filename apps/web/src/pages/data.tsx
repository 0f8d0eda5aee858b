import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import { api, at, dataOf } from '../api/client.js';
import { useDatasets, useMay } from '../api/queries.js';
import { DATASET_KINDS, type DatasetKind } from '../form/dataset-kinds.js';
import { instant, whole } from '../ui/format.js';
import { Page, Panels, useAddress } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Bases } from './basis.js';
import { Reading } from './data-reading.js';
import { Upload } from './data-upload.js';
import { settingsIn } from './new-run.js';
import { RUN_COLUMNS } from './runs.js';

function Drop({ onFile }: { onFile: (file: File | undefined) => void }) {
  const [over, setOver] = useState(false);
  return (
    <label
      className={over ? 'drop over' : 'drop'}
      onDragOver={(event) => (event.preventDefault(), setOver(true))}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => (event.preventDefault(), setOver(false), onFile(event.dataTransfer.files[0]))}
    >
      Drop a CSV, XLSX or XTbML file here to see how it is read, or
      <input
        type="file"
        aria-label="Choose a file"
        onChange={({ target }) => (onFile(target.files?.[0]), (target.value = ''))}
      />
    </label>
  );
}

export function DataPage() {
  const [chosen, setChosen] = useState<{ file: File; key: number }>();
  const [datasets, mayUpload] = [useDatasets(), useMay('run')];
  return (
    <Page title="Data">
      {mayUpload && <Drop onFile={(file) => file && setChosen({ file, key: Date.now() })} />}
      {!chosen && <Bases />}
      {chosen ? (
        <Upload key={chosen.key} file={chosen.file} onCancel={() => setChosen(undefined)} />
      ) : (
        <Loaded query={datasets}>
          {(rows) => (
            <Table
              title="Datasets"
              note="Newest first. Each is named by the hash of its bytes, and never changes"
              rows={rows}
              empty="No file has been uploaded yet."
              columns={(column) => [
                column.text(
                  'File',
                  (row) => row.name,
                  (row) => <Link href={`/data/${row.id}`}>{row.name}</Link>,
                ),
                column.text('Kind', (row) => DATASET_KINDS[row.kind as DatasetKind]),
                column.figure('Bytes', (row) => row.size, whole),
                column.text('Uploaded by', (row) => row.uploadedBy),
                column.text('Uploaded', (row) => instant(row.uploadedAt)),
                column.text(
                  'SHA-256',
                  (row) => row.id,
                  (row) => <span className="id">{row.id.slice(0, 16)}</span>,
                ),
              ]}
            />
          )}
        </Loaded>
      )}
    </Page>
  );
}

export function DatasetPage({ id }: { id: string }) {
  const dataset = useQuery({
    queryKey: ['dataset', id],
    queryFn: () => dataOf(api.GET('/v1/datasets/{id}', at(id))),
  });
  const inspection = useQuery({
    queryKey: ['result', 'inspection', id],
    queryFn: () => dataOf(api.GET('/v1/datasets/{id}/inspection', at(id))),
    enabled: dataset.isSuccess,
  });
  const runs = useQuery({
    queryKey: ['runs', { id }],
    queryFn: () => dataOf(api.GET('/v1/runs', { params: { query: { dataset: id } } })),
    enabled: dataset.isSuccess,
  });
  const mayValue = useMay('run') && inspection.data?.kind === 'portfolio';
  const { valuationDate, products: readBy, ...options } = inspection.data?.options ?? {};
  // A reading keeps only the products' columns. Their files are those of the upload, or else of the last run.
  const [{ products: uploadedWith }] = useAddress();
  const { products } = {
    ...runs.data?.items[0]?.spec,
    ...settingsIn(uploadedWith && `{"products":${uploadedWith}}`),
  } as { products?: unknown };
  const start = JSON.stringify({
    portfolio: Object.keys(options).length > 0 ? { file: id, ...options } : id,
    valuationDate,
    products: readBy && products,
  });
  return (
    <Loaded query={dataset}>
      {({ name, kind, uploadedAt, uploadedBy }) => (
        <Page
          title={name}
          actions={
            mayValue && (
              <Link className="button" href={`/new?${new URLSearchParams({ start })}`}>
                Value this book
              </Link>
            )
          }
        >
          <p className="facts">
            <span className="tag">{DATASET_KINDS[kind as DatasetKind]}</span>
            <span>
              Uploaded {instant(uploadedAt)} by {uploadedBy}
            </span>
            <span className="id">{id}</span>
          </p>
          <Loaded query={inspection}>{(reading) => <Reading reading={reading} />}</Loaded>
          <Panels>
            <Loaded query={runs}>
              {({ items }) => <Table wide title="Runs that used it" rows={items} columns={RUN_COLUMNS} />}
            </Loaded>
          </Panels>
        </Page>
      )}
    </Loaded>
  );
}
