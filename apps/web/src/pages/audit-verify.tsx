import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { api, dataOf, type Schemas } from '../api/client.js';
import { instant, whole } from '../ui/format.js';
import { Stats } from '../ui/layout.js';
import { Download, Empty, Problem } from '../ui/states.js';
import { Table } from '../ui/table.js';

async function headIn(file: File): Promise<Schemas['ChainHead']> {
  const head = (await new Response(file).json().catch(() => null)) as Schemas['ChainHead'] | null;
  if (typeof head?.hash !== 'string') throw new Error(`${file.name} is not an exported head.`);
  return head;
}

export function Verify() {
  const [file, setFile] = useState<File>();
  const { mutate, data, error, isPending } = useMutation({
    mutationFn: async () =>
      dataOf(api.GET('/v1/audit/verify', { params: { query: file && (await headIn(file)) } })),
  });
  return (
    <>
      <div className="filters">
        <button className="primary" disabled={isPending} onClick={() => mutate()}>
          {isPending ? 'Verifying…' : 'Verify now'}
        </button>
        <label className="filter">
          <span>Against an exported head</span>
          <input type="file" accept=".json" onChange={({ target }) => setFile(target.files?.[0])} />
        </label>
        <Download path="/v1/audit/head" name="head.json">
          Export today’s head
        </Download>
      </div>
      <Problem error={error} />
      {!data && (
        <Empty>This checks the chain of entries, and hashes every stored input and result again.</Empty>
      )}
      {data && (
        <>
          <div className={data.ok ? 'notice good' : 'notice bad'} role="status">
            {data.ok ? 'The record is intact.' : 'The record has been changed.'}
          </div>
          <Stats
            items={[
              ['Entries', whole(data.checked.entries), `Head ${data.head.hash.slice(0, 16)}`],
              ['Datasets', whole(data.checked.datasets)],
              ['Runs', whole(data.checked.runs)],
            ]}
          />
          {data.gone.length > 0 && (
            <Table
              title="Erased or archived"
              rows={data.gone}
              columns={(column) => [
                column.text('What', (row) => row.kind),
                column.text('Which', (row) => row.subject),
                column.text('How', (row) => `${row.how} ${instant(row.at)} by ${row.by}`),
                column.text('Why or where', (row) => row.reason),
              ]}
            />
          )}
          {!data.ok && (
            <Table
              title="Problems"
              rows={data.problems}
              columns={(column) => [
                column.text('What', (row) => row.kind),
                column.text('Which', (row) => row.subject),
                column.text('Cause', (row) => row.cause),
              ]}
            />
          )}
        </>
      )}
    </>
  );
}
