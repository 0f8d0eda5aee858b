// Who may see, approve and remove what, and what the signatures prove.
import { createHash, generateKeyPairSync, verify } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from '@jest/globals';
import pg from 'pg';
import { clientOf, startApi } from './support/platform.js';
import { highwater, highwaterJson, scratchFolder, until } from './support/processes.js';
import { newDatabase, sql } from './support/servers.js';
import { tinyBook, tinySpec } from './support/tiny.js';

const pair = generateKeyPairSync('ed25519');
const publicKey = pair.publicKey.export({ type: 'spki', format: 'der' }).subarray(-32).toString('hex');
const STRANGER = 'ab'.repeat(32);

/** Twelve policies of one plan, each with a holder's name and a number that start with `mark`. */
const personalBook = (mark) =>
  [
    'policy_id,sex,age,term_months,account_value,living_type,living_base,plan,holder',
    ...Array.from(
      { length: 12 },
      (_, i) => `${mark}No${i},F,50,12,100,maturity,${100 + i},Saver,${mark}Name${i}`,
    ),
  ].join('\n');

let databaseUrl, api, local, folder;

const command = (...args) => [[...args, '--server', api.url], { HIGHWATER_API_KEY: api.key }];
const post = (path, body = {}, client = api) => client.send('POST', `/v1/${path}`, JSON.stringify(body));
const verification = (query = {}) => api.get(`/v1/audit/verify?${new URLSearchParams(query)}`);

/** The tables in which some row holds the text, as text or as bytes. */
async function tablesHolding(text) {
  const found = [];
  for (const { tablename } of await sql(
    databaseUrl,
    "SELECT tablename FROM pg_tables WHERE schemaname = 'public'",
  )) {
    const holding = `SELECT FROM ${tablename} t WHERE strpos(t::text, $1) > 0 OR strpos(t::text, $2) > 0`;
    if ((await sql(databaseUrl, holding, [text, Buffer.from(text).toString('hex')])).length > 0)
      found.push(tablename);
  }
  return found.sort();
}

