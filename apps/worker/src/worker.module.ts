import { OnWorkerEvent, Processor, WorkerHost } from '@nestjs/bullmq';
import { Module, type DynamicModule, type OnModuleDestroy, type Type } from '@nestjs/common';
import { DelayedError, type Job } from 'bullmq';
import { Log, RUN_QUEUE, type Settings } from '#platform';
import type { RunStep } from '#store';
import { Orchestrator, OtherEngineError } from './orchestrator.js';
import { Reconciler } from './reconciler.js';
import { RunWatch } from './run-watch.js';
import { ThreadPool } from './thread-pool.js';

/** A class made at start-up, because a processor's options are fixed by its decorator. */
function runProcessor(threads: number, lockMs: number): Type {
  // Postgres counts a shard's starts; BullMQ's own limit would fail the job on a second worker death.
  @Processor(RUN_QUEUE, {
    concurrency: threads,
    lockDuration: lockMs,
    stalledInterval: lockMs,
    maxStalledCount: 1000,
  })
  class RunProcessor extends WorkerHost implements OnModuleDestroy {
    constructor(
      private readonly orchestrator: Orchestrator,
      private readonly pool: ThreadPool,
      private readonly log: Log,
    ) {
      super();
    }

    async process(job: Job<RunStep>, token?: string): Promise<void> {
      try {
        await this.orchestrator.perform(job.data);
      } catch (error) {
        if (!(error instanceof OtherEngineError)) throw error;
        this.log.warn('Refused a shard', error, job.data);
        await job.moveToDelayed(Date.now() + lockMs, token);
        throw new DelayedError();
      }
    }

    @OnWorkerEvent('error')
    onError(error: Error): void {
      this.log.warn('The queue reported an error', error);
    }

    /** Finishes the shards in hand and takes no more. */
    async onModuleDestroy(): Promise<void> {
      await this.worker.close();
      await this.pool.close();
    }
  }
  return RunProcessor;
}

@Module({})
export class WorkerModule {
  /** A benchmark of the queue gives a `pool` that only waits. */
  static register(
    threads: number,
    settings: Settings,
    pool?: Pick<ThreadPool, 'compute' | 'close'>,
  ): DynamicModule {
    const useFactory = (log: Log): NonNullable<typeof pool> =>
      pool ?? new ThreadPool(threads, (error) => log.error('A computing thread failed', error));
    return {
      module: WorkerModule,
      providers: [
        { provide: ThreadPool, inject: [Log], useFactory },
        Orchestrator,
        Reconciler,
        RunWatch,
        runProcessor(threads, settings.lockMs),
      ],
    };
  }
}
