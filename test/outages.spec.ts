// What an operator meets: servers that go silent, restart, or are not what they should be.
import { once } from 'node:events';
import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { Store, isOutage } from '#store';
import { startApi, startWorker } from './support/platform.js';
import {
  ROOT,
  afterProcesses,
  highwater,
  scratchFolder,
  start,
  startHighwater,
  until,
} from './support/processes.js';
import { startPooler, testWithPooler } from './support/pooler.js';
import { startProxy } from './support/proxy.js';
import { ask, startSecureCluster } from './support/redis.js';
import { describeWithRedis, newDatabase, sql, startRedis } from './support/servers.js';
import { tinyBook, tinySpec } from './support/tiny.js';

const ready = async (api) => (await api.send('GET', '/readyz')).status;

test('a connection that goes silent is given up and its lock freed, but a long query is waited for', async () => {
  const url = await newDatabase();
  const proxy = await startProxy(url);
  const store = await Store.connect(proxy.url, { timeoutMs: 2000, connections: 2 });
  afterProcesses(() => store.close());
  expect(await store.source.query('SELECT 1 AS done FROM pg_sleep(3.5)')).toEqual([{ done: 1 }]);

  const cutOff = store.exclusively('lock', (tx) => (proxy.silence(), proxy.mend(), tx.installationId()), 0);
  const error = await cutOff.catch((thrown) => thrown);
  expect([error.message, isOutage(error)]).toEqual(['Postgres has gone silent', true]);
  expect(await store.exclusively('lock', async () => 'free')).toBe('free');
  expect(isOutage(await store.source.query('SELECT 1 / 0').catch((thrown) => thrown))).toBe(false);
});

test('a worker whose queue cannot start says why, once, and ends', async () => {
  const url = new URL(await newDatabase());
  const role = url.pathname.slice(1);
  await sql(url.href, `CREATE ROLE ${role} LOGIN PASSWORD 'secret'; GRANT ALL ON SCHEMA public TO ${role}`);
  Object.assign(url, { username: role, password: 'secret' });
  expect(await highwater(['worker'], { DATABASE_URL: url.href })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^Cannot keep the queue in Postgres: permission denied for database .*\n$/),
  });
});

test('a home that cannot be written is named', async () => {
  const home = scratchFolder();
  chmodSync(home, 0o500);
  // Root writes anywhere, unless it gives that power up.
  const humble = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
  const [command, ...args] = [...humble, process.execPath, join(ROOT, 'bin/highwater.js'), 'keys', 'list'];
  expect(await start(command, args, { env: { HIGHWATER_HOME: home } }).ended).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`${home}: it cannot be written`),
  });
});

describe('with the queue in a Postgres that comes and goes', () => {
  let databaseUrl, proxy, env, api, spec, temporary;

  beforeAll(async () => {
    databaseUrl = await newDatabase();
    [proxy, temporary] = [await startProxy(databaseUrl), scratchFolder()];
    env = { DATABASE_URL: proxy.url, HIGHWATER_LOCK_SECONDS: '1', HIGHWATER_RECONCILE_SECONDS: '0.5' };
    api = await startApi({ env: { ...env, TMPDIR: temporary }, databaseUrl });
    spec = tinySpec(await api.upload('portfolio', tinyBook(100)));
  });

  test('a shard past its deadline fails its run, and a worker cut off in silence still stops when told', async () => {
    const own = await startProxy(databaseUrl);
    const limits = {
      HIGHWATER_SHARD_SECONDS: '0.001',
      HIGHWATER_DRAIN_SECONDS: '1',
      HIGHWATER_TIMEOUT_SECONDS: '3',
    };
    const worker = await startWorker({ ...env, ...limits, DATABASE_URL: own.url });
    // A thread that is ended is replaced, and no thread starts in a millisecond.
    const run = await api.run({ ...spec, scenarios: { count: 100_000, seed: 1 } });
    expect(run.error).toMatch(/^Shard .* failed 3 times: it passed its deadline of 0.001 seconds/);
    own.silence();
    expect((await worker.stop('SIGTERM')).status).toBe(0);
  });

  test('the API answers 503, and the command waits, sends its run once and sees it complete', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'book.csv'), tinyBook(100));
    writeFileSync(join(folder, 'spec.json'), JSON.stringify(tinySpec('book.csv')));
    // The first submission is accepted, and its answer lost.
    let submissions = 0;
    const front = createServer((asked, answer) => {
      const lose = asked.url === '/v1/runs' && ++submissions === 1;
      const passed = request(
        api.url + asked.url,
        { method: asked.method, headers: asked.headers },
        (reply) => {
          if (lose) return void answer.destroy();
          reply.on('error', () => answer.destroy()).pipe(answer.writeHead(reply.statusCode, reply.headers));
        },
      );
      asked.pipe(passed);
    }).listen(0, '127.0.0.1');
    await once(front, 'listening');
    afterProcesses(() => front.close().closeAllConnections());
    const server = `http://127.0.0.1:${front.address().port}`;
    const command = startHighwater(['run', join(folder, 'spec.json'), '--json', '--server', server], {
      HIGHWATER_API_KEY: api.key,
    });
    await command.printed(/\d%/);

    proxy.cut();
    const { status, headers } = await api.send('GET', '/v1/runs');
    expect([status, headers.get('retry-after'), await ready(api)]).toEqual([503, '1', 503]);
    await command.printed(/The database is not available/);
    proxy.mend();
    const worker = await startWorker(env);
    expect((await command.ended).json.status).toBe('completed');
    const { items } = await api.get('/v1/runs');
    expect([submissions, items.map((run) => run.status)]).toEqual([2, ['completed', 'failed']]);
    await worker.stop();
  });

  test('on SIGTERM the API finishes an upload, ends its streams, and leaves no file', async () => {
    const headers = { authorization: `Bearer ${api.key}` };
    const events = await fetch(`${api.url}/v1/runs/${await api.submit(spec)}/events`, { headers });
    const upload = request(`${api.url}/v1/datasets?kind=portfolio`, {
      method: 'POST',
      headers: { ...headers, expect: '100-continue' },
    });
    await once(upload, 'continue');
    upload.write(tinyBook(100, 110));
    api.server.kill('SIGTERM');
    expect(await events.text()).toContain('"status":"queued"');
    const [reply] = await once(upload.end('\nLast,F,50,12,100,maturity,90'), 'response');
    expect(JSON.parse(await text(reply)).inspection.rows.read).toBe(3);
    expect([(await api.server.ended).status, readdirSync(temporary)]).toEqual([0, []]);
  });
});

