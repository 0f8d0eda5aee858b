import { LessThan, type FindOperator } from 'typeorm';

export interface PageRequest {
  readonly limit: number;
  /** The `nextCursor` of the page before: digits. */
  readonly cursor?: string;
}

export interface Page<Item> {
  readonly items: Item[];
  readonly nextCursor: string | null;
}

/** Makes a page from up to `limit + 1` rows; the extra one shows that there is more. */
export function toPage<Item>(
  rows: Item[],
  limit: number,
  cursorOf: (item: Item) => string | number,
): Page<Item> {
  const items = rows.slice(0, limit);
  return { items, nextCursor: rows.length > limit ? String(cursorOf(items[limit - 1])) : null };
}

/** The condition for a list that runs newest first. */
export const before = ({ cursor }: PageRequest): { seq?: FindOperator<string> } =>
  cursor === undefined ? {} : { seq: LessThan(cursor) };
