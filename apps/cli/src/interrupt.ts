import { constants } from 'node:os';

const controller = new AbortController();
let first: { status: number; at: number } | undefined;
let listening = false;

/** npm passes on a Ctrl-C that the terminal has delivered already, so a prompt repeat is not a second request. */
const REPEAT_MS = 1000;

/** From the first call, Ctrl-C aborts this signal so that the command can shut down; a second one exits at once. */
export function interruption(): AbortSignal {
  if (listening) return controller.signal;
  listening = true;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(name, () => {
      if (first && Date.now() - first.at > REPEAT_MS) process.exit(first.status);
      first ??= { status: 128 + constants.signals[name], at: Date.now() };
      controller.abort();
    });
  return controller.signal;
}

/** The shell's status for the signal that interrupted the command, if one has. */
export const interruptStatus = (): number | undefined => first?.status;
