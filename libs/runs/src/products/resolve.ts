import { InputError, suggestion } from '#errors';
import {
  bookColumnsOf,
  productOf,
  STANDARD,
  type BookProduct,
  type Product,
  type TableEntries,
  type TableHeaders,
  checkTableOrder,
} from '#product';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, InputReference, Reading } from '../common/inputs.js';
import { mapValues } from '../common/records.js';
import type { ProductsSpec } from '../schemas/products-spec.js';
import { reference } from '../schemas/references.js';
import { isStandard, type ProductBasis } from './basis.js';

type Entry = ProductsSpec[number];
type Catalogue = Pick<InputCatalogue, 'reading'>;

const ONLY_STANDARD: ProductsSpec = [{ name: STANDARD }];

const productReference = (entry: Entry, i: number): InputReference =>
  'name' in entry
    ? { kind: 'product', path: ['products', i, 'name'], name: entry.name, shipped: true }
    : (reference('product', ['products', i], entry) as InputReference);

const tableReferences = (entry: Entry, i: number): [string, InputReference][] =>
  Object.entries('name' in entry ? {} : (entry.tables ?? {})).map(([table, file]) => [
    table,
    reference('table', ['products', i, 'tables', table], file) as InputReference,
  ]);

export const productInputs = (products = ONLY_STANDARD): InputReference[] =>
  products.flatMap((entry, i) => [
    productReference(entry, i),
    ...tableReferences(entry, i).map(([, input]) => input),
  ]);

export function requireParameters(
  product: Product,
  parameters: object,
  path: string,
  { faults }: Findings,
): void {
  for (const name of Object.keys(parameters))
    if (!product.parameters.has(name))
      faults.add({
        path,
        cause: `the product ${product.name} has no parameter "${name}"${suggestion(name, [...product.parameters.keys()])}`,
      });
}

async function resolveEntry(
  entry: Entry,
  i: number,
  catalogue: Catalogue,
  findings: Findings,
): Promise<ProductBasis | undefined> {
  const { fileName: file, content } = (await catalogue.reading(productReference(entry, i))) as Reading<{
    text: string;
    tableFiles: Record<string, string>;
  }>;
  const wanted = Object.keys(content.tableFiles);
  const tables = new Map<string, TableEntries>();
  for (const [table, input] of tableReferences(entry, i)) {
    const read = (await catalogue.reading(input)) as Reading<TableHeaders & { entries: TableEntries }>;
    findings.check(() => checkTableOrder(content.text, table, read.fileName, read.content));
    tables.set(table, read.content.entries);
  }

  return findings.check(() => {
    const path = `products[${i}].tables`;
    const stranger = [...tables.keys()].find((table) => !wanted.includes(table));
    if (stranger !== undefined)
      throw new InputError({
        path,
        cause: `${file} keeps no table "${stranger}" in a file${suggestion(stranger, wanted)}`,
      });
    const absent = wanted.find((table) => !tables.has(table));
    if (absent !== undefined)
      throw new InputError({
        path,
        cause: `needs "${absent}": the dataset of ${content.tableFiles[absent]}, which ${file} names`,
      });
    const source = {
      file,
      text: content.text,
      ...(tables.size > 0 && { tables: Object.fromEntries(tables) }),
    };
    const product = productOf(source);
    const { parameters } = entry;
    requireParameters(product, parameters ?? {}, `products[${i}].parameters`, findings);
    return { name: product.name, source, shipped: 'name' in entry, ...(parameters && { parameters }) };
  });
}

export interface ResolvedProducts {
  readonly products: ProductBasis[];
  /** For the in-force file's reader; none where every row takes the shipped standard. */
  readonly forReader?: BookProduct[];
}

/** Throws if `findings` then holds a fault, since a book cannot be read without its products. */
export async function resolveProducts(
  entries: ProductsSpec | undefined = ONLY_STANDARD,
  catalogue: Catalogue,
  findings: Findings,
): Promise<ResolvedProducts> {
  const products: ProductBasis[] = [];
  for (const [i, entry] of entries.entries()) {
    const product = await resolveEntry(entry, i, catalogue, findings);
    if (product) products.push(product);
  }
  findings.faults.throwIfAny();
  if (products.length === 1 && isStandard(products[0]) && !entries[0].where) return { products };
  const forReader = products.map(({ name, source }, i): BookProduct => {
    const { where } = entries[i];
    return {
      name,
      ...(where && { where: mapValues(where, (values) => [values].flat().map(String)) }),
      ...(!isStandard(products[i]) && { columns: bookColumnsOf(productOf(source)) }),
    };
  });
  // As the store would give it back, so that its hash is that of what is stored.
  return { products, forReader: JSON.parse(JSON.stringify(forReader)) as BookProduct[] };
}
