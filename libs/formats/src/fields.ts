import { suggestion } from '#errors';
import { SEX_SYNONYMS, type Sex } from '#policy';
import type { CellReader } from './table/cells.js';
import { textOf, type Row } from './table/grid.js';
import { keyOf, type Column } from './table/header.js';
import { periodName } from './table/statements.js';
import { quoted } from './warnings.js';

const GREATEST_AMOUNT = 1e18;

/** The words that a column accepts. */
export interface Choices<T> {
  readonly names: readonly string[];
  /** As they are written, which is quicker to look up. */
  readonly byName: ReadonlyMap<string, T>;
  readonly byKey: ReadonlyMap<string, T>;
}

export function choices<T extends string>(
  names: readonly T[],
  synonyms: Readonly<Record<string, T>> = {},
): Choices<T> {
  return {
    names,
    byName: new Map(names.map((name) => [name, name])),
    byKey: new Map([...names.map((name) => [keyOf(name), name] as const), ...Object.entries(synonyms)]),
  };
}

export const SEX_CHOICES = choices<Sex>(['M', 'F'], SEX_SYNONYMS);

/** A rate of 1 or more is refused unless it is `wholeAllowed`, and one beyond `usual` is a warning. */
export interface RateLimits {
  readonly usual: number;
  readonly negativeAllowed?: boolean;
  readonly wholeAllowed?: boolean;
  /** The caller makes a yearly rate of one for a shorter period, which is otherwise refused. */
  readonly converts?: boolean;
}

export const FEE: RateLimits = { usual: 0.1 };
export const ROLLUP: RateLimits = { usual: 0.2 };
export const WITHDRAWAL: RateLimits = { usual: 0.25, wholeAllowed: true };
export const INTEREST: RateLimits = { usual: 0.2, negativeAllowed: true };

/** One row's cells as the quantities of a contract. Each is undefined where it is empty or at fault. */
export class Fields {
  constructor(
    readonly cells: CellReader,
    readonly row: Row,
  ) {}

  fault(column: Column | undefined, cause: string): undefined {
    return this.cells.fault(this.row, column, cause);
  }

  warn(column: Column | undefined, cause: string): void {
    this.cells.warn(this.row, column, cause);
  }

  filled(column: Column | undefined): boolean {
    return this.cells.filled(this.row, column);
  }

  require(column: Column | undefined): boolean {
    return this.cells.require(this.row, column);
  }

  text(column: Column | undefined): string {
    return this.cells.text(this.row, column);
  }

  /** The cell, for a message. */
  shown(column: Column | undefined): string {
    return quoted(textOf(column && this.row.cells[column.index]));
  }

  amount(column: Column | undefined): number | undefined {
    const value = this.cells.number(this.row, column);
    if (value === undefined) return undefined;
    if (value < 0) return this.fault(column, `${value} is negative`);
    return value > GREATEST_AMOUNT ? this.fault(column, `${value} is too large to be real`) : value;
  }

  whole(column: Column | undefined): number | undefined {
    const value = this.cells.number(this.row, column);
    return value === undefined || Number.isInteger(value)
      ? value
      : this.fault(column, `${value} is not a whole number`);
  }

  rate(
    column: Column | undefined,
    { usual, negativeAllowed, wholeAllowed, converts }: RateLimits,
  ): number | undefined {
    const value = this.cells.rate(this.row, column);
    if (value === undefined || !column) return undefined;
    const periods = converts ? undefined : this.cells.periods(column);
    if (periods)
      return this.cells.columnFault(
        this.row,
        column,
        `the file gives this rate for a ${periodName(periods)}; convert it to a yearly one, and say so in the header`,
      );
    if (value < 0 && !negativeAllowed) return this.fault(column, `${this.shown(column)} is negative`);
    const size = Math.abs(value);
    if (size <= usual) return value;
    const marked = this.cells.hasUnit(this.row, column);
    if (size > 1 || (size === 1 && !wholeAllowed)) {
      const fix = marked
        ? ''
        : `; rates are decimals, so write ${+(value / 100).toPrecision(12)} or ${value}%`;
      return this.fault(
        column,
        `${this.shown(column)} means ${+(value * 100).toPrecision(12)}% a year, which is too much${fix}`,
      );
    }
    if (!marked)
      this.warn(column, `the rate is beyond ${usual * 100}% a year; rates are decimals, so 0.5 means 50%`);
    return value;
  }

  choice<T>(column: Column | undefined, { names, byName, byKey }: Choices<T>): T | undefined {
    const text = this.text(column);
    if (text === '') return undefined;
    const found = byName.get(text) ?? byKey.get(text.toLowerCase()) ?? byKey.get(keyOf(text));
    if (found !== undefined) return found;
    const hint = suggestion(text.slice(0, 60), names);
    const isCode = !hint.endsWith('?') && column?.says && !this.cells.table.grid.takesNoOptions;
    return this.fault(
      column,
      `${quoted(text)} is not known${hint}${isCode ? '; codes can say what it stands for' : ''}`,
    );
  }
}
