import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { Repositories, Store, entryHash } from '#store';
import { verify } from '../libs/store/src/verify/index.js';
import { startApi } from './support/platform.js';
import { ROOT, afterProcesses, highwater, highwaterJson, scratchFolder } from './support/processes.js';
import { newDatabase, sql } from './support/servers.js';
import { tinyBook, tinySpec } from './support/tiny.js';

let databaseUrl, api, approver, store, book, first, second;

const command = (args, client = api) => [
  [...args, '--server', client.url],
  { HIGHWATER_API_KEY: client.key },
];
const approve = (client, { runId }, body = {}) =>
  client.send('POST', `/v1/runs/${runId}/approve`, JSON.stringify(body));
const installation = async () => {
  const url = await newDatabase();
  return {
    databaseUrl: url,
    api: await startApi({ env: { DATABASE_URL: url }, databaseUrl: url }, ['--workers', 1]),
  };
};

beforeAll(async () => {
  ({ databaseUrl, api } = await installation());
  approver = await api.as('approver');
  store = await Store.connect(databaseUrl);
  afterProcesses(() => store.close());
  book = await api.upload('portfolio', tinyBook(100, 110), '&name=june.csv');
  first = await api.run(tinySpec(book));
  second = await api.run(tinySpec(await api.upload('portfolio', tinyBook(100, 120, 90), '&name=mended.csv')));
});

describe('approval', () => {
  test('is by a second person, once; a restatement needs a reason, and both remain', async () => {
    expect((await approve(api, first)).body.detail).toMatch(/other than its author/);
    const { approval } = await highwaterJson(...command(['runs', 'approve', first.runId], approver));
    expect(approval).toMatchObject({
      approvedBy: approver.actor,
      resultHash: first.resultHash,
      supersededBy: null,
    });
    expect((await approve(approver, first)).status).toBe(409);
    expect((await approve(approver, second)).body.detail).toMatch(/To restate it/);
    expect((await approve(approver, second, { supersedes: first.runId })).body.detail).toMatch(
      /reason: is required/,
    );
    expect(
      (await approve(approver, second, { supersedes: first.runId, reason: 'A policy was missing' })).status,
    ).toBe(200);

    expect((await api.get(`/v1/runs/${first.runId}`)).approval).toEqual({
      ...approval,
      supersededBy: second.runId,
    });
    const standing = async (knownAt) =>
      (await api.get(`/v1/approvals?valuationDate=2026-09-30&knownAt=${knownAt}`)).items.map(
        ({ result }) => result.resultHash,
      );
    expect([
      await standing('2020-01-01'),
      await standing(approval.approvedAt),
      await standing('2999-01-01'),
    ]).toEqual([[], [first.resultHash], [second.resultHash]]);
    expect((await highwater(...command(['audit', 'approved', '2026-09-30']))).stdout).toContain(second.runId);
  });
});

describe('an auditor can ask', () => {
  test('what differs between two runs', async () => {
    const diff = await highwaterJson(...command(['runs', 'diff', first.runId, second.runId]));
    expect(diff.specification).toEqual([
      {
        path: 'portfolio',
        before: expect.stringMatching(/^june.csv/),
        after: expect.stringMatching(/^mended.csv/),
      },
    ]);
    expect(diff.figures).toContainEqual({ path: 'totals.policies', before: 2, after: 3, change: 1 });
    expect(diff).toMatchObject({
      identical: false,
      policies: {
        added: 1,
        removed: 0,
        changed: 1,
        same: 1,
        largest: [{ id: 'P1' }, { id: 'P2', before: null }],
      },
    });
  });

  test('which runs used a file, what a policy was worth, and who did what', async () => {
    const copy = join(scratchFolder(), 'copy.csv');
    writeFileSync(copy, tinyBook(100, 110));
    const ids = ({ items }) => items.map(({ runId }) => runId);
    expect(ids(await highwaterJson(...command(['runs', 'list', '--dataset', copy])))).toEqual([first.runId]);
    expect(ids(await api.get('/v1/runs?search=MENDED'))).toEqual([second.runId]);
    expect(ids(await highwaterJson(...command(['audit', 'policy', 'P1'])))).toEqual([
      second.runId,
      first.runId,
    ]);
    const { items } = await highwaterJson(
      ...command(['audit', 'list', '--actor', approver.actor, '--from', first.submittedAt]),
    );
    expect(items.map(({ action }) => action)).toEqual(['run.approved', 'run.approved']);
    expect((await api.get('/v1/audit?to=2020-01-01')).items).toEqual([]);
    expect(
      (await api.get(`/v1/runs/${second.runId}/policies?sort=-claims&search=p`)).items.map(
        (row) => row.policy_id,
      ),
    ).toEqual(['P1', 'P0', 'P2']);
  });

  test('whether a run replays, which adds nothing to a policy’s history', async () => {
    const { identical, otherRunId } = await highwaterJson(...command(['replay', first.runId], approver));
    expect([identical, (await api.get(`/v1/runs/${otherRunId}`)).replay]).toEqual([
      true,
      { of: first.runId, identical: true },
    ]);
    expect((await api.get('/v1/policies/P1/history')).items).toHaveLength(2);
  });
});

