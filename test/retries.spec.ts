import { readFileSync } from 'node:fs';
import { afterEach, beforeAll, expect, test } from '@jest/globals';
import { startApi, startWorker, syntheticValuation } from './support/platform.js';
import { until } from './support/processes.js';
import { ask } from './support/redis.js';
import { SHAPES, sql } from './support/servers.js';

const impatient = { HIGHWATER_LOCK_SECONDS: '1', HIGHWATER_RECONCILE_SECONDS: '0.5' };

for (const shape of SHAPES)
  shape.describe(`faults on ${shape.name}`, () => {
    let env, databaseUrl, redis, api, worker, spec, undisturbed;
    const query = (text, values?) => sql(databaseUrl, text, values);
    const attempts = (runId) =>
      query('SELECT starts, failures FROM shards WHERE run_id = $1 ORDER BY position', [runId]);

    /** Makes Postgres refuse the first `times` rows of a table that meet a condition: by default, as bad data. */
    const sabotage = (table, condition, times, code = 'data_exception') =>
      query(`
        CREATE SCHEMA sabotage;
        CREATE SEQUENCE sabotage.tries;
        CREATE FUNCTION sabotage.refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
          IF nextval('sabotage.tries') <= ${times} THEN RAISE 'no good' USING ERRCODE = '${code}'; END IF; RETURN NEW; END $$;
        CREATE TRIGGER refuse BEFORE INSERT ON ${table} FOR EACH ROW WHEN (${condition}) EXECUTE FUNCTION sabotage.refuse()`);

    beforeAll(async () => {
      ({ env, databaseUrl, redis } = await shape.create());
      env = { ...env, ...impatient };
      const valuation = await syntheticValuation(600);
      [api, worker] = [await startApi({ env, databaseUrl }), await startWorker(env)];
      spec = {
        ...valuation.spec,
        portfolio: await api.upload('portfolio', readFileSync(valuation.book)),
        scenarios: { count: 512, seed: 'faults' },
        shards: { policies: 256, scenarios: 64 },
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

    test('failed writes use up no tries', async () => {
      await sabotage('partials', 'NEW.position = 2', 4, 'disk_full');
      const run = await api.run(spec);
      expect(run).toMatchObject(undisturbed);
      expect((await attempts(run.runId))[2]).toEqual({ starts: 1, failures: 0 });
    });

    test('a shard that always fails ends the run, which names it, shows no total and can be resumed', async () => {
      await sabotage('partials', 'NEW.position = 2', 1000);
      const { runId, status, error } = await api.run(spec);
      expect(status).toBe('failed');
      expect(error).toMatch(/^Shard 3 \(policies 1–256 × scenarios 129–192\) failed 3 times: no good$/);
      expect((await api.send('GET', `/v1/runs/${runId}/policies`)).status).toBe(409);
      expect(await api.actions(runId)).toEqual(['run.queued', 'run.running', 'run.failed']);

      await query('DROP SCHEMA sabotage CASCADE');
      await resumes(runId);
    });

    test('a cancelled run leaves no jobs and no unfinished shards, and can be resumed', async () => {
      await sabotage('partials', 'NEW.position > 1', 1e6, 'disk_full');
      const runId = await api.submit(spec);
      const { progress } = await api.when(runId, ({ progress }) => progress.shardsDone === 2);
      worker.kill('SIGSTOP');
      // The worker may have been stopped with the run's row locked.
      const cancelling = api.send('POST', `/v1/runs/${runId}/cancel`);
      const resumeWorker = setTimeout(() => worker.kill('SIGCONT'), 2000);
      expect((await cancelling).body).toMatchObject({
        status: 'cancelled',
        progress: { ...progress, fraction: expect.closeTo(progress.fraction, 12) },
      });
      await until(async () => (await queued(runId)) <= 1);
      clearTimeout(resumeWorker);
      worker.kill('SIGCONT');
      expect(await attempts(runId)).toHaveLength(2);

      await query('DROP SCHEMA sabotage CASCADE');
      await resumes(runId);
      expect((await api.send('POST', `/v1/runs/${runId}/resume`)).status).toBe(409);
      expect((await api.get('/v1/audit/verify')).problems).toEqual([]);
    });

    test('a result that cannot be stored whole is not stored at all', async () => {
      await sabotage('scenario_results', 'NEW.position = 500', 1000);
      const { runId, error } = await api.run(spec);
      expect(error).toBe('Joining the shards failed 3 times: no good');
      expect(await query('SELECT 1 FROM policy_results WHERE run_id = $1', [runId])).toEqual([]);
    });

    test('a shard that outlasts its lock runs once', async () => {
      const run = await api.run({
        ...spec,
        scenarios: { count: 8192, seed: 1 },
        shards: { policies: 1024, scenarios: 16_384 },
      });
      expect([run.status, (await attempts(run.runId))[0]]).toEqual(['completed', { starts: 1, failures: 0 }]);
    });

    test('a small run is not kept waiting by a large one', async () => {
      const large = await api.submit({ ...spec, scenarios: { count: 10_000, seed: 1 } });
      await api.when(large, ({ progress }) => progress.shardsDone > 0);
      expect((await api.run({ ...spec, scenarios: { count: 64, seed: 1 } })).status).toBe('completed');
      expect((await api.get(`/v1/runs/${large}`)).progress.fraction).toBeLessThan(0.5);
      await api.send('POST', `/v1/runs/${large}/cancel`);
    });

    test('a worker refuses the shards of another engine', async () => {
      worker.kill('SIGSTOP');
      const runId = await api.submit(spec);
      await query(
        `SET session_replication_role = replica; UPDATE runs SET engine_version = '0' WHERE id = '${runId}'`,
      );
      worker.kill('SIGCONT');
      await worker.printed(/needs engine 0, and this worker has/);
      expect(await api.get(`/v1/runs/${runId}`)).toMatchObject({
        status: 'queued',
        progress: { shardsDone: 0 },
      });
      await api.send('POST', `/v1/runs/${runId}/cancel`);
    });

    test('the reconciler restores jobs that the queue has lost', async () => {
      worker.kill('SIGSTOP');
      const runId = await api.submit(spec);
      await loseJobs(runId);
      worker.kill('SIGCONT');
      expect(await api.ended(runId)).toMatchObject(undisturbed);
    });

    /** To the undisturbed hash, and without computing a finished shard again. */
    async function resumes(runId) {
      const finished = () =>
        query('SELECT position, completed_at FROM shards WHERE run_id = $1 AND completed_at IS NOT NULL', [
          runId,
        ]);
      const before = await finished();
      expect(before.length).toBeGreaterThan(1);
      expect((await api.send('POST', `/v1/runs/${runId}/resume`)).status).toBe(202);
      expect(await api.ended(runId)).toMatchObject({ ...undisturbed, error: null, progress: { shards: 25 } });
      expect(await finished()).toEqual(expect.arrayContaining(before));
    }

    const queued = async (runId) =>
      redis
        ? (await ask(redis.port, `KEYS *${runId}*`)).filter((key) => !key.endsWith(':lock')).length
        : (await query('SELECT 1 FROM bullmq.job WHERE id LIKE $1', [`${runId}%`])).length;

    async function loseJobs(runId) {
      await until(async () => (await queued(runId)) === 25);
      await (redis ? ask(redis.port, 'FLUSHALL') : query('DELETE FROM bullmq.job'));
      expect(await queued(runId)).toBe(0);
    }
  });