beforeAll(async () => {
  [databaseUrl, folder] = [await newDatabase(), scratchFolder()];
  writeFileSync(join(folder, 'key.pem'), pair.privateKey.export({ type: 'pkcs8', format: 'pem' }));
  const env = {
    DATABASE_URL: databaseUrl,
    HIGHWATER_SIGNING_KEY_FILE: join(folder, 'key.pem'),
    HIGHWATER_TRUSTED_SIGNERS: STRANGER,
  };
  api = await startApi({ env, databaseUrl }, ['--workers', 1, '--sign-in']);
  local = clientOf(api.url, { key: (await api.server.printed(/#key=(\S+)\n/))[1] });
});

describe('personal data', () => {
  test('reaches a viewer by many routes, and a reader by none', async () => {
    const book = await api.upload('portfolio', `${personalBook('Seen')}\nNote: SeenName3 has moved`);
    const [byHolder, byPlan] = [
      await api.run(tinySpec(book, { groupBy: ['holder'] })),
      await api.run(tinySpec(book, { groupBy: ['plan'] })),
    ];
    await post(`runs/${byHolder.runId}/approve`, {}, await api.as('approver'));
    const { paths } = await api.get('/docs-json');
    async function routesThatShow(role, text) {
      const [client, showing] = [await api.as(role), []];
      for (const route of Object.keys(paths).filter((path) => paths[path].get && path.startsWith('/v1'))) {
        const id = route.includes('datasets') ? book : route.includes('history') ? 'SeenNo1' : byHolder.runId;
        const path = route.replace('{id}', id).replace('{other}', byPlan.runId);
        const { body } = await client.send(
          'GET',
          route.includes('explain') ? `${path}?policy=SeenNo1` : path,
        );
        const lines = Buffer.isBuffer(body) ? gunzipSync(body).toString() : JSON.stringify(body);
        if (lines.includes(text)) showing.push(route.replace(/^\/v1\/|{\w+}\/?/g, ''));
      }
      return showing;
    }
    expect(await routesThatShow('viewer', 'SeenName')).toEqual(
      expect.arrayContaining([
        'datasets/inspection',
        'runs/result',
        'runs/report',
        'runs/explain',
        'runs/bundle',
        'runs/events',
        'runs/diff/',
        'approvals',
        'audit',
      ]),
    );
    expect(await routesThatShow('reader', 'SeenName')).toEqual([]);
    const reader = await api.as('reader');
    expect((await reader.get(`/v1/runs/${byPlan.runId}/result`)).groups).toMatchObject([
      { labels: { plan: 'Saver' } },
    ]);
  });

  test('is dropped or pseudonymised before it is stored, and the figures stay', async () => {
    writeFileSync(join(folder, 'book.csv'), personalBook('Hidden'));
    writeFileSync(join(folder, 'spec.json'), JSON.stringify(tinySpec('book.csv')));
    const { runId, totals } = await highwaterJson(
      ...command('run', join(folder, 'spec.json'), '--drop', 'holder', '--pseudonymise', 'policy_id'),
    );
    expect(await tablesHolding('Hidden')).toEqual([]);
    const plain = await api.run(tinySpec(await api.upload('portfolio', personalBook('Plain'))));
    expect(totals).toEqual((await api.get(`/v1/runs/${plain.runId}/result`)).totals);

    // Next quarter's file gives a policy the same pseudonym.
    const later = await api.upload(
      'portfolio',
      personalBook('Hidden').replace(',100,', ',90,'),
      '&pseudonymise=["policy_id","holder"]',
    );
    await api.run(tinySpec(later));
    const [{ policy_id: id }] = (await api.get(`/v1/runs/${runId}/policies`)).items;
    expect([
      (await api.get(`/v1/policies/${id}/history`)).items.length,
      (await api.get('/v1/policies/HiddenNo0/history')).items.length,
      (await (await api.as('reader')).get('/v1/policies/HiddenNo0/history')).items.length,
      await tablesHolding('Hidden'),
    ]).toEqual([2, 2, 0, []]);

    for (const book of [later, await api.upload('portfolio', personalBook('Hidden'), '&drop=["holder"]')]) {
      const overrides = [{ where: { Holder: 'Y' }, lapse: { rate: 0.1 } }];
      const { body } = await post('runs', tinySpec(book, { assumptions: { mortality: 'none', overrides } }));
      expect(body.detail).toMatch(/the column "Holder" was (dropped|pseudonymised)/);
    }
  });

  test('is erased for good, and the trail verifies and says what is gone', async () => {
    const book = await api.upload('portfolio', personalBook('Erased'));
    const { runId } = await api.run(tinySpec(book));
    const [result, bundle] = [
      await api.get(`/v1/runs/${runId}/result`),
      await api.get(`/v1/runs/${runId}/bundle`),
    ];
    expect(await tablesHolding('Erased')).toEqual([
      'dataset_parts',
      'inspections',
      'policy_results',
      'reading_chunks',
    ]);

    expect(await highwaterJson(...command('erase', book, '--reason', 'Request 7'))).toEqual({
      datasets: [book],
      runs: [runId],
    });
    expect([await tablesHolding('Erased'), await api.get(`/v1/runs/${runId}/result`)]).toEqual([[], result]);
    const gone = { how: 'erased', by: api.actor, reason: 'Request 7' };
    expect(await verification()).toMatchObject({
      problems: [],
      gone: [
        { subject: book, ...gone },
        { subject: runId, ...gone },
      ],
    });
    for (const part of ['policies', 'bundle', 'explain?policy=ErasedNo1', 'scenario-set'])
      expect([part, (await api.send('GET', `/v1/runs/${runId}/${part}`)).status]).toEqual([part, 410]);
    expect(await api.get(`/v1/runs/${runId}/report`)).toContain(result.resultHash);
    expect((await post(`runs/${runId}/replay`)).body.detail).toMatch(/was erased on .* \(Request 7\)/);
    await expect(api.upload('portfolio', personalBook('Erased'))).rejects.toThrow('410');
    expect([(await api.send('POST', '/v1/bundles', bundle)).status, await tablesHolding('Erased')]).toEqual([
      410,
      [],
    ]);

    // What remains of the result is still held against its hash.
    const negate = `SET session_replication_role = replica; UPDATE scenario_results SET figures[1] = -figures[1] WHERE run_id = '${runId}'`;
    await sql(databaseUrl, negate);
    expect((await verification()).problems).toMatchObject([{ kind: 'result', subject: runId }]);
    await sql(databaseUrl, negate);
  });

  test('of an earlier quarter is erased, and the later ones can still be archived and brought back', async () => {
    const quarter = async (mark, previous?) => {
      const changes = {
        kind: 'quarter',
        regime: 'solvency2',
        greeks: false,
        stresses: [],
        entity: { symmetricAdjustment: 0 },
        previous,
      };
      const book = await api.upload('portfolio', personalBook(mark));
      return { book, ...(await api.run(tinySpec(book, changes))) };
    };
    const first = await quarter('Former');
    const { runId } = await quarter('Latter', first.runId);
    const whole = await api.get(`/v1/runs/${runId}/bundle`);
    await post(`datasets/${first.book}/erase`, { reason: 'Retention' });
    const rows = await api.get(`/v1/runs/${runId}/policies`);
    for (const bundle of [await api.get(`/v1/runs/${runId}/bundle`), whole]) {
      await post(`runs/${runId}/archive`, { location: 'Vault', bundleHash: STRANGER });
      expect((await api.send('POST', '/v1/bundles', bundle)).status).toBe(201);
      expect(await api.get(`/v1/runs/${runId}/policies`)).toEqual(rows);
    }
    expect(await tablesHolding('FormerName')).toEqual([]);
    expect((await verification()).problems).toEqual([]);
  });

  test('is not listed by a warning, nor shown to a reader as a code', async () => {
    const file = await api.upload('portfolio', personalBook('Listed'));
    const portfolio = {
      file,
      select: { plan: ['Saver'], holder: ['ListedName1', 'Somebody else'] },
      codes: { holder: { ListedName1: 'vip' } },
    };
    const { runId, warnings } = await api.run(tinySpec(file, { portfolio }));
    expect(warnings.join()).toMatch(/"Somebody else", which no row has(?!.*Listed)/);
    expect(JSON.stringify(await (await api.as('reader')).get(`/v1/runs/${runId}`))).not.toContain(
      'ListedName',
    );
  });

  test('is archived with its run, and comes back whole with the bundle', async () => {
    const book = await api.upload('portfolio', personalBook('Shelved'));
    const [{ runId }, sharing] = [await api.run(tinySpec(book)), await api.run(tinySpec(book))];
    const views = () =>
      Promise.all(
        ['policies', 'explain?policy=ShelvedNo1'].map((part) => api.get(`/v1/runs/${runId}/${part}`)),
      );
    const [before, file] = [await views(), join(folder, 'archive.gz')];
    const elsewhere = { location: 'Vault', bundleHash: STRANGER };
    expect((await post(`runs/${sharing.runId}/archive`, elsewhere)).body.datasets).toEqual([]);
    expect(await highwaterJson(...command('runs', 'archive', runId, '--out', file))).toEqual({
      datasets: [book],
      runs: [runId],
    });
    expect([await tablesHolding('Shelved'), (await verification()).problems]).toEqual([[], []]);
    expect((await api.get(`/v1/runs/${runId}`)).removed).toMatchObject({
      how: 'archived',
      reason: 'archive.gz',
    });

    expect((await api.send('POST', '/v1/bundles', readFileSync(file))).status).toBe(201);
    expect(await views()).toEqual(before);
    const { problems, gone } = await verification();
    expect([problems, gone.filter(({ how }) => how === 'archived')]).toMatchObject([
      [],
      [{ subject: sharing.runId }],
    ]);
  });
});

describe('an approval', () => {
  let book;
  beforeAll(async () => {
    book = await api.upload('portfolio', tinyBook(100));
  });

  test('stands once for an entity, however its name is typed', async () => {
    const approver = await api.as('approver');
    const statuses = [];
    for (const name of ['Example Life', ' example  LIFE ', 'Example\u00a0Li\u200bfe', 'Example Life Re']) {
      const run = await api.run(
        tinySpec(book, { kind: 'capital', regime: 'solvency2', entity: { name, symmetricAdjustment: 0 } }),
      );
      statuses.push((await post(`runs/${run.runId}/approve`, {}, approver)).status);
    }
    expect(statuses).toEqual([200, 409, 409, 200]);
  });

  test('is refused to the author under another identity, and shows who issued the approver’s', async () => {
    const account = userInfo().username;
    const spec = tinySpec(book, { valuationDate: '2026-12-31' });
    const [byKey, byLocal] = [await api.run(spec), await local.run(spec)];
    const named = await (await api.as('actuary', { person: 'Author' })).run(spec);
    const answer = async ({ runId }, client) => (await post(`runs/${runId}/approve`, {}, await client)).body;
    expect((await answer(byKey, local)).detail).toMatch(/cannot be told apart from the author/);
    expect((await answer(named, api.as('approver', { person: 'author ' }))).detail).toMatch(
      /other than its author/,
    );
    expect((await answer(byLocal, api.as('approver', { person: account }))).detail).toMatch(
      /other than its author/,
    );

    const key = await highwaterJson(
      ['keys', 'create', 'chief', '--role', 'approver', '--person', 'checker'],
      { DATABASE_URL: databaseUrl },
    );
    expect((await answer(byLocal, clientOf(api.url, key))).approval.attestation).toMatchObject({
      person: 'checker',
      issuedBy: `local:${account}`,
      issuedByAuthor: true,
      publicKey,
    });
  });
});

describe('the installation’s key', () => {
  const isGenuine = (message, signature) =>
    verify(null, Buffer.from(message), pair.publicKey, Buffer.from(signature, 'hex'));

  test('signs the head as the manual says, and every approval', async () => {
    const head = await api.get('/v1/audit/head');
    const statement = `{"hash":"${head.hash}","installation":"${head.installation}","seq":${head.seq}}`;
    expect(isGenuine(`{"purpose":"head","statement":${statement}}`, head.signature)).toBe(true);
    expect(await verification({ ...head, signers: publicKey })).toMatchObject({
      problems: [],
      signers: [publicKey],
    });

    const kinds = async (query) => [...new Set((await verification(query)).problems.map(({ kind }) => kind))];
    const [earlier] = (await api.get(`/v1/audit?cursor=${head.seq}&limit=1`)).items;
    expect(await kinds({ ...head, seq: earlier.seq, hash: earlier.hash })).toEqual(['head']);
    expect([await kinds({ signers: STRANGER }), await kinds({ ...head, signers: STRANGER })]).toEqual([
      ['approval'],
      ['head'],
    ]);
  });

  test('signs a bundle, and an installation that lists its signers takes no other', async () => {
    const { runId } = await api.run(tinySpec(await api.upload('portfolio', tinyBook(100))));
    const bundle = await api.get(`/v1/runs/${runId}/bundle`);
    const [, lines, end] = /^(.*\n)(.+\n)$/s.exec(gunzipSync(bundle).toString());
    const digest = createHash('sha256').update(lines).digest('hex');
    expect(isGenuine(`{"purpose":"bundle","statement":"${digest}"}`, JSON.parse(end).signature)).toBe(true);

    expect((await api.send('POST', '/v1/bundles', bundle)).body.signedBy).toBe(publicKey);
    expect((await api.send('POST', '/v1/bundles', gzipSync(`${lines}{"type":"end"}\n`))).body.detail).toMatch(
      /is not signed/,
    );
    writeFileSync(join(folder, 'run.gz'), bundle);
    expect(
      await highwater(['audit', 'verify', '--bundle', join(folder, 'run.gz'), '--signers', STRANGER]),
    ).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('not a trusted key'),
    });
  });
});

test('eleven submissions that wait for one book to be read hold one connection, and others are served', async () => {
  const [book, other] = [
    await api.upload('portfolio', tinyBook(1, 2, 3)),
    await api.upload('portfolio', tinyBook(4)),
  ];
  const holder = new pg.Client(databaseUrl);
  await holder.connect();
  await holder.query('SELECT pg_advisory_lock(hashtextextended($1, 0))', [`dataset ${book}`]);
  const waiting = async () =>
    (
      await holder.query(
        "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'",
      )
    ).rowCount;
  const submissions = Array.from({ length: 11 }, () => api.submit(tinySpec(book)));
  try {
    await until(waiting);
    expect([(await api.run(tinySpec(other))).status, await waiting()]).toEqual(['completed', 1]);
  } finally {
    await holder.end();
  }
  expect(new Set(await Promise.all(submissions)).size).toBe(11);
});
