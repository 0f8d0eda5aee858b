import type { OnApplicationShutdown } from '@nestjs/common';
import { Queue } from 'bullmq';
import { messageOf } from '#errors';
import type { RunStep, Store } from '#store';
import type { Database } from './database.js';
import { endsWithin } from './deadline.js';
import type { Log } from './log.js';
import { queueBackend, type QueueBackend } from './queue-backend.js';
import type { Settings } from './settings.js';

export const RUN_QUEUE = 'runs';

/** Postgres decides when a run has failed; the queue only has to keep offering the job. */
const JOB_OPTIONS = {
  attempts: 10,
  backoff: { type: 'exponential', delay: 250 },
  removeOnComplete: true,
  removeOnFail: true,
};

const JOBS_A_CALL = 500;

const CLOSING_MS = 2000;

const jobId = ({ runId, stage, position }: RunStep): string => `${runId}_${stage}_${position ?? 'all'}`;

/** Jobs carry ids only, and a job's id is its step, so enqueuing twice is harmless. */
export class RunQueue implements OnApplicationShutdown {
  private pinging?: Promise<unknown>;

  private constructor(
    private readonly queue: Queue<RunStep>,
    readonly backend: QueueBackend,
    private readonly store: Store,
  ) {}

  /** Fails, with the cause, unless the queue works: BullMQ remembers a failed start and never tries again. */
  static async open(settings: Settings, database: Database, log: Log): Promise<RunQueue> {
    let opened: RunQueue | undefined;
    let started = false;
    try {
      const backend = await queueBackend(settings, database, log);
      const queue = new Queue<RunStep>(RUN_QUEUE, backend.options);
      queue.on('error', (error) => started && log.warn('The queue is out of reach', error));
      opened = new RunQueue(queue, backend, database.store);
      const ready = queue.waitUntilReady().then(() => backend.tryWrite());
      if (!(await endsWithin(3 * settings.timeoutMs, ready))) throw new Error('it does not answer');
      started = true;
      return opened;
    } catch (error) {
      await opened?.onApplicationShutdown();
      throw new Error(
        settings.redisUrl
          ? `Cannot use the Redis server of REDIS_URL: ${messageOf(error)}`
          : `Cannot keep the queue in Postgres: ${messageOf(error)}. It needs to create the schema "bullmq", on a connection with no pooler; or set REDIS_URL`,
        { cause: error },
      );
    }
  }

  async onApplicationShutdown(): Promise<void> {
    await endsWithin(CLOSING_MS, this.queue.close()).catch(() => undefined);
    this.backend.close();
  }

  /** Enqueues what a stage still needs: its unfinished shards, or else their combining. */
  async enqueueOutstanding(runId: string, stage: number): Promise<void> {
    const pending = await this.store.shards.pending(runId, stage);
    const steps: RunStep[] =
      pending.length > 0 ? pending.map((position) => ({ runId, stage, position })) : [{ runId, stage }];
    // Less work goes first, so that a small run is not stuck behind a quarter. With no priority, combining goes before all.
    const priority =
      pending.length > 0
        ? 1 + BigInt(Math.ceil(await this.store.shards.work(runId, stage))).toString(2).length
        : 0;
    for (let first = 0; first < steps.length; first += JOBS_A_CALL)
      await this.queue.addBulk(
        steps.slice(first, first + JOBS_A_CALL).map((step) => ({
          name: step.position === undefined ? 'combine' : 'compute',
          data: step,
          opts: {
            ...JOB_OPTIONS,
            jobId: jobId(step),
            priority,
          },
        })),
      );
  }

  /** Takes back the jobs of a run that has ended. One that a worker holds stays, and ends by itself. */
  async withdraw(runId: string, stage: number, positions: readonly number[]): Promise<void> {
    for (let first = 0; first < positions.length; first += JOBS_A_CALL) {
      // It may have been resumed meanwhile.
      if (await this.store.runs.isAt(runId, stage)) return;
      const batch = positions.slice(first, first + JOBS_A_CALL);
      await Promise.all(batch.map((position) => this.queue.remove(jobId({ runId, stage, position }))));
    }
  }

  /** How many jobs it holds, waiting or in hand. */
  size(): Promise<number> {
    return this.queue.getJobCountByTypes('waiting', 'prioritized', 'delayed', 'active');
  }

  /** Fails, or hangs, unless the queue would take a job. Those who ask meanwhile share one answer. */
  async ping(): Promise<void> {
    await (this.pinging ??= Promise.all([this.backend.tryWrite(), this.size()]).finally(
      () => (this.pinging = undefined),
    ));
  }
}
