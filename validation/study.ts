/** One figure of a paper, beside ours. */
export interface Comparison {
  readonly label: string;
  /** Left out where the paper prints no usable figure. */
  readonly printed?: number;
  readonly ours: number;
  /** A separate recomputation that ours must match, where there is one. */
  readonly reference?: number;
  /** For a simulated figure, these replace the table's. */
  readonly agreesWithin?: number;
  readonly referenceWithin?: number;
  /** Whether the table's reason is about other rows only. */
  readonly unexcused?: boolean;
  /** What ours may not exceed, where the aim is to do no worse than the paper. */
  readonly atMost?: number;
}

export interface Table {
  readonly title: string;
  /** What was computed, and on what inputs. */
  readonly basis: string;
  readonly decimals: number;
  /** The largest difference from the print that counts as agreement. */
  readonly agreesWithin: number;
  /** The largest difference allowed from a reference; half a unit in the last decimal unless given. */
  readonly referenceWithin?: number;
  /** Why ours parts from the print. A table that parts without one fails the validation. */
  readonly reason?: string;
  /** How far, as a share of the printed figure, the reason accounts for. */
  readonly reasonCovers?: number;
  readonly rows: readonly Comparison[];
}

/** Something that a paper concludes, and whether our figures bear it out. */
export interface Finding {
  readonly claim: string;
  readonly holds: boolean;
  /** What we see instead. It is a fault to give this for a claim that holds, or to leave it out for one that does not. */
  readonly instead?: string;
}

/** Figures that have no usable counterpart in print, and the findings that they test. */
export interface Survey {
  readonly title: string;
  readonly basis: string;
  /** The header comes first. */
  readonly rows: readonly (readonly string[])[];
  readonly findings: readonly Finding[];
}

/** The default export of each `NAME.study.ts`. */
export interface Study {
  readonly title: string;
  readonly tables: () => Table[] | Promise<Table[]>;
  readonly surveys?: () => Promise<Survey[]>;
  /** Misprints and conventions that belong to no one table. */
  readonly notes?: readonly string[];
}

export const parts = (
  table: Table,
  { printed, ours, agreesWithin = table.agreesWithin }: Comparison,
): boolean => printed !== undefined && !(Math.abs(ours - printed) <= agreesWithin);

/** Everything in a table that is not accounted for. */
export function faultsOf(table: Table): string[] {
  const { title, decimals, reason, reasonCovers = Infinity, referenceWithin = 0.5 * 10 ** -decimals } = table;
  const faults = table.rows.flatMap((row) => {
    const { label, printed = NaN, ours, reference = ours, atMost = Infinity } = row;
    if (!(Math.abs(ours - reference) <= (row.referenceWithin ?? referenceWithin)))
      return [`${label}: ${ours} is not the reference, ${reference}`];
    if (ours > atMost) return [`${label}: ${ours} is above the aim, ${atMost}`];
    const explained = reason !== undefined && !row.unexcused && Math.abs(ours / printed - 1) <= reasonCovers;
    return parts(table, row) && !explained
      ? [`${label}: ${ours} parts from the printed ${printed} for no stated reason`]
      : [];
  });
  if (reason && !table.rows.some((row) => parts(table, row)))
    faults.push('gives a reason, but agrees with the print');
  return faults.map((fault) => `${title}, ${fault}`);
}

export const surveyFaults = ({ title, findings }: Survey): string[] =>
  findings
    .filter(({ holds, instead }) => holds === (instead !== undefined))
    .map(
      ({ claim, holds }) => `${title}: "${claim}" ${holds ? 'holds, but is said not to' : 'does not hold'}`,
    );
