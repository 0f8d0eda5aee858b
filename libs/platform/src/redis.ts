import { isIP } from 'node:net';
import { Cluster, Redis, type RedisOptions } from 'ioredis';
import { messageOf } from '#errors';
import type { Log } from './log.js';
import type { Settings } from './settings.js';

/** BullMQ blocks on a connection for up to this long, in which Redis rightly says nothing. */
const LONGEST_BLOCK_MS = 10_000;
const retryDelay = (tries: number): number => Math.min(100 * tries, 1000);

function addressOf(text: string): { host: string; port: number } {
  const colon = text.lastIndexOf(':');
  return { host: text.slice(0, colon).replace(/^\[|\]$/g, ''), port: Number(text.slice(colon + 1)) };
}

function optionsOf(url: string, { sentinels, timeoutMs }: Settings): RedisOptions {
  const { protocol, hostname } = new URL(url);
  const named = !sentinels && !hostname.startsWith('[') && !isIP(hostname);
  const tls = protocol === 'rediss:' ? { ...(named && { servername: hostname }) } : undefined;
  return {
    ...(tls && { tls }),
    ...(sentinels && {
      name: hostname,
      sentinels: sentinels.addresses.map(addressOf),
      sentinelPassword: sentinels.password,
      sentinelCommandTimeout: timeoutMs,
      enableTLSForSentinelMode: tls !== undefined,
      sentinelTLS: tls,
    }),
    connectTimeout: timeoutMs,
    socketTimeout: timeoutMs + LONGEST_BLOCK_MS,
    keepAlive: 10_000,
  };
}

/** BullMQ would wait for an absent Redis for ever, and in silence. Gives what the server says of itself. */
async function greet(url: string, options: RedisOptions): Promise<{ info: string; used: RedisOptions }> {
  const once = { retryStrategy: () => null, sentinelRetryStrategy: () => null, maxRetriesPerRequest: 0 };
  const redis = new Redis(url, { ...options, ...once, lazyConnect: true });
  let cause: unknown;
  redis.on('error', (error) => (cause ??= error));
  try {
    await redis.connect();
    return { info: await redis.info(), used: redis.options };
  } catch (error) {
    throw new Error(messageOf(cause ?? error), { cause: error });
  } finally {
    redis.disconnect();
  }
}

/** A client of one server, of the master that sentinels name, or of the cluster that the server says it is in. */
export async function connectRedis(url: string, settings: Settings, log: Log): Promise<Redis | Cluster> {
  const options = optionsOf(url, settings);
  const { info, used } = await greet(url, options);
  const fact = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
  const policy = fact('maxmemory_policy');
  if (policy && policy !== 'noeviction')
    log.warn('Redis may drop jobs and locks; set maxmemory-policy to noeviction', policy);
  if (fact('redis_mode') === 'sentinel')
    throw new Error('it is a sentinel. List it in HIGHWATER_REDIS_SENTINELS, and name the master here');

  if (fact('cluster_enabled') === '1') {
    const { host, port, username, password } = used;
    return new Cluster([{ host, port }], {
      redisOptions: { ...options, username, password, maxRetriesPerRequest: null },
      clusterRetryStrategy: retryDelay,
      slotsRefreshTimeout: settings.timeoutMs,
      // A certificate names the host, not its address.
      dnsLookup: (name, found) => found(null, name),
    });
  }
  return new Redis(url, {
    ...options,
    maxRetriesPerRequest: null,
    retryStrategy: retryDelay,
    sentinelRetryStrategy: retryDelay,
    failoverDetector: true,
    // A master that has been demoted keeps its connections, while its name moves to the new one.
    reconnectOnError: ({ message }) => /READONLY|UNBLOCKED/.test(message),
  });
}
