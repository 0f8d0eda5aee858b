import { setTimeout as sleep } from 'node:timers/promises';
import type { RunView } from '#api';
import type { Client } from './client.js';
import { interruptStatus, interruption } from './interrupt.js';
import { printable } from './output/print.js';
import { ProgressBar } from './output/progress.js';

const RECONNECT_MS = 250;

/** Follows a run to its end, across a restart of the server. Ctrl-C cancels it. */
export async function waitFor(client: Client, submitted: RunView): Promise<RunView> {
  const { runId } = submitted;
  const bar = new ProgressBar();
  try {
    while (!interruption().aborted) {
      try {
        for await (const run of client.events(runId)) {
          if (run.finishedAt) return run;
          bar.show(run);
        }
      } catch (error) {
        if (interruption().aborted) break;
        throw new Error(`Lost sight of run ${runId}, which may still finish. ${(error as Error).message}`, {
          cause: error,
        });
      }
      await sleep(RECONNECT_MS);
    }
    return await client.cancel(runId);
  } finally {
    bar.stop();
  }
}

export function reportUnfinished({ runId, status, error }: RunView): void {
  console.error(
    `Run ${runId} ${status === 'failed' ? `failed. ${printable(error ?? '')}` : 'was cancelled'}`,
  );
  process.exitCode = interruptStatus() ?? 1;
}
