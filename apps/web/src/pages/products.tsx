import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, dataOf } from '../api/client.js';
import { useMay, useProductText } from '../api/queries.js';
import { Code } from '../editor/code.js';
import { instant, short } from '../ui/format.js';
import { Page, Panel, RunLink } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { ProductEditor } from './product-editor.js';

const BLANK = `product: my-product
parameters:
  fee: 0.01
month: |
  grow
  charge management_fee = account * fee / 12
  spend administration = expense
  exit deaths at mortality paying account
  if last_month:
    exit maturities at 1 paying account
  else:
    exit surrenders at lapse paying account
`;

const useLibrary = () => useQuery({ queryKey: ['products'], queryFn: () => dataOf(api.GET('/v1/products')) });

export function ProductsPage() {
  const [library, mayWrite] = [useLibrary(), useMay('run')];
  return (
    <Page
      title="Products"
      actions={
        mayWrite && (
          <Link className="button" href="/products/new">
            Write a new product
          </Link>
        )
      }
    >
      <Loaded query={library}>
        {({ items }) => (
          <Table
            whole
            title="Stored and shipped products"
            note="Editing one makes a new version, and leaves this one as it is"
            rows={items}
            columns={({ text }) => [
              text(
                'Product',
                (row) => row.name,
                (row) => <Link href={`/products/${row.id}`}>{row.name ?? row.fileName}</Link>,
              ),
              text('File', (row) => row.fileName),
              text('Version', (row) => (row.shipped ? 'Shipped' : short(row.id))),
              text(
                'Last run',
                (row) => row.lastRun?.runId,
                ({ lastRun }) =>
                  lastRun && (
                    <>
                      <RunLink id={lastRun.runId} /> {instant(lastRun.submittedAt)}
                    </>
                  ),
              ),
            ]}
          />
        )}
      </Loaded>
    </Page>
  );
}

export function ProductPage({ id }: { id: string }) {
  const isNew = id === 'new';
  const [library, stored, mayWrite] = [useLibrary(), useProductText(isNew ? undefined : id), useMay('run')];
  const entry = library.data?.items.find((each) => each.id === id);
  const show = (text: string) =>
    mayWrite ? (
      <Loaded query={library}>{(all) => <ProductEditor start={text} from={entry} library={all} />}</Loaded>
    ) : (
      <Panel title="Formulas" note="Your role cannot check or keep a product">
        <Code label="The product’s file" text={text} />
      </Panel>
    );
  return (
    <Page title={isNew ? 'New product' : (entry?.name ?? 'Product')}>
      {isNew ? show(BLANK) : <Loaded query={stored}>{show}</Loaded>}
    </Page>
  );
}