describeWithRedis('Redis', () => {
  test('may be a cluster behind TLS, whose certificate is checked', async () => {
    const [databaseUrl, { url, cert }] = await Promise.all([newDatabase(), startSecureCluster()]);
    const env = { DATABASE_URL: databaseUrl, REDIS_URL: url };
    expect(await highwater(['worker'], env)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^Cannot use the Redis server.*self.signed certificate/),
    });
    const api = await startApi({ env: { ...env, NODE_EXTRA_CA_CERTS: cert }, databaseUrl }, ['--workers', 1]);
    const run = await api.run(tinySpec(await api.upload('portfolio', tinyBook(100))));
    expect([run.status, await ready(api), (await api.server.stop()).status]).toEqual(['completed', 200, 0]);
  });

  testWithPooler('is needed where Postgres is behind PgBouncer, which may speak TLS', async () => {
    const databaseUrl = await newDatabase();
    const env = { DATABASE_URL: await startPooler(databaseUrl) };
    expect(await highwater(['worker'], env)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^Cannot keep the queue in Postgres: unsupported startup parameter.*\n$/),
    });
    const api = await startApi({ env: { ...env, REDIS_URL: (await startRedis()).url }, databaseUrl }, [
      '--workers',
      1,
    ]);
    const run = await api.run(tinySpec(await api.upload('portfolio', tinyBook(100))));
    expect([run.status, (await api.get('/v1/audit/verify')).problems]).toEqual(['completed', []]);
    await api.server.stop();
  });

  describe('alone', () => {
    let redis, env, api, spec;

    beforeAll(async () => {
      const databaseUrl = await newDatabase();
      redis = await startRedis();
      env = { DATABASE_URL: databaseUrl, REDIS_URL: redis.url, HIGHWATER_RECONCILE_SECONDS: '0.05' };
      api = await startApi({ env: { ...env, HIGHWATER_TIMEOUT_SECONDS: '3' }, databaseUrl });
      spec = tinySpec(await api.upload('portfolio', tinyBook(100)), {
        scenarios: { count: 2560, seed: 1 },
        shards: { policies: 256, scenarios: 64 },
      });
    });

    test('is not sent again the jobs that it holds', async () => {
      const runId = await api.submit(spec);
      await until(async () => (await ask(redis.port, `KEYS *${runId}*`)).length === 41);
      await startWorker(env);
      await api.ended(runId);
      const [events] = await ask(redis.port, 'KEYS *:events');
      const repeats = (await ask(redis.port, `XRANGE ${events} - +`)).filter(
        ([, [, event, , job]]) => event === 'duplicated' && !job.endsWith('all'),
      );
      expect(repeats).toEqual([]);
    });

    test('is not ready while it is a replica, and runs go on when it is a master again', async () => {
      await ask(redis.port, `REPLICAOF 127.0.0.1 ${(await startRedis()).port}`);
      const runId = await api.submit(spec);
      expect(await ready(api)).toBe(503);
      expect(await highwater(['worker'], env)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('READONLY'),
      });
      await ask(redis.port, 'REPLICAOF NO ONE');
      expect((await api.ended(runId)).status).toBe('completed');
      await until(async () => (await ready(api)) === 200);
    });

    test('an upload that stalls is ended', async () => {
      const headers = { authorization: `Bearer ${api.key}` };
      const upload = request(`${api.url}/v1/datasets?kind=portfolio`, { method: 'POST', headers });
      upload.on('error', () => undefined).write('policy_id');
      expect((await once(upload, 'response'))[0].statusCode).toBe(408);
      upload.destroy();
    });
  });
});
