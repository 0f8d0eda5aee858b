import { setTimeout as sleep } from 'node:timers/promises';
import { interruption } from './interrupt.js';
import { printable } from './output/print.js';

/** The server could not be reached, or could not serve, which may pass. */
export class ConnectionError extends Error {}

const PATIENCE_MS = 10 * 60_000;
const PAUSE_MS = 1000;

/** Repeats a request that does no harm twice, through a restart of the server or of its database. */
export async function patiently<T>(request: () => Promise<T>, worthWaiting: () => boolean): Promise<T> {
  for (let since: number | undefined; ;) {
    try {
      return await request();
    } catch (error) {
      if (!(error instanceof ConnectionError) || !worthWaiting() || interruption().aborted) throw error;
      if (since === undefined) console.error(`${printable(error.message)}. Waiting for up to ten minutes.`);
      since ??= Date.now();
      if (Date.now() - since > PATIENCE_MS) throw error;
      await sleep(PAUSE_MS);
    }
  }
}
