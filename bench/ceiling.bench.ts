import 'reflect-metadata';
import { spawn, spawnSync } from 'node:child_process';
import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { NestFactory } from '@nestjs/core';
import { Log, PlatformModule, RunQueue, Settings, openDatabase, type Database } from '#platform';
import { syntheticBook } from '#policy';
import { POLICY_BLOCK } from '#projection';
import { ENGINE_VERSION, encodePolicies } from '#runs';
import { WorkerModule } from '#worker';
import { printTable, type Benchmark } from './benchmark.js';

// A full-size shard: it reads 8,192 policies, takes two seconds and stores five doubles a policy.
const [POLICIES, SHARD_SECONDS] = [8192, 2];
const [THREADS, SHARDS] = [32, 256];

/** Processor seconds of a process, its children and those that have ended. Linux counts hundredths. */
function cpuSeconds(root: number): number {
  let ticks = 0;
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    try {
      const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').map(Number);
      if (Number(pid) === root || fields[1] === root)
        ticks += fields[11] + fields[12] + fields[13] + fields[14];
    } catch {
      // It has just ended.
    }
  }
  return ticks / 100;
}

async function storeRun({ store }: Database): Promise<string> {
  const [id, count] = [randomUUID(), POLICIES / POLICY_BLOCK];
  const policies = [...syntheticBook({ count: POLICIES, seed: 1 })];
  await store.exclusively(id, async ({ datasets }) => {
    await datasets.add(
      { id, kind: 'portfolio', name: id, size: 0, uploadedBy: 'benchmark' },
      (async function* () {})(),
    );
    await datasets.addReading({
      id,
      datasetId: id,
      kind: 'portfolio',
      fileName: id,
      options: {},
      content: {},
      warnings: [],
      chunkCount: count,
      hash: id,
    });
    for (let chunk = 0; chunk < count; chunk++)
      await datasets.addChunk(
        id,
        chunk,
        encodePolicies(policies.slice(chunk * POLICY_BLOCK, (chunk + 1) * POLICY_BLOCK)),
      );
  });
  const shard = { label: '', work: 1, task: {}, reads: [{ reading: id, first: 0, count }] };
  const run = {
    id,
    kind: 'valuation',
    spec: {},
    inputs: [],
    sources: [],
    warnings: [],
    replayOf: null,
    idempotencyKey: null,
  };
  // Spare shards keep the run from being joined before it is cancelled.
  await store.runs.create(
    { ...run, engineVersion: ENGINE_VERSION, submittedBy: 'benchmark' },
    { basis: {}, shards: Array<typeof shard>(2 * SHARDS).fill(shard) },
  );
  return id;
}

async function startRedis(folder: string) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  const redis = spawn('redis-server', [
    '--port',
    String(port),
    '--bind',
    '127.0.0.1',
    '--appendonly',
    'yes',
    '--dir',
    folder,
  ]);
  await new Promise((resolve) =>
    redis.stdout.on('data', (text: Buffer) => text.includes('Ready to accept') && resolve(undefined)),
  );
  return { redis, url: `redis://127.0.0.1:${port}` };
}

const ceiling: Benchmark = {
  name: 'ceiling',
  description: `what a shard costs Postgres and Redis, with ${THREADS} threads whose shards only wait (Linux)`,
  async run() {
    if (spawnSync('redis-server', ['--version']).status !== 0) {
      console.log('Skipped: install redis-server.');
      return [];
    }
    const home = mkdtempSync(join(tmpdir(), 'highwater-bench-'));
    const { redis, url } = await startRedis(home);
    const settings = new Settings({ HIGHWATER_HOME: home, REDIS_URL: url });
    const database = await openDatabase(settings);
    const partial = randomBytes(POLICIES * 5 * 8);
    const waiting = {
      compute: () => sleep(SHARD_SECONDS * 1000, { result: partial, kernels: [] }),
      close: () => Promise.resolve(),
    };
    const imports = [
      await PlatformModule.register(settings, database, new Log('error')),
      WorkerModule.register(THREADS, settings, waiting),
    ];
    const app = await NestFactory.createApplicationContext({ module: class {}, imports }, { logger: false });
    try {
      const { store } = database;
      const id = await storeRun(database);
      const servers = [
        parseInt(readFileSync(join(home, 'postgres/postmaster.pid'), 'utf8')),
        Number(redis.pid),
      ];
      const before = servers.map(cpuSeconds);
      await app.get(RunQueue).enqueueOutstanding(id, 0);
      let done = 0;
      while (done < SHARDS && (await store.runs.isAt(id, 0)))
        done = (await sleep(250).then(() => store.shards.progress(id, 0))).shardsDone;
      const costs = servers.map((pid, i) => (cpuSeconds(pid) - before[i]) / done);
      await store.runs.end('benchmark', id, { status: 'cancelled' });
      printTable([
        ['Server', 'Processor ms a shard', 'Threads that one core of it could feed'],
        ...['Postgres', 'Redis'].map((name, i) => [
          name,
          (1000 * costs[i]).toFixed(1),
          (SHARD_SECONDS / costs[i]).toFixed(0),
        ]),
      ]);
      return done < SHARDS ? ['the run ended early'] : [];
    } finally {
      await app.close();
      await database.close();
      redis.kill();
      await once(redis, 'exit');
      rmSync(home, { recursive: true });
    }
  },
};

export default ceiling;
