import { randomUUID } from 'node:crypto';
import { beforeAll, expect, test } from '@jest/globals';
import pg from 'pg';
import { DataSource } from 'typeorm';
import { MIGRATIONS } from '../libs/store/src/migrations/index.js';
import { ResultDigest, Store } from '#store';
import { afterProcesses } from './support/processes.js';
import { newDatabase } from './support/servers.js';

async function connect(url) {
  const store = await Store.connect(url);
  afterProcesses(() => store.close());
  return store;
}

let store;

beforeAll(async () => {
  store = await connect(await newDatabase());
  await store.migrate({ upgrade: false });
});

const stageOf = (basis) => ({
  basis,
  shards: [0, 1].map((task) => ({ label: `${task}`, work: 1 + 2 * task, task: { task }, reads: [] })),
});

async function startedRun() {
  const id = randomUUID();
  const run = {
    id,
    kind: 'test',
    spec: {},
    inputs: [],
    sources: [],
    replayOf: null,
    warnings: [],
    engineVersion: '1',
    idempotencyKey: null,
    submittedBy: 'tester',
  };
  await store.runs.create(run, stageOf({ z: 1, a: 2 }));
  await store.runs.start('tester', id);
  return id;
}

async function partials(runId, stage) {
  const all = [];
  for await (const { partial } of store.shards.partials(runId, stage)) all.push(partial.toString());
  return all;
}

test('the migrations build exactly the schema that the entities describe', async () => {
  const { upQueries } = await store.source.driver.createSchemaBuilder().log();
  expect(upQueries.map(({ query }) => query)).toEqual([]);
});

test('processes that start together migrate once, and a database from a later release is refused', async () => {
  const url = await newDatabase();
  const stores = await Promise.all([url, url, url].map(connect));
  const applied = await Promise.all(stores.map((each) => each.migrate({ upgrade: false })));
  expect(applied.filter((names) => names.length > 0)).toHaveLength(1);
  await stores[0].source.query("INSERT INTO migrations (timestamp, name) VALUES (1, 'Future')");
  await expect(stores[0].migrate({ upgrade: true })).rejects.toThrow(/later Highwater \(migration Future\)/);
});

test('a database from before the chain is upgraded only when asked, with its trail and keys whole', async () => {
  const url = await newDatabase();
  const old = await new DataSource({
    type: 'postgres',
    driver: pg,
    url,
    migrations: MIGRATIONS.slice(0, 1),
  }).initialize();
  await old.runMigrations();
  const [{ id }] = await old.query(
    "INSERT INTO api_keys (id, name, hash) VALUES (gen_random_uuid(), 'old', 'x') RETURNING id",
  );
  await old.query(
    `INSERT INTO audit_entries (seq, actor, action, subject, details) VALUES (7, 'a', 'key.created', $1, '{"name":"old"}')`,
    [id],
  );
  await old.destroy();

  const upgraded = await connect(url);
  await expect(upgraded.migrate({ upgrade: false })).rejects.toThrow('highwater migrate');
  await upgraded.migrate({ upgrade: true });
  await upgraded.keys.create('b', 'new', 'viewer');
  expect(await upgraded.verify()).toMatchObject({ ok: true, head: { seq: 2 } });
  expect((await upgraded.keys.list()).map(({ role }) => role)).toEqual(['admin', 'viewer']);
});

test('a partial is stored once, and they come back in the order of the plan', async () => {
  const runId = await startedRun();
  await store.shards.complete({ runId, stage: 0, position: 1 }, 'a', Buffer.from('second'));
  expect(await store.shards.progress(runId, 0)).toEqual({
    shards: 2,
    shardsDone: 1,
    fraction: 0.75,
    workers: 1,
  });
  await store.shards.complete({ runId, stage: 0, position: 1 }, 'b', Buffer.from('again'));
  await store.shards.complete({ runId, stage: 0, position: 0 }, 'b', Buffer.from('first'));
  expect(await partials(runId, 0)).toEqual(['first', 'second']);
});

test('a run moves to its next stage once, and takes no partial for the last one', async () => {
  const runId = await startedRun();
  const advance = () => store.runs.advance('tester', runId, 0, stageOf({ next: true }));
  expect((await Promise.all([advance(), advance()])).sort()).toEqual([false, true]);
  await store.shards.complete({ runId, stage: 0, position: 0 }, 'late', Buffer.from('x'));
  expect(await store.shards.pending(runId, 0)).toEqual([0, 1]);
  expect(JSON.stringify([await store.runs.basis(runId, 0), await store.runs.basis(runId, 1)])).toBe(
    '[{"z":1,"a":2},{"next":true}]',
  );
});

test('the first ending stands', async () => {
  const runId = await startedRun();
  expect(await store.runs.end('tester', runId, { status: 'failed', error: 'a\0b' })).toBe(true);
  expect(await store.runs.end('tester', runId, { status: 'cancelled' })).toBe(false);
  expect(await store.runs.find(runId)).toMatchObject({ status: 'failed', error: 'ab' });
});

test('figures come back with every bit', async () => {
  const runId = await startedRun();
  const rows = [
    { id: 'tab\t"é"', figures: [0.1 + 0.2, -0, 5e-324, Number.MAX_VALUE] },
    { id: '\\N', figures: [1 / 3, -1e21, 123456789.12345679, 0] },
  ];
  await store.exclusively('test', (tx) => tx.results.addRows('policies', runId, 0, rows));
  expect(
    (await store.results.rows('policies', runId, { limit: 5 })).items.map(({ id, figures }) => ({
      id,
      figures: [...figures],
    })),
  ).toEqual(rows);
});

test('a resultHash follows the last bit of every row, but not the batches or the order of keys', () => {
  const hash = (figures, ...batches) => {
    const digest = new ResultDigest();
    for (const batch of batches)
      digest.add(
        'policies',
        ['value'],
        batch.map((value) => ({ id: 'p', figures: [value] })),
      );
    return digest.finish(figures);
  };
  expect(hash({ a: 1, b: 2 }, [1, 2, 3])).toBe(hash({ b: 2, a: 1 }, [1], [2, 3]));
  expect(hash({}, [1])).not.toBe(hash({}, [1 + Number.EPSILON]));
  expect(hash({ a: 1 }, [1])).not.toBe(hash({ a: 2 }, [1]));
  expect(() => hash({ totals: { claims: NaN } })).toThrow('totals.claims came out as NaN');
  expect(() => hash({}, [Infinity])).toThrow('value of "p" in policies came out as Infinity');
});
