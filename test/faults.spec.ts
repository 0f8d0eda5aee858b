import { readFileSync } from 'node:fs';
import { afterEach, beforeAll, expect, test } from '@jest/globals';
import { Redis } from 'ioredis';
import { startApi, startWorker, syntheticValuation } from './support/platform.js';
import { until } from './support/processes.js';
import { SHAPES, sql } from './support/servers.js';

const impatient = { HIGHWATER_LOCK_SECONDS: '1', HIGHWATER_RECONCILE_SECONDS: '0.5' };

for (const shape of SHAPES)
  shape.describe(`faults on ${shape.name}`, () => {
    let env, databaseUrl, redis, api, worker, spec, undisturbed;
    const query = (text, values?) => sql(databaseUrl, text, values);
    const attempts = (runId) =>
      query('SELECT starts, failures FROM shards WHERE run_id = $1 ORDER BY position', [runId]);

    /** Makes Postgres refuse the first `times` rows of a table that meet a condition. */
    const sabotage = (table, condition, times) =>
      query(`
        CREATE SCHEMA sabotage;
        CREATE SEQUENCE sabotage.tries;
        CREATE FUNCTION sabotage.refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
          IF nextval('sabotage.tries') <= ${times} THEN RAISE 'the disk is full'; END IF; RETURN NEW; END $$;
        CREATE TRIGGER refuse BEFORE INSERT ON ${table} FOR EACH ROW WHEN (${condition}) EXECUTE FUNCTION sabotage.refuse()`);

    beforeAll(async () => {
      ({ env, databaseUrl, redis } = await shape.create());
      env = { ...env, ...impatient };
      const valuation = await syntheticValuation(600);
      [api, worker] = [await startApi(env), await startWorker(env)];
      spec = {
        ...valuation.spec,
        portfolio: await api.upload('portfolio', readFileSync(valuation.book)),
        scenarios: { count: 2048, seed: 'faults' },
        shards: { policies: 256, scenarios: 256 },
      };
      undisturbed = { status: 'completed', resultHash: (await api.run(spec)).resultHash };
    });

    afterEach(() => query('DROP SCHEMA IF EXISTS sabotage CASCADE'));

    test('a shard that fails twice is retried', async () => {
      await sabotage('partials', 'NEW.position = 2', 2);
      const run = await api.run(spec);
      expect(run).toMatchObject(undisturbed);
      expect((await attempts(run.runId))[2]).toEqual({ starts: 3, failures: 2 });
    });

    test('a shard that always fails ends the run, which names it and shows no total', async () => {
      await sabotage('partials', 'NEW.position = 2', 1000);
      const { runId, status, error } = await api.run(spec);
      expect(status).toBe('failed');
      expect(error).toMatch(
        /^Shard 3 \(policies 1–256 × scenarios 513–768\) failed 3 times: the disk is full$/,
      );
      expect((await api.send('GET', `/v1/runs/${runId}/policies`)).status).toBe(409);
      expect(await api.actions(runId)).toEqual(['run.queued', 'run.running', 'run.failed']);
    });

    test('a result that cannot be stored whole is not stored at all', async () => {
      await sabotage('scenario_results', 'NEW.position = 2000', 1000);
      const { runId, error } = await api.run(spec);
      expect(error).toBe('Joining the shards failed 3 times: the disk is full');
      expect(await query('SELECT 1 FROM policy_results WHERE run_id = $1', [runId])).toEqual([]);
    });

    test('a shard that outlasts its lock runs once', async () => {
      const run = await api.run({
        ...spec,
        scenarios: { count: 16_384, seed: 1 },
        shards: { policies: 1024, scenarios: 16_384 },
      });
      expect([run.status, (await attempts(run.runId))[0]]).toEqual(['completed', { starts: 1, failures: 0 }]);
    });

    test('a run outlives two workers killed in turn', async () => {
      const runId = await api.submit(spec);
      for (let deaths = 0, done = 0; deaths < 2; deaths++) {
        await api.when(runId, ({ progress }) => progress.shardsDone > done);
        await worker.stop('SIGKILL');
        done = (await api.get(`/v1/runs/${runId}`)).progress.shardsDone;
        expect(done).toBeLessThan(24);
        worker = await startWorker(env);
      }
      expect(await api.ended(runId)).toMatchObject(undisturbed);
    });

    test('the reconciler restores jobs that the queue has lost', async () => {
      worker.kill('SIGSTOP');
      const runId = await api.submit(spec);
      await loseJobs(runId);
      worker.kill('SIGCONT');
      expect(await api.ended(runId)).toMatchObject(undisturbed);
    });

    async function loseJobs(runId) {
      const client = redis && new Redis(redis.url);
      const queued = async () =>
        client
          ? (await client.keys(`*${runId}*`)).length
          : (await query('SELECT 1 FROM bullmq.job WHERE id LIKE $1', [`${runId}%`])).length;
      await until(async () => (await queued()) === 25);
      await (client ? client.flushall() : query('DELETE FROM bullmq.job'));
      expect(await queued()).toBe(0);
      client?.disconnect();
    }
  });
