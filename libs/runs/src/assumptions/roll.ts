import type { AssumptionBasis, MortalityBasis } from '#policy';
import type { BookAssumptions } from './basis.js';

function rollMortality(basis: MortalityBasis, months: number): MortalityBasis {
  if (basis === 'none' || !basis.improvement) return basis;
  return {
    ...basis,
    improvement: { ...basis.improvement, firstMonth: basis.improvement.firstMonth + months },
  };
}

function rollSet<Set extends Partial<AssumptionBasis>>(set: Set, months: number): Set {
  const { mortality, annuitantMortality, expenses } = set;
  return {
    ...set,
    ...(expenses && { expenses: { ...expenses, monthsSoFar: (expenses.monthsSoFar ?? 0) + months } }),
    ...(mortality && { mortality: rollMortality(mortality, months) }),
    ...(annuitantMortality && { annuitantMortality: rollMortality(annuitantMortality, months) }),
  };
}

/** Expenses inflate and mortality improves as they were assumed to. */
export const rollAssumptions = (book: BookAssumptions, months: number): BookAssumptions => ({
  ...rollSet(book, months),
  overheads: book.overheads && { ...book.overheads, monthsSoFar: (book.overheads.monthsSoFar ?? 0) + months },
  overrides: book.overrides?.map((override) => rollSet(override, months)),
});
