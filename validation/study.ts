/** One figure of a paper, beside ours. */
export interface Comparison {
  readonly label: string;
  /** Left out where the paper prints no usable figure. */
  readonly printed?: number;
  readonly ours: number;
  /** A separate recomputation that ours must match, where there is one. */
  readonly reference?: number;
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

/** The default export of each `NAME.study.ts`. */
export interface Study {
  readonly title: string;
  readonly tables: () => Table[] | Promise<Table[]>;
  /** Misprints and conventions that belong to no one table. */
  readonly notes?: readonly string[];
}

export const parts = ({ agreesWithin }: Table, { printed, ours }: Comparison): boolean =>
  printed !== undefined && !(Math.abs(ours - printed) <= agreesWithin);

/** Everything in a table that is not accounted for. */
export function faultsOf(table: Table): string[] {
  const { title, decimals, reason, reasonCovers = Infinity, referenceWithin = 0.5 * 10 ** -decimals } = table;
  const faults = table.rows.flatMap((row) => {
    const { label, printed = NaN, ours, reference = ours } = row;
    if (!(Math.abs(ours - reference) <= referenceWithin))
      return [`${label}: ${ours} is not the reference, ${reference}`];
    const explained = reason !== undefined && Math.abs(ours / printed - 1) <= reasonCovers;
    return parts(table, row) && !explained
      ? [`${label}: ${ours} parts from the printed ${printed} for no stated reason`]
      : [];
  });
  if (reason && !table.rows.some((row) => parts(table, row)))
    faults.push('gives a reason, but agrees with the print');
  return faults.map((fault) => `${title}, ${fault}`);
}
