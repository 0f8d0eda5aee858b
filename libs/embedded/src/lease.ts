import { fork } from 'node:child_process';
import { homedir } from 'node:os';
import { join, resolve as absolute } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface EmbeddedPostgres {
  readonly url: string;
  /** Stops the server, unless another process is still using it. */
  release(): Promise<void>;
}

/** The folder that HIGHWATER_HOME names, or the usual one. */
export const homeFolder = (named?: string): string => absolute(named || join(homedir(), '.highwater'));

export type KeeperMessage = { url: string } | { error: string };

/**
 * Starts the Postgres under `home`, or joins it if it is running. A keeper process holds the lease and gives it up when
 * this one goes, however it goes, so that not even SIGKILL leaves a server behind.
 */
export async function openEmbeddedPostgres(home: string): Promise<EmbeddedPostgres> {
  const keeper = fork(fileURLToPath(new URL('./keeper.js', import.meta.url)), [home], {
    // Its own process group: Ctrl-C must not cut initdb or the shutdown short.
    detached: true,
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const exited = new Promise<void>((resolve) => keeper.once('exit', () => resolve()));
  const release = async (): Promise<void> => {
    if (keeper.connected) keeper.disconnect();
    await exited;
  };
  const message = await new Promise<KeeperMessage>((resolve, reject) => {
    keeper.once('message', (sent) => resolve(sent as KeeperMessage));
    keeper.once('error', reject);
    keeper.once('disconnect', () => resolve({ error: 'its keeper process ended early' }));
  });
  if ('error' in message) {
    await release();
    throw new Error(`Embedded Postgres did not start in ${home}: ${message.error}`);
  }
  return { url: message.url, release };
}
