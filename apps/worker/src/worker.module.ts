import { Module, type DynamicModule } from '@nestjs/common';
import { Log, RunQueue, type Settings } from '#platform';
import { Consumer } from './consumer.js';
import { Orchestrator } from './orchestrator.js';
import { Reconciler } from './reconciler.js';
import { RunWatch } from './run-watch.js';
import { ThreadPool } from './thread-pool.js';

@Module({})
export class WorkerModule {
  /** A benchmark of the queue gives a `pool` that only waits. */
  static register(
    threads: number,
    settings: Settings,
    pool?: Pick<ThreadPool, 'compute' | 'close'>,
  ): DynamicModule {
    const useFactory = (log: Log): NonNullable<typeof pool> =>
      pool ?? new ThreadPool(threads, settings.kernel, log);
    return {
      module: WorkerModule,
      providers: [
        { provide: ThreadPool, inject: [Log], useFactory },
        Orchestrator,
        Reconciler,
        RunWatch,
        {
          provide: Consumer,
          inject: [RunQueue, Orchestrator, ThreadPool, Log],
          useFactory: (...parts: [RunQueue, Orchestrator, ThreadPool, Log]) =>
            new Consumer(threads, settings, ...parts),
        },
      ],
    };
  }
}
