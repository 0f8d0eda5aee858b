import { beforeAll, expect, test } from '@jest/globals';
import { randomStream } from '#numerics';
import { startDrill } from './support/drill.js';
import { describeWithRedis } from './support/servers.js';

const FAULTS = [
  'a worker killed',
  'every worker killed',
  'a worker drained',
  'a worker frozen past its lock and resumed',
  'Redis flushed',
  'Redis restarted',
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
      `${rounds} rounds of three faults at random`,
      async () => {
        const stream = randomStream(process.env.HIGHWATER_DRILL_SEED ?? 1, 'faults', 0);
        for (let round = 0; round < rounds; round++) {
          const runId = await drill.begin();
          for (let strike = 0; strike < 3; strike++)
            await drill.faults[FAULTS[Math.floor(stream.uniform() * FAULTS.length)]](runId);
          expect(await drill.api.ended(runId)).toMatchObject(drill.undisturbed);
        }
        expect((await drill.api.get('/v1/audit/verify')).problems).toEqual([]);
      },
      rounds * 120_000,
    );
});
