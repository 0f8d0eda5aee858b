import { InputError, suggestion } from '#errors';
import type { Product } from './language/product.js';
import { type ProductSource, readProduct } from './language/read-product.js';
import { SHIPPED_TEXTS } from './shipped.generated.js';

/** The product that a policy takes unless the specification lists others. */
export const STANDARD = 'standard';

export const SHIPPED_PRODUCTS: readonly string[] = Object.keys(SHIPPED_TEXTS);

export function shippedSource(name: string): ProductSource {
  if (!SHIPPED_PRODUCTS.includes(name)) {
    throw new InputError(`Highwater ships no product "${name}"${suggestion(name, SHIPPED_PRODUCTS)}`);
  }
  return { file: `${name}.yaml`, text: SHIPPED_TEXTS[name] };
}

const MOST_KEPT = 64;
const kept = new Map<string, Product>();

/** The same source gives the same object, with the shapes and kernels that have been compiled for it. */
export function productOf(source: ProductSource): Product {
  const key = JSON.stringify([source.file, source.text, source.tables, source.tableKeys]);
  const product = kept.get(key) ?? readProduct(source);
  kept.delete(key);
  kept.set(key, product);
  if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
  return product;
}

export const shippedProduct = (name: string): Product => productOf(shippedSource(name));
