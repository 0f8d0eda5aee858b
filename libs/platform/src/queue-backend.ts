import { createPostgresBackend, setDefaultBackendFactory, type QueueOptions } from 'bullmq';
import { poolOptions } from '#store';
import type { Database } from './database.js';
import type { Log } from './log.js';
import type { Settings } from './settings.js';

export interface QueueBackend {
  readonly options: Pick<QueueOptions, 'connection' | 'prefix'>;
  /** Fails if the server would not take a job. */
  tryWrite(): Promise<unknown>;
  close(): void;
}

const QUEUE_CONNECTIONS = 2;

/** Chooses BullMQ's backend for this process: Redis if there is one, or else the database. */
export async function queueBackend(settings: Settings, database: Database, log: Log): Promise<QueueBackend> {
  const { redisUrl, timeoutMs } = settings;
  if (redisUrl) {
    const name = `highwater-${await database.store.installationId()}`;
    const redis = await (await import('./redis.js')).connectRedis(redisUrl, settings, log);
    redis.on('error', () => undefined);
    // The braces keep all of the queue's keys on one node, as its scripts need.
    const prefix = redis.isCluster ? `{${name}}` : name;
    return {
      options: { connection: redis, prefix },
      tryWrite: () => redis.set(`${prefix}:ready`, 1, 'EX', 60),
      close: () => redis.disconnect(),
    };
  }
  setDefaultBackendFactory(createPostgresBackend);
  const connection = {
    ...poolOptions({ timeoutMs, connections: QUEUE_CONNECTIONS }),
    // For the connection that listens, which BullMQ makes outside the pool.
    query_timeout: 3 * timeoutMs,
    connectionString: database.url,
    migrate: true,
  };
  return {
    options: { connection },
    tryWrite: () => database.store.ping(),
    close: () => undefined,
  };
}
