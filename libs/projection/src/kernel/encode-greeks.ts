import { exp } from '#numerics';
import { GAMMA_BUMP, type GreekRequest } from '../tile.js';
import { asWhole, type Heap } from './heap.js';
import { GreekField, TenorField } from './layout.js';
import type { LoadedBook } from './loaded-book.js';
import { fundFactors } from './markets.js';

/** 1 at key tenor `key`, 0 at the others and linear between. The first and the last stay at 1 beyond the ends. */
function tent(tenors: readonly number[], key: number, years: number): number {
  const peak = tenors[key];
  const neighbour = key + Math.sign(years - peak);
  if (neighbour === key || neighbour < 0 || neighbour === tenors.length) return 1;
  return Math.max(0, (years - tenors[neighbour]) / (peak - tenors[neighbour]));
}

function encodeTenors(heap: Heap, tenors: readonly number[], lastMonth: number): number {
  const records = new Float64Array(tenors.length * TenorField.Size);
  tenors.forEach((_, key) => {
    const slopes = new Float64Array(lastMonth + 1).map(
      (_, month) => -(month / 12) * tent(tenors, key, month / 12),
    );
    const first = slopes.findIndex((slope) => slope < 0);
    const last = slopes.findLastIndex((slope) => slope < 0);
    const at = key * TenorField.Size;
    records[at + TenorField.Slopes] = asWhole(heap.append(slopes));
    records[at + TenorField.First] = asWhole(Math.max(first, 1));
    records[at + TenorField.Last] = asWhole(Math.max(last, 0));
  });
  return heap.append(records);
}

function gammaFactors(book: LoadedBook): number[] {
  const indices = book.funds[0].map((_, index) => index);
  return indices.flatMap((moved) =>
    [GAMMA_BUMP, -GAMMA_BUMP].flatMap((bump) =>
      fundFactors(
        book,
        indices.map((index) => (index === moved ? exp(bump) : 1)),
      ),
    ),
  );
}

/** Writes the `GreekField` record, and gives its address. */
export function encodeGreeks(heap: Heap, request: GreekRequest, book: LoadedBook, exposures: number): number {
  const record = new Float64Array(GreekField.Size);
  record[GreekField.IndexCount] = asWhole(book.funds[0].length);
  record[GreekField.FundCount] = asWhole(book.funds.length);
  record[GreekField.Exposures] = asWhole(exposures);
  record[GreekField.Tenors] = asWhole(encodeTenors(heap, request.tenors, book.lastPayment));
  record[GreekField.TenorCount] = asWhole(request.tenors.length);
  record[GreekField.GammaFactors] = asWhole(request.gamma ? heap.append(gammaFactors(book)) : 0);
  record[GreekField.GammaBump] = GAMMA_BUMP;
  return heap.append(record);
}
