import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { syntheticValuation } from './support/platform.js';
import {
  ROOT,
  highwater,
  highwaterJson,
  processesIn,
  scratchFolder,
  startHighwater,
  until,
} from './support/processes.js';
import { freePort, openHome } from './support/servers.js';

let valuation, small;

beforeAll(async () => {
  valuation = await syntheticValuation(300);
  small = valuation.variant({ scenarios: { count: 100, seed: 1 } });
});

describe('a first run', () => {
  let env, out, result;

  beforeAll(async () => {
    env = { HIGHWATER_HOME: scratchFolder() };
    out = join(scratchFolder(), 'new/folder');
    result = await highwaterJson(['run', small, '--out', out], env);
    await openHome(env.HIGHWATER_HOME);
  });

  test('gives its figures, and writes them by policy and by scenario', () => {
    expect(result).toMatchObject({
      kind: 'valuation',
      status: 'completed',
      method: 'simd-kernel',
      totals: { policies: 300 },
    });
    expect(result.groups).toHaveLength(19);
    expect(JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'))).toEqual(result);
    const [header, ...rows] = readFileSync(join(out, 'policies.csv'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    expect([header[0], rows.length]).toEqual(['policy_id', 300]);
    for (const total of [
      'accountValue',
      'claims',
      'riderFees',
      'baseFees',
      'expenses',
      'guaranteeValue',
      'bestEstimate',
    ])
      expect(
        rows.reduce((sum, row) => sum + Number(row[header.indexOf(total)]), 0) / result.totals[total],
      ).toBeCloseTo(1, 12);
    expect(readFileSync(join(out, 'scenarios.csv'), 'utf8').trim().split('\n')).toHaveLength(101);
  });

  test('is still there after the server has stopped and started', async () => {
    expect((await highwaterJson(['runs', 'list'], env)).items).toMatchObject([
      { runId: result.runId, status: 'completed' },
    ]);
    expect(await highwaterJson(['runs', 'show', result.runId], env)).toMatchObject(result);
    const { stdout } = await highwater(['runs', 'show', 'latest'], env);
    const money = (value) => Math.round(value).toLocaleString('en-US');
    expect(stdout).toMatch(
      RegExp(
        `Guarantee value +${money(result.totals.guaranteeValue)} +${money(result.totals.standardError)}\n`,
      ),
    );
  });

  test('explains a policy with months that add up to what the kernel stored', async () => {
    const { runId } = await highwaterJson(
      ['run', valuation.variant({ scenarios: { count: 2, seed: 1 } })],
      env,
    );
    const id = readFileSync(valuation.book, 'utf8').split('\n')[290].split(',')[0];
    const paths = await Promise.all(
      [1, 2].map((scenario) => highwaterJson(['explain', runId, id, '--scenario', scenario], env)),
    );
    const fees = paths
      .flatMap(({ months }) => months)
      .reduce((sum, month) => sum + month.deflator * month.riderFees, 0);
    expect(fees / 2 / paths[0].stored.riderFees).toBeCloseTo(1, 10);
    expect((await highwater(['explain', runId, id], env)).stdout).toMatch(/Month +Age +Deflator/);
    expect(await highwater(['explain', runId, 'nobody'], env)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no policy "nobody"/),
    });
    expect((await highwater(['explain', runId, id, '--scenario', 3], env)).status).toBe(2);
  });

  test('a bad file exits with 2 and names its row and column', async () => {
    writeFileSync(
      join(valuation.folder, 'bad.csv'),
      'policy_id,sex,age,term_months,account_value\n1,M,old,12,100\n',
    );
    const { status, stderr, json } = await highwater(
      ['run', valuation.variant({ portfolio: 'bad.csv' }), '--json'],
      env,
    );
    expect([status, json.faults]).toMatchObject([2, [{ file: 'bad.csv', row: 2, column: 'age' }]]);
    expect(stderr).toMatch(/^bad\.csv, row 2, column age: /);
  });

  test('the example in the repository runs', async () => {
    const example = await highwaterJson(['run', join(ROOT, 'examples/valuation/valuation.yaml')], env);
    expect(example).toMatchObject({ status: 'completed', warnings: [], totals: { policies: 8 } });
  });
});

test('mistakes that need no server exit with 2 and start none', async () => {
  const env = { HIGHWATER_HOME: join(scratchFolder(), 'home') };
  const cases = [
    [['run', 'absent.json'], /absent\.json: there is no such file/],
    [['run', valuation.variant({ portfolio: 'absent.csv' })], /portfolio: cannot read .*absent\.csv/],
    [['run', valuation.variant({ groupby: [] })], /did you mean "groupBy"/],
    [['run', small, '--workers', 'many'], /whole number/],
    [['run', small, '--out', small], /it is a file, not a folder/],
    [['run', small, '--server', `http://127.0.0.1:${await freePort()}`], /HIGHWATER_API_KEY/],
    [['rnu'], /Did you mean run/],
  ];
  for (const [args, message] of cases)
    expect(await highwater(args, env)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  expect(existsSync(env.HIGHWATER_HOME)).toBe(false);
});

test('a server that is not there is named, without its password', async () => {
  const address = `127.0.0.1:${await freePort()}`;
  const postgres = await highwater(['runs', 'list'], { DATABASE_URL: `postgres://u:hunter2@${address}/db` });
  const redis = await highwater(['runs', 'list'], {
    HIGHWATER_HOME: scratchFolder(),
    REDIS_URL: `redis://:hunter2@${address}`,
  });
  expect([postgres.status, postgres.stderr]).toEqual([
    1,
    `Cannot use the Postgres server of DATABASE_URL: connect ECONNREFUSED ${address}\n`,
  ]);
  expect([redis.status, redis.stderr]).toEqual([
    1,
    `Cannot use the Redis server of REDIS_URL: connect ECONNREFUSED ${address}\n`,
  ]);
});

(process.platform === 'linux' ? describe : describe.skip)('no process is left behind', () => {
  let home, env, long;

  beforeAll(() => {
    home = scratchFolder();
    env = { HIGHWATER_HOME: home };
    long = valuation.variant({ scenarios: { count: 500_000, seed: 1 }, groupBy: undefined });
  });

  test('after Ctrl-C while the database is first being made', async () => {
    const command = startHighwater(['run', long], env, { detached: true });
    await until(() => existsSync(join(home, 'postgres.new')) || existsSync(join(home, 'postgres')));
    process.kill(-command.pid, 'SIGINT');
    expect([(await command.ended).status, processesIn(home)]).toEqual([130, []]);
  });

  test('after three commands that share the server', async () => {
    const results = await Promise.all([1, 2, 3].map(() => highwaterJson(['run', small], env)));
    expect([new Set(results.map(({ resultHash }) => resultHash)).size, processesIn(home)]).toEqual([1, []]);
  });

  test('after Ctrl-C in mid-run, which cancels the run', async () => {
    const command = startHighwater(['run', long, '--json'], env, { detached: true });
    await command.printed(/\d%/);
    expect(processesIn(home)).not.toEqual([]);
    process.kill(-command.pid, 'SIGINT');
    const { status, json } = await command.ended;
    expect([status, json.status, processesIn(home)]).toEqual([130, 'cancelled', []]);
  });

  test('after SIGKILL, and the run can be cancelled later', async () => {
    const command = startHighwater(['run', long], env);
    await command.printed(/\d%/);
    await command.stop('SIGKILL');
    await until(() => processesIn(home).length === 0);
    expect((await highwaterJson(['runs', 'cancel', 'latest'], env)).status).toBe('cancelled');
  });
});
