import { openEmbeddedPostgres, type EmbeddedPostgres } from '#embedded';
import { Store } from '#store';
import { endsWithin } from './deadline.js';
import type { Settings } from './settings.js';

export interface Database {
  readonly url: string;
  readonly store: Store;
  /** The migrations that opening it applied. */
  readonly migrated: readonly string[];
  close(): Promise<void>;
}

interface DatabaseOptions {
  readonly upgrade?: boolean;
  readonly connections?: number;
  /** The embedded server, if the caller has begun to start it. Closing the database releases it. */
  readonly starting?: Promise<EmbeddedPostgres>;
}

/** The server of DATABASE_URL, or else the embedded one, which is always kept up to date. */
export async function openDatabase(
  settings: Settings,
  { upgrade = false, connections = 10, starting }: DatabaseOptions = {},
): Promise<Database> {
  const { databaseUrl, home, timeoutMs } = settings;
  const server: { url: string; release?(): Promise<void> } = databaseUrl
    ? { url: databaseUrl }
    : await (starting ?? openEmbeddedPostgres(home));
  const { url } = server;
  let store: Store | undefined;
  const close = async (): Promise<void> => {
    try {
      if (store) await endsWithin(timeoutMs, store.close());
    } finally {
      await server.release?.();
    }
  };
  try {
    store = await Store.connect(url, { timeoutMs, connections: settings.connections ?? connections });
    return {
      url,
      store,
      migrated: await store.migrate({ upgrade: upgrade || !databaseUrl }),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
