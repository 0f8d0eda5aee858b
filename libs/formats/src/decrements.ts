import { expm1, log1p } from '#numerics';
import type { CellReader } from './table/cells.js';
import type { Column } from './table/header.js';
import { periodName } from './table/statements.js';

/** Gives the yearly rate of deaths or lapses, 1 − (1 − rate)^n, where the file's is for one of n periods a year. */
export function yearlyRateIn(cells: CellReader, column: Column): (rate: number) => number {
  const periods = cells.periods(column);
  if (!periods) return (rate) => rate;
  cells.table.warnings.add({
    column: column.header,
    cause: `the file gives these rates for a ${periodName(periods)}, so they are compounded to yearly ones`,
  });
  // A rate that is out of range is left for the reader to refuse.
  return (rate) => (rate > 0 && rate < 1 ? -expm1(periods * log1p(-rate)) : rate);
}
