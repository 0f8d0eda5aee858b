import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe } from '@jest/globals';
import pg from 'pg';
import { ROOT, afterProcesses, scratchFolder, start } from './processes.js';

const hasRedis = spawnSync('redis-server', ['--version']).status === 0;
if (!hasRedis && process.env.HIGHWATER_TEST_NO_SKIPS) throw new Error('redis-server is not on the PATH');

export const describeWithRedis = hasRedis ? describe : describe.skip;

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

export async function startRedis(port?, args = []) {
  port ??= await freePort();
  const server = start('redis-server', [
    '--port',
    port,
    '--bind',
    '127.0.0.1',
    '--save',
    '',
    '--dir',
    scratchFolder(),
    ...args,
  ]);
  await server.printed(/Ready to accept connections/);
  return { url: `redis://127.0.0.1:${port}`, port, server };
}

export async function sql(url, text, values = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** Starts or joins the embedded server under a home folder. Its keeper process has to be the built one. */
export async function openHome(home) {
  const { openEmbeddedPostgres } = await import(
    pathToFileURL(join(ROOT, 'dist/libs/embedded/src/index.js')).href
  );
  const postgres = await openEmbeddedPostgres(home);
  afterProcesses(postgres.release);
  return postgres;
}

let server;

/** An empty database, in the cluster that the suites of this Jest worker use in turn. */
export async function newDatabase() {
  server ??= openHome(join(process.env.HIGHWATER_TEST_SHARED, process.env.JEST_WORKER_ID));
  const url = new URL((await server).url);
  const name = `test_${randomBytes(6).toString('hex')}`;
  await sql(url.href, `CREATE DATABASE ${name}`);
  url.pathname = name;
  return url.href;
}

/** The two ways to deploy. Each gives its environment, and its database's address for looking behind the scenes. */
export const SHAPES = [
  {
    name: 'embedded',
    describe,
    async create() {
      const home = scratchFolder();
      return { env: { HIGHWATER_HOME: home }, databaseUrl: (await openHome(home)).url };
    },
  },
  {
    name: 'Postgres and Redis',
    describe: describeWithRedis,
    async create() {
      const [databaseUrl, redis] = [await newDatabase(), await startRedis()];
      return { env: { DATABASE_URL: databaseUrl, REDIS_URL: redis.url }, databaseUrl, redis };
    },
  },
];
