import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { startApi, startWorker, syntheticValuation } from './support/platform.js';
import { highwater, highwaterJson, scratchFolder, until } from './support/processes.js';
import { SHAPES, sql } from './support/servers.js';

let valuation, reference;
const scenarios = { count: 300, seed: 'cluster' };
const smallShards = { policies: 256, scenarios: 64 };

beforeAll(async () => {
  valuation = await syntheticValuation(600);
  const file = valuation.variant({ scenarios });
  reference = await highwaterJson(['run', file, '--workers', 1], { HIGHWATER_HOME: scratchFolder() });
});

for (const shape of SHAPES)
  shape.describe(`${shape.name}, with the API and two workers as separate processes`, () => {
    let env, databaseUrl, api, spec, waiting;

    beforeAll(async () => {
      ({ env, databaseUrl } = await shape.create());
      api = await startApi({ env, databaseUrl });
      spec = {
        ...valuation.spec,
        scenarios,
        portfolio: await api.upload('portfolio', readFileSync(valuation.book)),
      };
      waiting = await api.get(`/v1/runs/${await api.submit(spec)}`);
      await Promise.all([startWorker(env), startWorker(env)]);
    });

    test('a run waits for a worker, and each change of its state is audited', async () => {
      expect(waiting).toMatchObject({ status: 'queued', resultHash: null, submittedBy: api.actor });
      expect(await api.ended(waiting.runId)).toMatchObject({
        status: 'completed',
        progress: { fraction: 1 },
      });
      expect(await api.actions(waiting.runId)).toEqual(['run.queued', 'run.running', 'run.completed']);
      expect(spec.portfolio).toBe(createHash('sha256').update(readFileSync(valuation.book)).digest('hex'));
      expect(await api.actions(spec.portfolio)).toContain('dataset.uploaded');
    });

    test.each([
      undefined,
      smallShards,
      { policies: 512, scenarios: 128 },
      { policies: 4096, scenarios: 4096 },
    ])('shards of %j give the bits of one thread alone', async (shards) =>
      expect((await api.run({ ...spec, shards })).resultHash).toBe(reference.resultHash),
    );

    test('another seed gives another hash, and both workers share the run', async () => {
      const run = await api.run({ ...spec, shards: smallShards, scenarios: { count: 1000, seed: 'other' } });
      expect(run).toMatchObject({
        status: 'completed',
        progress: { shards: 3 * 16 + 1, shardsDone: 3 * 16 + 1, workers: 2 },
      });
      expect(run.resultHash).not.toBe(reference.resultHash);
    });

    test('the command reaches the same result through a server, or through the workers alone', async () => {
      const file = valuation.variant({ scenarios });
      const remote = await highwaterJson(['run', file, '--server', api.url], { HIGHWATER_API_KEY: api.key });
      const direct = await highwaterJson(['run', file, '--workers', 0], env);
      expect([remote.resultHash, direct.resultHash]).toEqual([reference.resultHash, reference.resultHash]);
      const refused = await highwater(['runs', 'list', '--server', api.url], {
        HIGHWATER_API_KEY: 'hw_wrong',
      });
      expect([refused.status, refused.stderr]).toEqual([1, 'The API key is unknown or has been revoked\n']);
    });

    test('the stored rows add up to the totals, page by page', async () => {
      const { runId } = await api.run(spec);
      const all = async (table) => {
        const rows = [];
        for (let cursor = ''; cursor !== null;) {
          const page = await api.get(`/v1/runs/${runId}/${table}?limit=150${cursor && `&cursor=${cursor}`}`);
          rows.push(...page.items);
          cursor = page.nextCursor;
        }
        return rows;
      };
      const [policies, paths] = [await all('policies'), await all('scenarios')];
      const sum = (rows) => rows.reduce((total, row) => total + row.guaranteeValue, 0);
      expect([new Set(policies.map((row) => row.policy_id)).size, paths.length]).toEqual([600, 300]);
      expect(sum(policies) / reference.totals.guaranteeValue).toBeCloseTo(1, 12);
      expect(sum(paths) / 300 / reference.totals.guaranteeValue).toBeCloseTo(1, 12);
      const history = await api.get(`/v1/policies/${policies[7].policy_id}/history?limit=1`);
      expect(history.items).toMatchObject([
        { runId, valuationDate: '2026-09-30', claims: policies[7].claims },
      ]);
    });

    test('a target standard error is met in a second stage, whose rows alone are kept', async () => {
      const targetStandardError = reference.totals.standardError / 1.5;
      const { runId, progress } = await api.run({
        ...spec,
        scenarios: { ...scenarios, targetStandardError },
      });
      const result = await api.get(`/v1/runs/${runId}/result`);
      expect(result.totals.standardError).toBeLessThanOrEqual(targetStandardError);
      expect([progress.stage > 0, await api.actions(runId)]).toEqual([
        true,
        expect.arrayContaining(['run.advanced']),
      ]);
      expect(
        (await api.run({ ...spec, scenarios: { ...scenarios, count: result.scenarios } })).resultHash,
      ).toBe(result.resultHash);
    });

    test('exported scenarios read back to the same totals', async () => {
      const original = { ...spec, scenarios: { count: 20 } };
      const { runId } = await api.run(original);
      const file = await api.upload('scenarios', await api.get(`/v1/runs/${runId}/scenario-set`));
      const again = await api.run({ ...original, scenarios: { file } });
      expect((await api.get(`/v1/runs/${again.runId}/result`)).totals).toEqual(
        (await api.get(`/v1/runs/${runId}/result`)).totals,
      );
    });

    test('events report progress until the run ends', async () => {
      const runId = await api.submit({ ...spec, shards: smallShards, scenarios: { count: 1000, seed: 1 } });
      const { type, body } = await api.send('GET', `/v1/runs/${runId}/events`);
      const events = body
        .trim()
        .split('\n\n')
        .map((event) => JSON.parse(event.slice('data: '.length)));
      const fractions = events.map(({ progress }) => progress.fraction);
      expect(type).toMatch(/^text\/event-stream/);
      expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
      expect([fractions[0] < 1, events.at(-1).status]).toEqual([true, 'completed']);
    });

    test('one idempotency key makes one run, even when the requests race', async () => {
      const post = (body) =>
        api.send('POST', '/v1/runs', JSON.stringify(body), { 'idempotency-key': 'quarter-3' });
      const replies = await Promise.all(Array.from({ length: 12 }, () => post(spec)));
      expect(new Set(replies.map(({ status, body }) => `${status} ${body.runId}`))).toEqual(
        new Set([`202 ${replies[0].body.runId}`]),
      );
      expect((await post({ ...spec, scenarios: { count: 5 } })).body.detail).toMatch(
        /used for another specification/,
      );
      await api.ended(replies[0].body.runId);
    });

    test('cancelling frees threads that had many minutes of work in hand, and no result comes late', async () => {
      const lines = Array.from({ length: 8192 }, (_, id) => `${id},M,20,1200,100,100,ratchet`);
      const long = ['policy_id,sex,age,term_months,account_value,death_base,death_rule', ...lines].join('\n');
      const runId = await api.submit({
        ...spec,
        groupBy: undefined,
        portfolio: await api.upload('portfolio', long),
        scenarios: { count: 131_072, seed: 1 },
        shards: { policies: 8192, scenarios: 65_536 },
      });
      await until(
        async () =>
          (
            await sql(databaseUrl, 'SELECT 1 FROM shards WHERE run_id = $1 AND starts > 0 AND position < 2', [
              runId,
            ])
          ).length === 2,
      );
      expect((await api.send('POST', `/v1/runs/${runId}/cancel`)).body.status).toBe('cancelled');

      const next = await api.run(spec);
      expect(next.resultHash).toBe(reference.resultHash);
      expect((await api.send('GET', `/v1/runs/${runId}/result`)).status).toBe(409);
      expect(await api.actions(runId)).toEqual(['run.queued', 'run.running', 'run.cancelled']);
      expect((await api.send('POST', `/v1/runs/${next.runId}/cancel`)).status).toBe(409);
    });
  });
