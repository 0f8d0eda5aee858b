import { MessageChannel } from 'node:worker_threads';
import type { OnApplicationShutdown } from '@nestjs/common';
import { Piscina } from 'piscina';
import { messageOf } from '#errors';
import type { Log } from '#platform';
import { outcomeOf, valueOf, type Outcome } from './outcome.js';
import type { Answer, Call, TaskRequest } from './task.thread.js';
import { perform, type Host, type Tasks } from './tasks.js';
import { Turns } from './turns.js';

/** One more thread than files, so that a specification never waits behind them. */
const FILES_AT_ONCE = 2;
const THREADS = FILES_AT_ONCE + 1;
const FILE_TASKS: readonly (keyof Tasks)[] = ['inspect', 'parse', 'scrub', 'draft'];

type HostOf<Name extends keyof Tasks> = Parameters<Tasks[Name]>[1];

/** Runs a request's heavy work off the main thread, which stays free for other callers and for the probes. */
export class Threads implements OnApplicationShutdown {
  private pool?: Piscina<TaskRequest, Outcome<unknown>>;
  private readonly files = new Turns(FILES_AT_ONCE);

  /** The API inside a command has one caller, who would only wait for a thread to start. */
  constructor(
    private readonly inPlace: boolean,
    private readonly log: Log,
  ) {}

  async run<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    host?: HostOf<Name>,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const calls = (host ?? {}) as Host;
    const work = async (): Promise<unknown> =>
      this.inPlace ? await perform(name, input, calls) : this.inThread(name, input, calls);
    return (await (FILE_TASKS.includes(name) ? this.files.take(work) : work())) as Awaited<
      ReturnType<Tasks[Name]>
    >;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.pool?.destroy();
  }

  private async inThread(name: keyof Tasks, input: unknown, host: Host): Promise<unknown> {
    const { port1: here, port2: port } = new MessageChannel();
    // Such as an outage. It is thrown here as it was, whatever the task makes of it.
    let hostError: Error | undefined;
    here.on('message', ({ id, name: call, args }: Call) => {
      void outcomeOf(() => host[call](...args))
        .then((outcome) => here.postMessage({ id, ...outcome } satisfies Answer))
        .catch((error: Error) => {
          hostError ??= error;
          here.postMessage({ id, failure: messageOf(error) } satisfies Answer);
        });
    });
    try {
      const request = { name, input, calls: Object.keys(host), port };
      const outcome = await (this.pool ??= this.startPool()).run(request, { transferList: [port] as never });
      if (hostError) throw hostError;
      return valueOf(outcome);
    } finally {
      here.close();
    }
  }

  private startPool(): Piscina<TaskRequest, Outcome<unknown>> {
    const pool = new Piscina<TaskRequest, Outcome<unknown>>({
      filename: new URL('./task.thread.js', import.meta.url).href,
      minThreads: 1,
      maxThreads: THREADS,
      idleTimeout: 60_000,
      // A task that waits for a file to be read must not keep a thread from the task that reads it.
      concurrentTasksPerWorker: 10_000,
      atomics: 'disabled',
    });
    pool.on('error', (error: unknown) => this.log.error('A thread of the API failed', error));
    return pool;
  }
}
