// The tables that a specification gives a product.
import { InputError, nameKey } from '#errors';
import {
  BUILT_IN_KEYS,
  checkTableOrder,
  type TableHeaders,
  entriesOf,
  tableNamesOf,
  type ProductSource,
  type TableEntries,
  type TableKeys,
} from '#product';
import type { InputCatalogue, InputReference, Reading } from '../common/inputs.js';
import type { ProductsSpec } from '../schemas/products-spec.js';
import { readingAt, reference } from '../schemas/references.js';

type Entry = ProductsSpec[number];

export const tableInputs = ({ tables = {} }: Entry, i: number): InputReference[] =>
  Object.entries(tables).flatMap(
    ([name, table]) => reference('table', ['products', i, 'tables', name], table) ?? [],
  );

type FileContent = TableHeaders & { readonly entries: TableEntries };

interface GivenTable extends Partial<TableKeys> {
  readonly name: string;
  readonly values?: object;
  readonly read?: Reading<FileContent>;
}

export async function readTables(
  { tables = {} }: Entry,
  i: number,
  catalogue: Pick<InputCatalogue, 'reading'>,
): Promise<GivenTable[]> {
  const given: GivenTable[] = [];
  for (const [name, table] of Object.entries(tables)) {
    const read = await readingAt<FileContent>(catalogue, 'table', ['products', i, 'tables', name], table);
    given.push({ ...(typeof table === 'object' && table), name, read });
  }
  return given;
}

const isBuiltIn = (header: string): boolean => BUILT_IN_KEYS.some((key) => nameKey(key) === nameKey(header));

/** `files` are those that the product itself names, by table. */
export function tablesFor(
  given: readonly GivenTable[],
  files: Readonly<Record<string, string>>,
  i: number,
  source: ProductSource,
): Pick<ProductSource, 'tables' | 'tableKeys'> {
  const path = `products[${i}].tables`;
  const absent = Object.keys(files).find((table) => !given.some(({ name }) => name === table));
  if (absent !== undefined)
    throw new InputError({
      path,
      cause: `needs "${absent}": the dataset of ${files[absent]}, which ${source.file} names`,
    });
  if (given.length === 0) return {};

  const own = tableNamesOf(source);
  const [tables, tableKeys]: [[string, TableEntries][], [string, TableKeys][]] = [[], []];
  for (const { name, values, read, by: stated, interpolate } of given) {
    const content = read?.content;
    const refuse = (cause: string): never => {
      throw new InputError({ path: `${path}.${name}`, cause });
    };
    // A file that replaces a figure is looked up by what its header says, and not by position.
    const byHeader = !own.includes(name) || (!Object.hasOwn(files, name) && content?.keys.every(isBuiltIn));
    const by = stated ?? (byHeader ? content?.keys : undefined);
    if (by) tableKeys.push([name, { by, ...(interpolate !== undefined && { interpolate }) }]);
    else if (interpolate !== undefined) refuse('interpolate needs by, which names the keys');
    if (read && !by) checkTableOrder(source.text, name, read.fileName, read.content);
    try {
      tables.push([name, content?.entries ?? entriesOf(values)]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refuse(error.message);
    }
  }
  return {
    tables: Object.fromEntries(tables),
    ...(tableKeys.length > 0 && { tableKeys: Object.fromEntries(tableKeys) }),
  };
}
