import { describeFault, type Fault } from '#errors';

/** Gathers warnings. Each cause is listed once a column, with its first row and a count of the others. */
export class WarningList {
  private readonly kinds = new Map<string, { first: Fault; more: number }>();

  constructor(
    private readonly file: string,
    private readonly earlier: readonly string[] = [],
  ) {}

  add(warning: Fault): void {
    const key = `${warning.column}\n${warning.cause}`;
    const kind = this.kinds.get(key);
    if (kind && warning.row !== undefined) kind.more++;
    else if (!kind) this.kinds.set(key, { first: { file: this.file, ...warning }, more: 0 });
  }

  list(): string[] {
    const lines = [...this.kinds.values()].map(
      ({ first, more }) =>
        describeFault(first) + (more ? ` (and ${more} more row${more > 1 ? 's' : ''})` : ''),
    );
    return [...this.earlier, ...lines];
  }
}

/** A user's text inside a message: short, on one line, and with no control codes. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
