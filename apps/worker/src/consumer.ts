import { setTimeout as sleep } from 'node:timers/promises';
import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import { DelayedError, Worker, type Job } from 'bullmq';
import { RUN_QUEUE, endsWithin, type Log, type RunQueue, type Settings } from '#platform';
import type { RunStep } from '#store';
import { PutOff, type Orchestrator } from './orchestrator.js';
import type { ThreadPool } from './thread-pool.js';

const PAUSE_MS = 1000;

/** BullMQ asks again at once when the server refuses to give out a job, as a read-only one does, and so spins. */
class PatientWorker extends Worker<RunStep> {
  protected override async moveToActive(token: string, name?: string): Promise<Job<RunStep>> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      await sleep(PAUSE_MS);
      throw error;
    }
  }
}

/** Takes steps from the queue, as many at once as there are threads. */
export class Consumer implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly worker: PatientWorker;
  private stopping = false;

  constructor(
    threads: number,
    private readonly settings: Settings,
    queue: RunQueue,
    private readonly orchestrator: Orchestrator,
    private readonly pool: ThreadPool,
    private readonly log: Log,
  ) {
    this.worker = new PatientWorker(RUN_QUEUE, (job, token) => this.process(job, token), {
      ...queue.backend.options,
      autorun: false,
      concurrency: threads,
      lockDuration: settings.lockMs,
      stalledInterval: settings.lockMs,
      // Postgres counts a shard's starts; BullMQ's own limit would fail the job on a second worker death.
      maxStalledCount: 1000,
      runRetryDelay: PAUSE_MS,
    });
    this.worker.on('error', (error) => log.warn('The queue reported an error', error));
  }

  async onApplicationBootstrap(): Promise<void> {
    await this.worker.waitUntilReady();
    this.worker.run().catch((error: unknown) => this.log.error('The worker has stopped taking jobs', error));
    this.watchForStalls();
  }

  /** Finishes the shards in hand and takes no more. Any that are left go to another worker when their locks run out. */
  async onModuleDestroy(): Promise<void> {
    this.stopping = true;
    if (!(await endsWithin(this.settings.drainMs, this.worker.close())))
      this.log.warn('Stopped with work in hand', 'HIGHWATER_DRAIN_SECONDS has passed');
    this.orchestrator.abandon();
    await this.pool.close();
  }

  /** BullMQ's search for dead workers' jobs ends for good at its first error. Starting it again replaces any that runs. */
  private watchForStalls(): void {
    let restart: NodeJS.Timeout | undefined;
    this.worker.on('error', () => {
      restart ??= setTimeout(() => {
        restart = undefined;
        if (!this.stopping) void this.worker.startStalledCheckTimer();
      }, PAUSE_MS).unref();
    });
  }

  private async process(job: Job<RunStep>, token?: string): Promise<void> {
    try {
      await this.orchestrator.perform(job.data);
    } catch (error) {
      if (!(error instanceof PutOff)) throw error;
      await job.moveToDelayed(Date.now() + error.delayMs, token);
      throw new DelayedError();
    }
  }
}
