import { createHash, type Hash } from 'node:crypto';
import { NumericalError } from '#errors';
import type { Result, ResultTableName } from './entities.js';
import { hashOf } from './hash.js';
import type { FigureRow } from './repositories/results.repository.js';

function requireFinite(value: unknown, path: string): void {
  if (typeof value === 'number' && !Number.isFinite(value))
    throw new NumericalError(`${path} came out as ${value}`);
  if (typeof value === 'object' && value !== null)
    for (const [key, item] of Object.entries(value)) requireFinite(item, path ? `${path}.${key}` : key);
}

/** Builds a resultHash from the figures alone. It does not depend on how the rows are batched. */
export class ResultDigest {
  readonly columns: Result['columns'] = {};
  private readonly tables = new Map<ResultTableName, { hash: Hash; rows: number }>();

  /** Returns the position of the first of these rows in their table. */
  add(table: ResultTableName, columns: readonly string[], rows: readonly FigureRow[]): number {
    const state = this.tables.get(table) ?? { hash: createHash('sha256'), rows: 0 };
    this.tables.set(table, state);
    this.columns[table] = columns;
    // Each row is the id's length and UTF-8 bytes, then its doubles, all little-endian.
    const bytes = Buffer.alloc(
      rows.reduce((sum, { id }) => sum + 4 + Buffer.byteLength(id) + 8 * columns.length, 0),
    );
    let at = 0;
    for (const { id, figures } of rows) {
      if (figures.length !== columns.length)
        throw new Error(`"${id}" in ${table} has ${figures.length} figures for ${columns.length} columns`);
      at = bytes.writeUInt32LE(Buffer.byteLength(id), at);
      at += bytes.write(id, at);
      for (let column = 0; column < columns.length; column++) {
        if (!Number.isFinite(figures[column]))
          throw new NumericalError(
            `${columns[column]} of "${id}" in ${table} came out as ${figures[column]}`,
          );
        at = bytes.writeDoubleLE(figures[column], at);
      }
    }
    state.hash.update(bytes);
    state.rows += rows.length;
    return state.rows - rows.length;
  }

  /** The hash of one table's rows so far. */
  hashOfRows(table: ResultTableName): string | undefined {
    return this.tables.get(table)?.hash.copy().digest('hex');
  }

  /** `removed` gives the hashes of tables whose rows are no longer there. */
  finish(figures: object, removed: Partial<Record<ResultTableName, string>> = {}): string {
    requireFinite(figures, '');
    const tables = Object.fromEntries([...this.tables].map(([name, { hash }]) => [name, hash.digest('hex')]));
    return hashOf({ figures, columns: this.columns, tables: { ...tables, ...removed } });
  }
}
