import { Module, type DynamicModule } from '@nestjs/common';
import { Store } from '#store';
import type { Database } from './database.js';
import { Log } from './log.js';
import { Metrics } from './metrics.js';
import { RunQueue } from './run-queue.js';
import { Settings } from './settings.js';

/** What the API and the workers share: settings, log, store and queue. */
@Module({})
export class PlatformModule {
  /** Its providers with nothing behind them, for describing the API without running it. */
  static outline(): DynamicModule {
    const exports = [Settings, Log, Store, RunQueue, Metrics];
    return {
      module: PlatformModule,
      global: true,
      providers: exports.map((provide) => ({ provide, useValue: {} })),
      exports,
    };
  }

  static async register(settings: Settings, database: Database, log: Log): Promise<DynamicModule> {
    return {
      module: PlatformModule,
      global: true,
      providers: [
        { provide: Settings, useValue: settings },
        { provide: Log, useValue: log },
        { provide: Store, useValue: database.store },
        { provide: RunQueue, useValue: await RunQueue.open(settings, database, log) },
        Metrics,
      ],
      exports: [Settings, Log, Store, RunQueue, Metrics],
    };
  }
}
