/** One thing wrong with an input, and where to find it. */
export interface Fault {
  file?: string;
  /** The line of a text file or the row of a sheet, from 1, as an editor shows it. */
  row?: number;
  column?: string;
  /** A key of a specification, such as `market.curve.flatRate`. */
  path?: string;
  cause: string;
}

export function describeFault({ file, row, column, path, cause }: Fault): string {
  const place = [file, row !== undefined && `row ${row}`, column !== undefined && `column ${column}`, path];
  const named = place.filter(Boolean).join(', ');
  return named ? `${named}: ${cause}` : cause;
}

/** The user's input is at fault: exit status 2, HTTP 422, and never worth a retry. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly faults: readonly Fault[];

  /** `omitted` counts the faults that were found but are not listed. */
  constructor(
    faults: string | Fault | readonly Fault[],
    readonly omitted = 0,
  ) {
    const list = typeof faults === 'string' ? [{ cause: faults }] : [faults].flat();
    super([...list.map(describeFault), ...(omitted > 0 ? [`and ${omitted} more`] : [])].join('\n'));
    this.faults = list;
  }
}

/** A calculation gave no trustworthy number. The same inputs would fail again, so it is not retried. */
export class NumericalError extends Error {
  override readonly name = 'NumericalError';
}

const MOST_FAULTS_LISTED = 100;

/** Gathers faults, so that the user can mend them all at once. */
export class FaultList {
  private readonly listed: Fault[] = [];
  private omitted = 0;

  constructor(private readonly file?: string) {}

  get count(): number {
    return this.listed.length + this.omitted;
  }

  add(fault: Fault): void {
    if (this.listed.length >= MOST_FAULTS_LISTED) this.omitted++;
    else this.listed.push(this.file === undefined ? fault : { file: this.file, ...fault });
  }

  throwIfAny(): void {
    if (this.count > 0) throw new InputError(this.listed, this.omitted);
  }
}

export const messageOf = (error: unknown): string => {
  if (error instanceof AggregateError && !error.message) return error.errors.map(messageOf).join('; ');
  return error instanceof Error ? error.message : String(error);
};

/** Of a file whose columns are chosen by name: those that are at fault, which refuse only a run that chooses them. */
export interface WithUnusable {
  readonly unusable?: readonly { readonly name: string; readonly faults: readonly Fault[] }[];
}
