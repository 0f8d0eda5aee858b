// A cluster of real processes, and the faults that can be struck against it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Queue } from 'bullmq';
import { startApi, startWorker, syntheticValuation } from './platform.js';
import { ROOT, afterProcesses, scratchFolder, until } from './processes.js';
import { startProxy } from './proxy.js';
import { ask, startSentinel } from './redis.js';
import { sql } from './servers.js';

export async function startDrill() {
  const { EmbeddedServer } = await import(pathToFileURL(join(ROOT, 'dist/libs/embedded/src/server.js')).href);
  const postgres = new EmbeddedServer(scratchFolder());
  const databaseUrl = await postgres.start();
  afterProcesses(() => postgres.stop());
  const [proxy, redis] = [await startProxy(databaseUrl), await startSentinel()];
  const env = {
    DATABASE_URL: proxy.url,
    ...redis.env,
    HIGHWATER_TIMEOUT_SECONDS: '3',
    HIGHWATER_LOCK_SECONDS: '1',
    HIGHWATER_RECONCILE_SECONDS: '0.5',
  };
  const valuation = await syntheticValuation(600);
  const workers = await Promise.all([startWorker(env), startWorker(env)]);
  const query = (text, values?) => sql(databaseUrl, text, values);
  const replace = async (i, signal) => {
    await workers[i].stop(signal);
    workers[i] = await startWorker(env);
  };
  const refuseWrites = async (setting) => {
    await query(`ALTER SYSTEM SET default_transaction_read_only = ${setting}`);
    await query('SELECT pg_reload_conf()');
  };
  const restartApi = async (meanwhile?) => {
    await drill.api.server.stop('SIGKILL');
    await meanwhile?.();
    drill.api = await startApi({ env, databaseUrl });
  };
  const unfinished = (runId) =>
    query('SELECT starts FROM shards WHERE run_id = $1 AND completed_at IS NULL', [runId]);

  const drill = {
    api: await startApi({ env, databaseUrl }),
    workers,
    query,
    /** Each returns once the cluster is whole again. */
    faults: {
      'a worker killed': () => replace(0, 'SIGKILL'),
      'every worker killed': () => Promise.all([0, 1].map((i) => replace(i, 'SIGKILL'))),
      'a worker drained': () => replace(1, 'SIGTERM'),
      async 'a worker frozen past its lock and resumed'(runId) {
        workers[0].kill('SIGSTOP');
        const held = await query(
          'SELECT position FROM shards WHERE run_id = $1 AND starts > 0 AND completed_at IS NULL',
          [runId],
        );
        // Only when its lock has run out can the other worker finish the shard that it holds.
        const left = 'SELECT 1 FROM shards WHERE run_id = $1 AND position = ANY($2) AND completed_at IS NULL';
        await until(
          async () => (await query(left, [runId, held.map(({ position }) => position)])).length === 0,
        );
        workers[0].kill('SIGCONT');
      },
      'the API killed': () => restartApi(),
      'Redis flushed': () => ask(redis.master().port, 'FLUSHALL'),
      'Redis restarted': redis.restart,
      'Redis failed over': redis.failOver,
      async 'Postgres gone silent'() {
        proxy.silence();
        await sleep(4000);
        proxy.mend();
        // A connection that went silent while it was idle fails one more request.
        await until(async () => (await drill.api.send('GET', '/v1/me')).status === 200);
      },
      async 'Postgres refusing writes'() {
        await refuseWrites('on');
        await until(async () => (await drill.api.send('GET', '/readyz')).status === 503);
        await sleep(3000);
        await refuseWrites('off');
      },
      async 'Postgres restarted'() {
        await postgres.stop();
        await postgres.start(Number(new URL(databaseUrl).port));
      },
      async 'every shard delivered twice'(runId) {
        const [{ id }] = await query('SELECT id FROM installation');
        const queue = new Queue('runs', {
          connection: { url: redis.master().url },
          prefix: `highwater-${id}`,
        });
        const shards = await query('SELECT position FROM shards WHERE run_id = $1', [runId]);
        const steps = [...shards.flatMap((shard) => [shard, shard]), {}, {}];
        await queue.addBulk(steps.map((step) => ({ name: 'again', data: { runId, stage: 0, ...step } })));
        await queue.close();
      },
    },
    /** Waits until a shard is in hand. Gives false if none is left. */
    async computing(runId) {
      const shards = await until(async () => {
        const left = await unfinished(runId);
        return (left.length === 0 || left.some(({ starts }) => starts > 0)) && left;
      });
      return shards.length > 0;
    },
    /** Waits until four more shards are done, or all that were left. */
    async recovered(runId) {
      const most = Math.max(0, (await unfinished(runId)).length - 4);
      await until(async () => (await unfinished(runId)).length <= most);
    },
    /** Submits a run, and returns in the middle of it. */
    async begin(spec = drill.spec) {
      const runId = await drill.api.submit(spec);
      await drill.api.when(runId, ({ progress }) => progress.shardsDone > 1);
      if (!(await drill.computing(runId))) throw new Error('the run ended before a fault could be struck');
      return runId;
    },
    /** Redis is frozen, so the run is committed and its jobs never arrive. */
    async killApiBeforeEnqueue() {
      redis.master().server.kill('SIGSTOP');
      const runId = await drill.api.submit(drill.spec);
      await restartApi(redis.restart);
      return runId;
    },
  };
  drill.spec = {
    ...valuation.spec,
    portfolio: await drill.api.upload('portfolio', readFileSync(valuation.book)),
    scenarios: { count: 2048, seed: 'drill' },
    shards: { policies: 256, scenarios: 256 },
  };
  drill.undisturbed = { status: 'completed', resultHash: (await drill.api.run(drill.spec)).resultHash };
  return drill;
}
