import { openEmbeddedPostgres } from '#embedded';
import { Store } from '#store';
import type { Settings } from './settings.js';

export interface Database {
  readonly url: string;
  readonly store: Store;
  /** The migrations that opening it applied. */
  readonly migrated: readonly string[];
  close(): Promise<void>;
}

/** The server of DATABASE_URL, or else the embedded one, which is always kept up to date. */
export async function openDatabase(settings: Settings, { upgrade = false } = {}): Promise<Database> {
  const { databaseUrl, home } = settings;
  const server: { url: string; release?(): Promise<void> } = databaseUrl
    ? { url: databaseUrl }
    : await openEmbeddedPostgres(home);
  const { url } = server;
  let store: Store | undefined;
  const close = async (): Promise<void> => {
    try {
      await store?.close();
    } finally {
      await server.release?.();
    }
  };
  try {
    store = await Store.connect(url);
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
