import { beforeAll, expect, test } from '@jest/globals';
import { randomStream } from '#numerics';
import { startDrill } from './support/drill.js';
import { describeWithRedis } from './support/servers.js';

const FAULTS = [
  'a worker killed',
  'every worker killed',
  'a worker drained',
  'a worker frozen past its lock and resumed',
  'the API killed',
  'Redis flushed',
  'Redis restarted',
  'Redis failed over',
  'Postgres gone silent',
  'Postgres refusing writes',
  'Postgres restarted',
  'every shard delivered twice',
];

describeWithRedis('a run ends with the undisturbed resultHash after', () => {
  let drill;

  beforeAll(async () => {
    drill = await startDrill();
  });

  test.each(FAULTS)('%s', async (fault) => {
    const runId = await drill.begin();
    await drill.faults[fault](runId);
    expect(await drill.api.ended(runId)).toMatchObject(drill.undisturbed);
    expect(await drill.api.actions(runId)).toEqual(['run.queued', 'run.running', 'run.completed']);
    expect(await drill.query('SELECT FROM shards WHERE failures > 0')).toEqual([]);
  });

  test('the API killed between commit and enqueue', async () => {
    const runId = await drill.killApiBeforeEnqueue();
    expect(await drill.api.ended(runId)).toMatchObject(drill.undisturbed);
  });

  test('all of these, with the workers still up and the record intact', async () => {
    expect(drill.workers.map(({ status }) => status)).toEqual([undefined, undefined]);
    expect(await drill.api.get('/v1/audit/verify')).toMatchObject({
      ok: true,
      checked: { runs: FAULTS.length + 2 },
    });
  });

  // A longer mix, outside CI: npm run drill
  const rounds = Number(process.env.HIGHWATER_DRILL_ROUNDS ?? 0);
  if (rounds > 0)
    test(
      `${rounds} longer runs, each struck at random for as long as it lasts`,
      async () => {
        const stream = randomStream(process.env.HIGHWATER_DRILL_SEED ?? 1, 'faults', 0);
        const spec = { ...drill.spec, scenarios: { count: 8192, seed: 'drill' } };
        const { resultHash } = await drill.api.run(spec);
        const kinds = Object.keys(drill.faults);
        const struck = Object.fromEntries(kinds.map((fault) => [fault, 0]));
        for (let round = 0; round < rounds; round++) {
          const runId = await drill.begin(spec);
          while (await drill.computing(runId)) {
            const fault = kinds[Math.floor(stream.uniform() * kinds.length)];
            await drill.faults[fault](runId);
            struck[fault]++;
            await drill.recovered(runId);
          }
          expect(await drill.api.ended(runId)).toMatchObject({ status: 'completed', resultHash });
        }
        expect((await drill.api.get('/v1/audit/verify')).problems).toEqual([]);
        console.table(struck);
      },
      (rounds + 1) * 180_000,
    );
});
