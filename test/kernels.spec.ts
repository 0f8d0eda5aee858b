import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { findCompiler, LEAST_NATIVE_WORK } from '#native';
import { startApi, startWorker, syntheticValuation } from './support/platform.js';
import { highwater, scratchFolder } from './support/processes.js';
import { newDatabase, sql } from './support/servers.js';
import { describeWith } from './support/tools.js';

let databaseUrl, api, spec, undisturbed;

const workerWith = (env, threads = 1) =>
  startWorker({ DATABASE_URL: databaseUrl, HIGHWATER_HOME: scratchFolder(), ...env }, threads);
const fallbacks = ({ stderr }) => stderr.split('\n').filter((line) => line.includes('portable kernel'));
const NO_COMPILER = [expect.stringContaining('there is no C compiler')];

beforeAll(async () => {
  databaseUrl = await newDatabase();
  const valuation = await syntheticValuation(256);
  api = await startApi({ env: { DATABASE_URL: databaseUrl }, databaseUrl });
  spec = {
    ...valuation.spec,
    portfolio: await api.upload('portfolio', readFileSync(valuation.book)),
    scenarios: { count: 2048, seed: 'kernels' },
    shards: { policies: 256, scenarios: 512 },
  };
});

test('under auto, a small run looks for no compiler, and a large one that finds none says so once', async () => {
  const worker = await workerWith({ PATH: scratchFolder() }, 2);
  undisturbed = await api.run(spec);
  expect(undisturbed).toMatchObject({ status: 'completed', kernels: ['portable'] });
  expect(fallbacks(worker)).toEqual([]);

  const runId = await api.submit({
    ...spec,
    scenarios: { count: 131_072 },
    shards: { policies: 256, scenarios: 256 },
  });
  const [{ total, largest }] = await sql(
    databaseUrl,
    'SELECT sum(work) AS total, max(work) AS largest FROM shards WHERE run_id = $1',
    [runId],
  );
  expect([total > LEAST_NATIVE_WORK, largest > LEAST_NATIVE_WORK]).toEqual([true, false]);
  const { kernels } = await api.when(runId, ({ progress }) => progress.shardsDone >= 4);
  await api.send('POST', `/v1/runs/${runId}/cancel`);
  expect(kernels).toEqual(['portable']);
  expect(fallbacks(await worker.stop())).toEqual(NO_COMPILER);
});

test('under native, a worker with no compiler gives the same bits, and says so once', async () => {
  const worker = await workerWith({ PATH: scratchFolder(), HIGHWATER_KERNEL: 'native' }, 2);
  expect(await api.run(spec)).toMatchObject({ resultHash: undisturbed.resultHash, kernels: ['portable'] });
  expect(fallbacks(await worker.stop())).toEqual(NO_COMPILER);
});

describeWith('gcc')('with a compiler', () => {
  test('a run shared by a native worker and a portable one has the undisturbed hash, and shows both', async () => {
    // They take turns, so that each is sure of a share.
    const portable = await workerWith({ HIGHWATER_KERNEL: 'portable' });
    const runId = await api.submit({ ...spec, shards: { policies: 256, scenarios: 64 } });
    await api.when(runId, ({ progress }) => progress.shardsDone >= 2);
    await portable.stop();
    const home = scratchFolder();
    const native = await workerWith({ HIGHWATER_KERNEL: 'native', HIGHWATER_HOME: home });

    const kernels = [findCompiler().instructionSets[0], 'portable'];
    expect(await api.ended(runId)).toMatchObject({
      resultHash: undisturbed.resultHash,
      kernels,
      progress: { workers: 2 },
    });
    expect(await api.get(`/v1/runs/${runId}/result`)).not.toHaveProperty('kernels');
    const shown = await highwater(['runs', 'show', runId, '--server', api.url], {
      HIGHWATER_API_KEY: api.key,
    });
    expect(shown.stdout).toMatch(new RegExp(`^Kernel +${kernels.join(', ')}$`, 'm'));
    expect(statSync(join(home, 'kernels')).mode & 0o777).toBe(0o700);
    expect(fallbacks(await native.stop())).toEqual([]);
  });
});
