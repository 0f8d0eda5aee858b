import type { Sex } from './policy.js';

/** Yearly death rates q by whole age, as read from a file. Plain data, so that it can be stored. */
export interface MortalityTable {
  readonly name: string;
  /** The one sex that its file says it is for. */
  readonly madeFor?: Sex;
  readonly firstAge: number;
  /** `rates[i]` is q at age `firstAge + i`: the ultimate rates of a select table. */
  readonly rates: readonly number[];
  readonly select?: {
    readonly firstIssueAge: number;
    /** `rates[i][d]` is q in policy year d + 1 for issue age `firstIssueAge + i`; null where the table is blank. */
    readonly rates: readonly (readonly (number | null)[])[];
  };
}

/** A file holds one table, or one for each sex. */
export type MortalityFile =
  | { readonly table: MortalityTable }
  | { readonly bySex: { readonly M?: MortalityTable; readonly F?: MortalityTable } };
