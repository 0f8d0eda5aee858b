import { createPostgresBackend, setDefaultBackendFactory, type QueueOptions } from 'bullmq';
import { Redis } from 'ioredis';
import { messageOf } from '#errors';
import type { Database } from './database.js';

/** BullMQ would wait for an absent Redis for ever, and in silence. */
async function checkRedis(url: string): Promise<void> {
  const redis = new Redis(url, { lazyConnect: true, retryStrategy: () => null, maxRetriesPerRequest: 0 });
  let cause: unknown;
  redis.on('error', (error) => (cause ??= error));
  try {
    await redis.connect();
    await redis.ping();
  } catch (error) {
    throw new Error(`Cannot use the Redis server of REDIS_URL: ${messageOf(cause ?? error)}`, {
      cause: error,
    });
  } finally {
    redis.disconnect();
  }
}

/** Chooses BullMQ's backend for this process: Redis if there is one, or else the database. */
export async function queueConnection(
  database: Database,
  redisUrl: string | undefined,
): Promise<QueueOptions> {
  if (redisUrl) {
    await checkRedis(redisUrl);
    return { connection: { url: redisUrl }, prefix: `highwater-${await database.store.installationId()}` };
  }
  setDefaultBackendFactory(createPostgresBackend);
  // Nest's types know only the Redis options.
  const connection = { connectionString: database.url, migrate: true, max: 4 };
  return { connection: connection as QueueOptions['connection'] };
}