describe('a bundle', () => {
  let other, bundle;

  beforeAll(async () => {
    other = await installation();
    bundle = await api.get(`/v1/runs/${second.runId}/bundle`);
  });

  test.each([
    ['a figure', (text) => text.replace('"policies":3', '"policies":4'), 'does not match its hash'],
    ['an input', (text) => text.replace('"bytes":"c', '"bytes":"d'), 'mended.csv does not match its hash'],
    [
      'the specification',
      (text) => text.replace('"flatRate":0.02', '"flatRate":0.03'),
      'not as its audit entries record it',
    ],
    ['the approver', (text) => text.replace(approver.actor, 'key:other'), 'has been altered'],
    [
      'its release',
      (text) => text.replace('"release":{"version":"', '$&9'),
      'not as its audit entries record it',
    ],
    ['its end', (text) => text.replace(/{"type":"end".*\n/, ''), 'cut short'],
    [
      'its origin',
      (text) =>
        text.replace(/"installation":"./, (start) => start.slice(0, -1) + (start.endsWith('0') ? 1 : 0)),
      'signature does not match',
    ],
  ])('with a change to %s is refused whole', async (_what, change, message) => {
    const { status, body } = await other.api.send(
      'POST',
      '/v1/bundles',
      gzipSync(change(gunzipSync(bundle).toString())),
    );
    expect([status, body.detail, (await other.api.get('/v1/datasets')).items]).toEqual([
      422,
      expect.stringContaining(message),
      [],
    ]);
  });

  test('verifies with no database, and replays in another installation', async () => {
    const file = join(scratchFolder(), 'run.gz');
    await highwaterJson(...command(['runs', 'export', second.runId, '--out', file]));
    expect(await highwaterJson(['audit', 'verify', '--bundle', file])).toMatchObject({
      ok: true,
      resultHash: second.resultHash,
    });
    await highwaterJson(...command(['runs', 'import', file], other.api));
    expect((await other.api.send('POST', '/v1/bundles', bundle)).status).toBe(201);
    expect(await other.api.get(`/v1/runs/${second.runId}/policies`)).toEqual(
      await api.get(`/v1/runs/${second.runId}/policies`),
    );
    expect((await highwaterJson(...command(['replay', second.runId], other.api))).identical).toBe(true);
    expect((await other.api.get('/v1/audit/verify')).problems).toEqual([]);
  });

  test('carries the version and commit that made its run', async () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    const release = { version, commit: readFileSync(join(ROOT, 'dist/commit.txt'), 'utf8') || null };
    expect(second.release).toEqual(release);
    expect((await other.api.get(`/v1/runs/${second.runId}/result`)).release).toEqual(release);
  });

  test('is how another release replays a run, without touching this database', async () => {
    const head = await api.get('/v1/audit/head');
    const env = { DATABASE_URL: databaseUrl };
    const replayed = await highwaterJson(['replay', first.runId, '--with', ROOT, '--workers', 1], env);
    expect(replayed).toMatchObject({
      runId: first.runId,
      identical: true,
      replayedWith: first.release.version,
    });
    expect(await api.get('/v1/audit/head')).toEqual(head);
    expect(await highwater(['replay', first.runId, '--with', scratchFolder()], env)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Highwater is not installed there'),
    });
  });

  test('whose last bits differ agrees under another engine, and fails under its own', async () => {
    const tamper = (text) => sql(other.databaseUrl, `SET session_replication_role = replica; ${text}`);
    const replay = () => highwater(...command(['replay', second.runId], other.api));
    const scale = (by) =>
      `UPDATE policy_results SET figures[2] = figures[2] * ${by} WHERE run_id = '${second.runId}' AND id = 'P1'`;
    await tamper(`${scale(1 + 1e-12)}; UPDATE results SET hash = 'other' WHERE run_id = '${second.runId}'`);
    expect(await replay()).toMatchObject({ status: 1 });
    await tamper("UPDATE runs SET engine_version = '0' WHERE replay_of IS NULL");
    expect(await replay()).toMatchObject({ status: 0, stdout: expect.stringMatching(/^The results agree/) });
    await tamper(scale(1 + 1e-8));
    expect(await replay()).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('policies.P1.accountValue'),
    });
  });

  test('from an engine that gave other figures replays as different, and says by how much', async () => {
    await sql(
      other.databaseUrl,
      `SET session_replication_role = replica; UPDATE runs SET engine_version = '0' WHERE replay_of IS NULL;
      UPDATE results SET hash = 'other', figures = jsonb_set(figures::jsonb, '{totals,accountValue}', '290')::json WHERE run_id = '${second.runId}'`,
    );
    const { status, stdout } = await highwater(...command(['replay', second.runId], other.api));
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/results differ.*engine has changed from 0.*totals.accountValue +290 +300 +10/s),
    ]);
    expect((await highwater(...command(['audit', 'verify'], other.api))).status).toBe(1);
  });
});

