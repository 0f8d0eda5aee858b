import { InjectQueue } from '@nestjs/bullmq';
import { Injectable } from '@nestjs/common';
import { Queue } from 'bullmq';
import { Store, type RunStep } from '#store';
import { Log } from './log.js';

export const RUN_QUEUE = 'runs';

/** Postgres decides when a run has failed; the queue only has to keep offering the job. */
const JOB_OPTIONS = {
  attempts: 10,
  backoff: { type: 'exponential', delay: 250 },
  removeOnComplete: true,
  removeOnFail: true,
};

const JOBS_A_CALL = 500;

/** Jobs carry ids only, and a job's id is its step, so enqueuing twice is harmless. */
@Injectable()
export class RunQueue {
  constructor(
    @InjectQueue(RUN_QUEUE) private readonly queue: Queue<RunStep>,
    private readonly store: Store,
    log: Log,
  ) {
    queue.on('error', (error) => log.warn('The queue is out of reach', error));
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
            jobId: `${runId}_${stage}_${step.position ?? 'all'}`,
            priority,
          },
        })),
      );
  }

  /** Fails, or hangs, if the queue is out of reach. */
  async ping(): Promise<void> {
    await this.queue.getWaitingCount();
  }
}
