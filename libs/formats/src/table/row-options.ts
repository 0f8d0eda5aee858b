// The reading options that act on each row: constants, codes and select.
import { findName, nearMatch, suggestion } from '#errors';
import type { ReadingOptions } from '../options.js';
import { quoted } from '../warnings.js';
import { textOf, type Cell, type Row } from './grid.js';
import { keyOf, type Column } from './header.js';

/** Enough to suggest a value for one that matches nothing. */
const MOST_REMEMBERED = 1000;

const cellOf = (value: string | number): Cell =>
  typeof value === 'number' ? { value, text: String(value), percent: false } : value.trim();

/** The values that an option lists for one column. */
class ListedValues {
  private readonly places = new Map<string, number>();
  private readonly matched = new Set<number>();

  constructor(
    readonly option: string,
    readonly column: Column,
    private readonly values: readonly string[],
  ) {}

  /** The place in the list of the row's value, or −1. */
  placeOf({ cells }: Row): number {
    const text = textOf(cells[this.column.index]);
    const place = this.places.get(text) ?? findName(this.values, text);
    if (this.places.size < MOST_REMEMBERED) this.places.set(text, place);
    this.matched.add(place);
    return place;
  }

  unmatched(): string[] {
    return this.values
      .filter((_, place) => !this.matched.has(place))
      .map(
        (value) =>
          `${this.option} lists ${quoted(value)}, which no row has${nearMatch(value, this.places.keys())}`,
      );
  }
}

export class RowOptions {
  /** The file's columns and then the constants. A column with codes reads a cell that is added to the row. */
  readonly columns: readonly Column[];
  /** Why the options do not fit the header. */
  readonly faults: string[] = [];
  private readonly constants: readonly Cell[];
  private readonly coded: { listed: ListedValues; meanings: readonly Cell[] }[] = [];
  private readonly selected: ListedValues[] = [];

  constructor(
    own: readonly Column[],
    private readonly width: number,
    { constants = {}, codes = {}, select = {} }: ReadingOptions,
  ) {
    this.constants = Object.values(constants).map(cellOf);
    const columns = [...own];
    const find = (option: string, name: string): number => {
      const headers = own.map(({ header }) => header);
      const byName = findName(
        own.map((column) => column.name),
        name,
      );
      const at = byName >= 0 ? byName : findName(headers, name);
      if (at < 0)
        this.faults.push(
          `${option} names ${quoted(name)}, which is not a column${suggestion(name, headers)}`,
        );
      return at;
    };
    for (const [name, values] of Object.entries(select)) {
      const at = find('select', name);
      if (at >= 0) this.selected.push(new ListedValues('select', own[at], [values].flat().map(String)));
    }
    for (const [name, meanings] of Object.entries(codes)) {
      const at = find('codes', name);
      if (at < 0) continue;
      if (columns[at] !== own[at]) this.faults.push(`codes names the column ${quoted(own[at].header)} twice`);
      columns[at] = {
        ...own[at],
        origin: own[at].index,
        index: width + this.constants.length + this.coded.length,
      };
      this.coded.push({
        listed: new ListedValues('codes', own[at], Object.keys(meanings)),
        meanings: Object.values(meanings).map(cellOf),
      });
    }
    this.columns = [
      ...columns,
      ...Object.keys(constants).map((name, i) => ({
        index: width + i,
        header: `constants.${name}`,
        name,
        key: keyOf(name),
        percent: false,
        stated: true,
      })),
    ];
  }

  selectsBy({ index }: Column): boolean {
    return this.selected.some(({ column }) => column.index === index);
  }

  selects(row: Row): boolean {
    return (
      this.selected.length === 0 || this.selected.filter((listed) => listed.placeOf(row) < 0).length === 0
    );
  }

  /** The row with the constants, and with what each code stands for. A code that is not listed stays as it is. */
  completed(row: Row): Row {
    if (this.constants.length + this.coded.length === 0) return row;
    const own = Array.from({ length: this.width }, (_, i) => row.cells[i] ?? '');
    const decoded = this.coded.map(
      ({ listed, meanings }) => meanings[listed.placeOf(row)] ?? own[listed.column.index],
    );
    return { ...row, cells: [...own, ...this.constants, ...decoded] };
  }

  /** Once every row has been seen: the listed values that none had. */
  unmatched(): { column: string; cause: string }[] {
    return [...this.selected, ...this.coded.map(({ listed }) => listed)].flatMap((listed) =>
      listed.unmatched().map((cause) => ({ column: listed.column.header, cause })),
    );
  }
}
