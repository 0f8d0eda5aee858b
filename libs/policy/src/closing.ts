import type { MortalityTable } from './mortality-table.js';
import { lastAge } from './table-rates.js';

/** How a table that ends below 1 goes on: its last rate holds, or rises in a straight line, and is 1 at `age`. */
export interface Closing {
  readonly rule: 'last-rate' | 'linear';
  readonly age: number;
}

export function closeTable(table: MortalityTable, { rule, age }: Closing): MortalityTable {
  const last = table.rates[table.rates.length - 1];
  if (last === 1) return table;
  const years = Math.max(1, age - lastAge(table));
  const further = Array.from({ length: years - 1 }, (_, i) =>
    rule === 'linear' ? last + ((1 - last) * (i + 1)) / years : last,
  );
  return { ...table, rates: [...table.rates, ...further, 1] };
}
