import { InputError, suggestion } from '#errors';
import { bookColumnsOf, boundsFault, productOf, STANDARD, type BookProduct, type Product } from '#product';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, InputReference, Reading } from '../common/inputs.js';
import { mapValues } from '../common/records.js';
import { listOf } from '../common/wording.js';
import type { ProductsSpec } from '../schemas/products-spec.js';
import { reference } from '../schemas/references.js';
import { isStandard, type ProductBasis } from './basis.js';
import { readTables, tableInputs, tablesFor } from './tables.js';

type Entry = ProductsSpec[number];
type Catalogue = Pick<InputCatalogue, 'reading'>;

const ONLY_STANDARD: ProductsSpec = [{ name: STANDARD }];

const productReference = (entry: Entry, i: number): InputReference =>
  'name' in entry
    ? { kind: 'product', path: ['products', i, 'name'], name: entry.name, shipped: true }
    : (reference('product', ['products', i], entry) as InputReference);

export const productInputs = (products = ONLY_STANDARD): InputReference[] =>
  products.flatMap((entry, i) => [productReference(entry, i), ...tableInputs(entry, i)]);

export function requireParameters(
  product: Product,
  parameters: Readonly<Record<string, number>>,
  path: string,
  { faults }: Findings,
): void {
  for (const [name, value] of Object.entries(parameters)) {
    const own = product.parameters.get(name);
    const fault = own && boundsFault([value], own);
    if (fault) faults.add({ path: `${path}.${name}`, cause: fault });
    if (own) continue;
    const cause = `the product ${product.name} has no parameter "${name}"${suggestion(name, [...product.parameters.keys()])}`;
    faults.add({ path, cause });
  }
}

/** A warning, if any figure that the product marks as an example is not among those `replaced`. */
export function madeUpFigures(
  { name, parameters, tables }: Product,
  replaced: readonly string[],
  user: string,
): string[] {
  const kept = [...parameters, ...tables].flatMap(([figure, { example }]) =>
    example && !replaced.includes(figure) ? figure : [],
  );
  return kept.length > 0
    ? [`${user} keeps made-up figures of ${name}; give your own for ${listOf(kept, 'and')}.`]
    : [];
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
  const given = await readTables(entry, i, catalogue);

  return findings.check(() => {
    const source = {
      file,
      text: content.text,
      ...tablesFor(given, content.tableFiles, i, { file, text: content.text }),
    };
    const product = productOf(source);
    const { parameters, boundary } = entry;
    const both = given.find(({ name }) => parameters && Object.hasOwn(parameters, name));
    if (both)
      throw new InputError({
        path: `products[${i}]`,
        cause: `${both.name} is in parameters and in tables; keep one`,
      });
    requireParameters(product, parameters ?? {}, `products[${i}].parameters`, findings);
    if (boundary?.leavesOut === 'premiums' && !product.builtIns.has('beyond_boundary')) {
      throw new InputError({
        path: `products[${i}].boundary`,
        cause: `no formula of the product ${product.name} reads beyond_boundary, so it cannot say what stops with its premiums`,
      });
    }
    const replaced = [...given.map(({ name }) => name), ...Object.keys(parameters ?? {})];
    findings.warnings.push(...madeUpFigures(product, replaced, `products[${i}]`));
    return {
      name: product.name,
      source,
      shipped: 'name' in entry && given.length === 0,
      ...(parameters && { parameters }),
      ...(boundary && { boundary }),
    };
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
