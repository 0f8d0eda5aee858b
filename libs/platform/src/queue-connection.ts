import { createPostgresBackend, setDefaultBackendFactory, type QueueOptions } from 'bullmq';
import { messageOf } from '#errors';
import type { Database } from './database.js';
import type { Log } from './log.js';

/** BullMQ would wait for an absent Redis for ever, and in silence. */
async function checkRedis(url: string, log: Log): Promise<void> {
  const { Redis } = await import('ioredis');
  const redis = new Redis(url, { lazyConnect: true, retryStrategy: () => null, maxRetriesPerRequest: 0 });
  let cause: unknown;
  redis.on('error', (error) => (cause ??= error));
  try {
    await redis.connect();
    const policy = /maxmemory_policy:(\S+)/.exec(await redis.info('memory'))?.[1];
    if (policy && policy !== 'noeviction')
      log.warn('Redis may drop jobs and locks; set maxmemory-policy to noeviction', policy);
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
  log: Log,
): Promise<QueueOptions> {
  if (redisUrl) {
    await checkRedis(redisUrl, log);
    return { connection: { url: redisUrl }, prefix: `highwater-${await database.store.installationId()}` };
  }
  setDefaultBackendFactory(createPostgresBackend);
  // Nest's types know only the Redis options.
  const connection = { connectionString: database.url, migrate: true, max: 4 };
  return { connection: connection as QueueOptions['connection'] };
}
