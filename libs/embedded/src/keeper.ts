// The process that holds one lease on the embedded server. The last one to leave stops it.
import { mkdir, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import lockfile from 'proper-lockfile';
import { messageOf } from '#errors';
import type { KeeperMessage } from './lease.js';
import { EmbeddedServer } from './server.js';

const LEASE = "hashtext('highwater lease')";

const released = new Promise((resolve) => {
  if (!process.connected) resolve(undefined);
  for (const event of ['disconnect', 'SIGTERM', 'SIGINT', 'SIGHUP']) process.on(event, resolve);
});

const tell = (message: KeeperMessage): Promise<unknown> =>
  new Promise((resolve) => process.send?.(message, undefined, {}, resolve));

const LOCK_TRIES = 1200;

/** Waits only for another process. The library's own retries would also wait out a folder that cannot be written. */
async function lock(home: string): Promise<() => Promise<void>> {
  for (let tries = 1; ; tries++) {
    try {
      return await lockfile.lock(home, {
        lockfilePath: join(home, 'postgres.lock'),
        // A suspended laptop makes the lock look stale; Postgres's own pid file still guards the data.
        onCompromised: () => undefined,
      });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ELOCKED')
        throw new Error(
          `it cannot be written; set HIGHWATER_HOME to a folder that can (${messageOf(error)})`,
          {
            cause: error,
          },
        );
      if (tries === LOCK_TRIES) throw error;
      await sleep(100);
    }
  }
}

/** Starting and stopping exclude each other across processes. */
async function exclusively<T>(home: string, action: () => Promise<T>): Promise<T> {
  const unlock = await lock(home);
  try {
    return await action();
  } finally {
    await unlock().catch(() => undefined);
  }
}

async function takeLease(url: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
  client.on('error', () => undefined);
  await client.connect();
  await client.query(`SELECT pg_advisory_lock_shared(${LEASE})`);
  return client;
}

async function startOrJoin(server: EmbeddedServer): Promise<{ url: string; lease: pg.Client }> {
  const known = await server.lastUrl();
  const lease = known && (await takeLease(known).catch(() => undefined));
  if (lease) return { url: known, lease };
  const url = await server.start();
  return { url, lease: await takeLease(url) };
}

async function leave(server: EmbeddedServer, lease: pg.Client): Promise<void> {
  let last: boolean;
  try {
    await lease.query(`SELECT pg_advisory_unlock_shared(${LEASE})`);
    last = (await lease.query<{ last: boolean }>(`SELECT pg_try_advisory_lock(${LEASE}) AS last`)).rows[0]
      .last;
    await lease.end();
  } catch {
    // The server restarted or died under the lease. Ask whichever one is there now.
    const url = await server.lastUrl();
    const renewed = url && (await takeLease(url).catch(() => undefined));
    if (renewed) return leave(server, renewed);
    last = true;
  }
  if (last) await server.stop();
}

try {
  await mkdir(process.argv[2], { recursive: true, mode: 0o700 });
  const home = await realpath(process.argv[2]);
  const server = new EmbeddedServer(home);
  const { url, lease } = await exclusively(home, () => startOrJoin(server));
  await tell({ url });
  await released;
  await exclusively(home, () => leave(server, lease)).catch((error: unknown) =>
    console.error(`Embedded Postgres did not stop: ${messageOf(error)}`),
  );
} catch (error) {
  await tell({ error: messageOf(error) });
}
process.exit();