test('fifty runs submitted at once leave one unbroken chain, which still passes through an earlier head', async () => {
  const file = join(scratchFolder(), 'head.json');
  const head = await highwaterJson(...command(['audit', 'export']));
  writeFileSync(file, JSON.stringify(head));
  const ids = await Promise.all(
    Array.from({ length: 50 }, (_, seed) => api.submit(tinySpec(book, { scenarios: { count: 2, seed } }))),
  );
  for (const id of ids) await api.ended(id);
  expect(await highwaterJson(...command(['audit', 'verify', '--head', file]))).toMatchObject({
    ok: true,
    head: { seq: head.seq + 150 },
  });
});

describe('the database’s owner', () => {
  test.each([
    "UPDATE audit_entries SET actor = 'x'",
    'DELETE FROM audit_entries',
    'TRUNCATE audit_entries',
    "UPDATE dataset_parts SET bytes = ''",
    'DELETE FROM reading_chunks',
    "UPDATE results SET hash = ''",
    "UPDATE policy_results SET id = 'x'",
    'DELETE FROM scenario_results',
    "INSERT INTO policy_results SELECT run_id, -1, 'x', '{}' FROM results",
    "UPDATE runs SET status = 'running'",
    "UPDATE stages SET basis = '{}'",
    'DELETE FROM approvals',
  ])('is refused %s', (statement) => expect(sql(databaseUrl, statement)).rejects.toThrow('is refused'));

  /** Switches the triggers off, makes a change, verifies, and takes the change back. */
  async function afterTampering(change) {
    const { head } = await store.verify();
    const runner = store.source.createQueryRunner();
    await runner.startTransaction();
    try {
      await runner.query('SET LOCAL session_replication_role = replica');
      await (typeof change === 'string'
        ? runner.query(change.replaceAll('$run', `'${first.runId}'`))
        : change(runner));
      const { problems } = await verify(new Repositories(runner.manager), runner.manager, { head });
      return problems.map(({ kind, subject, cause }) => `${kind} ${subject}: ${cause}`).join('\n');
    } finally {
      await runner.rollbackTransaction();
      await runner.release();
    }
  }

  test.each([
    ["UPDATE audit_entries SET actor = 'x' WHERE seq IN (5, 9)", /^entry 5: the entry has been altered/],
    ['DELETE FROM audit_entries WHERE seq = 5', /^entry 5: the entry has been removed/],
    [
      'UPDATE audit_entries SET seq = -seq WHERE seq IN (5, 6); UPDATE audit_entries SET seq = 11 + seq WHERE seq < 0',
      /^entry 5: the entry is out of order/,
    ],
    ['DELETE FROM audit_entries WHERE seq > 100', /^head \d+: the trail has been shortened/],
    ["UPDATE dataset_parts SET bytes = bytes || 'x'", /the bytes of june.csv no longer match/],
    ["UPDATE reading_chunks SET bytes = bytes || 'x'", /the parsed form of june.csv no longer matches/],
    ["UPDATE inspections SET account = '{}'", /^reading .*how a file was read is not the one recorded$/m],
    ['DELETE FROM inspections', /^reading .*how a file was read has been removed$/m],
    [
      'UPDATE policy_results SET figures[3] = figures[3] + 1e-9 WHERE run_id = $run',
      /^result .*no longer matches its hash$/,
    ],
    [
      'DELETE FROM scenario_results WHERE run_id = $run AND position = 63',
      /^result .*no longer matches its hash$/,
    ],
    ["UPDATE results SET figures = '{}' WHERE run_id = $run", /^result .*no longer matches its hash$/],
    ["UPDATE runs SET spec = '{}' WHERE id = $run", /^run .*specification, inputs or author/],
    ['UPDATE runs SET release = NULL WHERE id = $run', /^run .*its release is not the one recorded$/],
    ["UPDATE stages SET basis = '{}' WHERE run_id = $run", /^run .*resolved specification/],
    ['DELETE FROM runs WHERE id = $run', /^run .*it has been removed$/],
    [
      "UPDATE approvals SET approved_by = 'x' WHERE run_id = $run",
      /^approval .*signature does not match it\napproval .*not the one recorded$/,
    ],
    ["UPDATE api_keys SET person = 'x'", /^key .*is not as recorded$/m],
    ["UPDATE api_keys SET role = 'admin'", /^key .*is not as recorded$/],
  ])('is caught after %s', async (statement, problem) =>
    expect(await afterTampering(statement)).toMatch(problem),
  );

  test('is caught by the exported head after rewriting the whole chain', async () => {
    const problems = await afterTampering(async (runner) => {
      let previousHash = '0'.repeat(64);
      for (const entry of await runner.query('SELECT * FROM audit_entries ORDER BY seq')) {
        const actor = entry.seq === '1' ? 'someone else' : entry.actor;
        const hash = entryHash({ ...entry, actor, previousHash });
        await runner.query(
          'UPDATE audit_entries SET actor = $2, previous_hash = $3, hash = $4 WHERE seq = $1',
          [entry.seq, actor, previousHash, hash],
        );
        previousHash = hash;
      }
    });
    expect(problems).toMatch(/^head \d+: the trail has been rewritten at or before the exported head$/);
  });
});
