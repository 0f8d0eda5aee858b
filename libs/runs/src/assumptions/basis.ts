import {
  createExpenses,
  createLapse,
  createMortality,
  createOverheads,
  NO_EXPENSES,
  shockOverheads,
  type OverheadBasis,
  shockExpenses,
  shockLapse,
  type AssumptionBasis,
  type AssumptionShock,
  type Assumptions,
  type Policy,
} from '#policy';
import type { ProjectionBasis } from '#projection';
import { meetsAll, type Condition } from '../portfolio/conditions.js';

export interface Override extends Partial<AssumptionBasis> {
  /** A policy must meet every condition. */
  readonly where: readonly Condition[];
}

export interface BookAssumptions extends AssumptionBasis {
  readonly overheads?: OverheadBasis;
  readonly overrides?: readonly Override[];
}

export const meets = ({ where }: Override, policy: Policy): boolean => meetsAll(where, policy);

export type PartOf = <Key extends keyof AssumptionBasis>(key: Key) => AssumptionBasis[Key];

/** The part of the basis that a policy takes: that of the last override that it meets, or else the book's. */
export function partFor<Key extends keyof AssumptionBasis>(
  book: BookAssumptions,
  key: Key,
  policy: Policy,
): AssumptionBasis[Key] {
  const override: Partial<AssumptionBasis> | undefined = book.overrides?.findLast(
    (set) => set[key] !== undefined && meets(set, policy),
  );
  return override?.[key] ?? book[key];
}

function madeOnce<Basis, Made>(make: (basis: Basis) => Made): (basis: Basis) => Made {
  const made = new Map<Basis, Made>();
  return (basis) => made.get(basis) ?? (made.set(basis, make(basis)).get(basis) as Made);
}

/** Policies on the same basis share its monthly rates. */
export function assumptionsOf(book: BookAssumptions): (policy: Policy) => Assumptions {
  const [mortality, lapse, expenses] = [
    madeOnce((basis: AssumptionBasis['mortality']) => createMortality(basis)),
    madeOnce(createLapse),
    madeOnce(createExpenses),
  ];
  const overheads = book.overheads && createOverheads(book.overheads);
  return (policy) => {
    const annuitants = partFor(book, 'annuitantMortality', policy);
    return {
      mortality: mortality(partFor(book, 'mortality', policy)),
      lapse: lapse(partFor(book, 'lapse', policy)),
      expenses: expenses(partFor(book, 'expenses', policy)),
      annuitants: annuitants && mortality(annuitants),
      overheads,
    };
  };
}

/** What the shock leaves alone is the base's own object, which the kernel then does not look at again. */
export function shockedAssumptionsOf(
  book: BookAssumptions,
  base: ProjectionBasis,
  { mortality, lapse, expenses }: AssumptionShock,
): (policy: Policy) => Assumptions {
  const deaths =
    mortality && madeOnce((basis: AssumptionBasis['mortality']) => createMortality(basis, mortality));
  const lapses =
    lapse && madeOnce((basis: AssumptionBasis['lapse']) => createLapse(shockLapse(basis, lapse)));
  const costs =
    expenses &&
    madeOnce((basis: AssumptionBasis['expenses']) =>
      createExpenses(shockExpenses(basis ?? NO_EXPENSES, expenses)),
    );
  const overheads = expenses && book.overheads && createOverheads(shockOverheads(book.overheads, expenses));
  return (policy) => {
    const given = base.assumptionsFor(policy);
    const annuitants = partFor(book, 'annuitantMortality', policy);
    return {
      mortality: deaths?.(partFor(book, 'mortality', policy)) ?? given.mortality,
      lapse: lapses?.(partFor(book, 'lapse', policy)) ?? given.lapse,
      expenses: costs?.(partFor(book, 'expenses', policy)) ?? given.expenses,
      annuitants: (annuitants && deaths?.(annuitants)) ?? given.annuitants,
      overheads: overheads ?? given.overheads,
    };
  };
}
