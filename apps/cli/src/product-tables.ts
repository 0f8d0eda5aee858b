import { dirname, isAbsolute, join } from 'node:path';
import type { ReadingOptions } from '#formats';
import type { InputReference, ProductsSpec } from '#runs';
import { readDocument, unreadable } from './files.js';

/** Puts in a sound specification the files that its products' tables name, so that they are uploaded like any other. */
export async function nameTableFiles(
  { products = [] }: { products?: ProductsSpec },
  beside: (name: string) => string,
): Promise<void> {
  for (const [i, entry] of products.entries()) {
    if (!('file' in entry) || (await unreadable(beside(entry.file)))) continue;
    const { besideProduct, fileSource, readProductText } = await import('#formats');
    const { content } = await readProductText(fileSource(beside(entry.file)), { encoding: entry.encoding });
    const named = Object.entries(content.tableFiles).map(
      ([table, name]) => [table, besideProduct(entry.file, name)] as const,
    );
    // A copy, since YAML may have one object stand in several places.
    products[i] = {
      ...entry,
      ...(named.length > 0 && { tables: structuredClone({ ...Object.fromEntries(named), ...entry.tables }) }),
    };
  }
}

/** What the reader of a book needs of the `products` in a specification, whose other keys are not looked at. */
export async function productsOfSpec(specFile: string): Promise<ReadingOptions['products']> {
  const [
    { bytesSource, fileSource, readInput },
    { Findings, productsSpec, resolveProducts, validate },
    { shippedSource },
    { z },
  ] = await Promise.all([import('#formats'), import('#runs'), import('#product'), import('zod')]);
  const spec = validate(
    z.object({ products: productsSpec.optional() }),
    await readDocument(specFile),
    specFile,
  );
  const beside = (name: string): string => (isAbsolute(name) ? name : join(dirname(specFile), name));
  await nameTableFiles(spec, beside);
  async function reading({ kind, name, shipped, options = {} }: InputReference) {
    const source = shipped ? bytesSource(name, shippedSource(name).text) : fileSource(beside(name));
    const { content, warnings } = await readInput(kind, source, options, () => undefined);
    return { id: name, datasetId: name, fileName: source.name, content, warnings, chunkCount: 0 };
  }
  return (await resolveProducts(spec.products, { reading }, new Findings())).forReader;
}
