import { dirname, isAbsolute, join } from 'node:path';
import { checkTableOrder, type ProductSource, type TableEntries } from '#product';
import { fileSource } from '../source.js';
import { readProductTable } from './read-product-table.js';
import { readProductText } from './read-product.js';

/** A table's file is named from its product's folder. */
export const besideProduct = (productFile: string, name: string): string =>
  isAbsolute(name) ? name : join(dirname(productFile), name);

/** A product on disk, with the tables that it names. */
export async function readProductFiles(
  path: string,
  file = path,
): Promise<{ source: ProductSource; warnings: string[] }> {
  const { content, warnings } = await readProductText(fileSource(path, file));
  const tables: [string, TableEntries][] = [];
  for (const [table, name] of Object.entries(content.tableFiles)) {
    const read = await readProductTable(fileSource(besideProduct(path, name), name));
    checkTableOrder(content.text, table, name, read.content);
    tables.push([table, read.content.entries]);
    warnings.push(...read.warnings);
  }
  return { source: { file, text: content.text, tables: Object.fromEntries(tables) }, warnings };
}
