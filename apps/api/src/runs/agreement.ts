// Whether a later result gives an earlier one's figures, but for rounding. docs/audit.md states the rule.
import type { FigureRow } from '#store';

export interface Difference {
  readonly path: string;
  /** Null where the run has no such value. */
  readonly before: unknown;
  readonly after: unknown;
  /** Of two numbers. */
  readonly change?: number;
}

const TOLERANCE = 1e-9;
/** A difference of two amounts keeps their rounding errors however small it is, so it is measured against them too. */
const TOLERANCE_OF_NEIGHBOURS = 1e-12;

/** Gamma divides a second difference by 0.01², so errors of 1e-15 in values are 1e-11 of them in gamma. */
const magnified = (path: string, neighbour: number): number =>
  /(?:^|\.)gamma\./.test(path) ? 100 * neighbour : neighbour;

const isClose = (before: number, after: number, neighbour: number, tolerance = TOLERANCE): boolean =>
  Math.abs(after - before) <=
  Math.max(tolerance * Math.abs(before), TOLERANCE_OF_NEIGHBOURS * Math.max(neighbour, 1));

export const isNested = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

export const own = (holder: unknown, key: string): unknown =>
  isNested(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;

export const difference = (path: string, before: unknown, after: unknown): Difference => ({
  path,
  before: before ?? null,
  after: after ?? null,
  ...(typeof before === 'number' && typeof after === 'number' && { change: after - before }),
});

/** The size of the largest number in a value. `byName` is given that of each field's name. */
function largestIn(value: unknown, byName?: Map<string, number>): number {
  if (!isNested(value)) return typeof value === 'number' ? Math.abs(value) : 0;
  let largest = 0;
  for (const [key, item] of Object.entries(value)) {
    const size = largestIn(item, byName);
    if (typeof item === 'number') byName?.set(key, Math.max(byName.get(key) ?? 0, size));
    largest = Math.max(largest, size);
  }
  return largest;
}

/** A list that has gained entries, such as a further step, is paired by the texts that name its entries. */
function paired(before: unknown, after: unknown): unknown {
  if (!Array.isArray(before) || !Array.isArray(after) || before.length === after.length) return after;
  const left: unknown[] = [...(after as unknown[])];
  return before.map((entry: unknown) => {
    const texts = isNested(entry) ? Object.entries(entry).filter(([, item]) => typeof item === 'string') : [];
    const place = left.findIndex((other) => texts.every(([key, text]) => own(other, key) === text));
    return place < 0 ? undefined : left.splice(place, 1)[0];
  });
}

function* compare(
  before: unknown,
  after: unknown,
  path: string,
  neighbour: number,
  namesakes: ReadonlyMap<string, number>,
  tolerance: number,
): Generator<Difference> {
  if (isNested(before)) {
    const [later, largest] = [paired(before, after), largestIn(before)];
    // A longer series of plain numbers is another series, not one with a new field.
    if (Array.isArray(after) && typeof before[0] === 'number' && after.length !== before.length)
      yield difference(`${path}.length`, before.length, after.length);
    for (const [key, item] of Object.entries(before)) {
      const size = Math.max(largest, namesakes.get(key) ?? 0);
      yield* compare(item, own(later, key), `${path}.${key}`, size, namesakes, tolerance);
    }
  } else if (typeof before === 'number') {
    if (typeof after !== 'number' || !isClose(before, after, magnified(path, neighbour), tolerance))
      yield difference(path, before, after);
  } else if (typeof before !== 'string' && before !== after) yield difference(path, before, after);
}

/** Each number, flag or null of `before` that `after` lacks or gives otherwise. Texts and new fields are not figures. */
export function* disagreeingFigures(
  before: object,
  after: object,
  tolerance = TOLERANCE,
): Generator<Difference> {
  for (const [key, section] of Object.entries(before)) {
    const namesakes = new Map<string, number>();
    largestIn(section, namesakes);
    yield* compare(section, own(after, key), key, 0, namesakes, tolerance);
  }
}

export interface Rows {
  readonly columns: readonly string[];
  readonly batches: AsyncIterable<readonly FigureRow[]> | Iterable<readonly FigureRow[]>;
}

async function* eachOf({ batches }: Rows): AsyncGenerator<FigureRow, undefined> {
  for await (const batch of batches) yield* batch;
}

/** Rows are paired in order and columns by name. It stops at a row or a column that has no partner. */
export async function* disagreeingRows(
  table: string,
  before: Rows,
  after: Rows,
): AsyncGenerator<Difference, void, void> {
  const lost = before.columns.find((name) => !after.columns.includes(name));
  if (lost !== undefined) return yield difference(`${table}.columns`, lost, null);
  const places = before.columns.map((name) => after.columns.indexOf(name));
  const later = eachOf(after);
  for await (const { id, figures } of eachOf(before)) {
    const { value: other } = await later.next();
    if (other?.id !== id) return yield difference(`${table}.id`, id, other?.id);
    const largest = figures.reduce((most, figure) => Math.max(most, Math.abs(figure)), 0);
    for (const [column, place] of places.entries())
      if (!isClose(figures[column], other.figures[place], magnified(before.columns[column], largest)))
        yield difference(`${table}.${id}.${before.columns[column]}`, figures[column], other.figures[place]);
  }
  const { value: added } = await later.next();
  if (added && before.columns.length > 0) yield difference(`${table}.id`, null, added.id);
}
