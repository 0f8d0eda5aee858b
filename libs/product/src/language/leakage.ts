// What leaves an account by no step of its product. No formula can have these names.
import type { Product } from './product.js';

export const FUND_FEES = '#fund fees';
/** What the funds earn, after their fees. */
export const FUND_RETURN = '#fund return';
/** The accounts of those whom the last month, or the contract boundary, leaves in force. */
export const LEFT_IN_ACCOUNTS = '#left in accounts';

const reporting = new WeakMap<Product, Product>();

/** The same product with those three among its flows. It keeps a balance for each fund, so it is slower to value. */
export function withLeakageFlows(product: Product): Product {
  let known = reporting.get(product);
  if (!known) reporting.set(product, (known = { ...product, reportsLeakage: true }));
  return known;
}
