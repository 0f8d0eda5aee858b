// For commands that need only the database, and so need not wait for the API to load.
import { userInfo } from 'node:os';
import { Settings, openDatabase, type Database } from '#platform';
import { interruption } from './interrupt.js';

/** Whoever can open the database directly needs no key, and is audited under their account's name. */
export function localActor(): string {
  try {
    return `local:${userInfo().username}`;
  } catch {
    return `local:${process.getuid?.()}`;
  }
}

export async function withDatabase<T>(
  use: (database: Database) => Promise<T>,
  options: Parameters<typeof openDatabase>[1] = {},
): Promise<T> {
  const signal = interruption();
  const database = await openDatabase(new Settings(), options);
  try {
    signal.throwIfAborted();
    return await use(database);
  } finally {
    await database.close();
  }
}
