// One version of a shared basis, beside the version before it.
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import { api, at, dataOf, type Schemas } from '../api/client.js';
import { useMay, useMe } from '../api/queries.js';
import { instant } from '../ui/format.js';
import { Page, useAddress } from '../ui/layout.js';
import { Action, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';

type Basis = Schemas['BasisView'];

export const basisAddress = ({ name, version }: Basis): string =>
  `/data/basis?${new URLSearchParams({ name, version: String(version) })}`;

const fetchVersion = (name: string, version?: number) =>
  dataOf(api.GET('/v1/bases/version', { params: { query: { name, version } } }));

const entries = (value: unknown, path = ''): [string, string][] =>
  typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, item]) => entries(item, path ? `${path}.${key}` : key))
    : [[path, String(value)]];

function Approval({ basis: { id, approval, addedBy } }: { basis: Basis }) {
  const [sure, setSure] = useState(false);
  const [may, me] = [useMay('approve'), useMe().data?.actor];
  if (approval)
    return (
      <div className="notice good" role="status">
        Approved by {approval.approvedBy} on {instant(approval.approvedAt)}.
      </div>
    );
  return (
    <div className="notice approve">
      <span>Not yet approved.</span>
      {may && me !== addedBy && (
        <>
          <label>
            <input type="checkbox" checked={sure} onChange={({ target }) => setSure(target.checked)} /> I
            understand that this cannot be undone
          </label>
          <Action primary disabled={!sure} run={() => api.POST('/v1/bases/{id}/approve', at(id))}>
            Approve
          </Action>
        </>
      )}
    </div>
  );
}

export function BasisPage() {
  const [{ name = '', version }] = useAddress();
  const query = useQuery({
    queryKey: ['basis', name, version],
    queryFn: async () => {
      const basis = await fetchVersion(name, version ? Number(version) : undefined);
      return { basis, earlier: basis.version > 1 ? await fetchVersion(name, basis.version - 1) : undefined };
    },
  });
  return (
    <Loaded query={query}>
      {({ basis, earlier }) => {
        const [now, before] = [basis, earlier].map((each) => new Map(each && entries(each.sections)));
        const changed = (path: string): boolean =>
          earlier !== undefined && now.get(path) !== before.get(path);
        const paths = [...new Set([...now.keys(), ...before.keys()])];
        return (
          <Page title={`${basis.name}, version ${basis.version}`}>
            <p className="facts">
              <span>
                Added {instant(basis.addedAt)} by {basis.addedBy}
              </span>
              <span>{basis.note}</span>
            </p>
            <Approval basis={basis} />
            <Table
              whole
              title="Settings"
              note={earlier && 'Those that have changed come first, in bold'}
              rows={[...paths.filter(changed), ...paths.filter((path) => !changed(path))]}
              rowClass={(path) => (changed(path) ? 'total' : undefined)}
              columns={({ text }) => [
                text('Setting', (path) => path),
                text(`Version ${basis.version}`, (path) => now.get(path)),
                ...(earlier ? [text(`Version ${earlier.version}`, (path) => before.get(path))] : []),
              ]}
            />
          </Page>
        );
      }}
    </Loaded>
  );
}

/** Nothing, where there are none. */
export function Bases() {
  const { data = [] } = useQuery({
    queryKey: ['bases'],
    queryFn: async () => (await dataOf(api.GET('/v1/bases'))).items,
  });
  return (
    data.length > 0 && (
      <Table
        title="Shared bases"
        rows={data}
        columns={({ text }) => [
          text(
            'Name',
            ({ name }) => name,
            (basis) => <Link href={basisAddress(basis)}>{basis.name}</Link>,
          ),
          text('Version', ({ version }) => version),
          text('Note', ({ note }) => note),
          text('Added', ({ addedAt, addedBy }) => `${instant(addedAt)} by ${addedBy}`),
          text('Approved by', ({ approval }) => approval?.approvedBy ?? 'Not yet approved'),
        ]}
      />
    )
  );
}
