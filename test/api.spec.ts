import { beforeAll, expect, test } from '@jest/globals';
import { startApi } from './support/platform.js';
import { highwater, highwaterJson } from './support/processes.js';
import { newDatabase, sql } from './support/servers.js';

const HEADER = 'policy_id,sex,age,term_months,account_value,living_type,living_base';
const book = (...ids) =>
  [HEADER, ...ids.map((id) => `"${id.replaceAll('"', '""')}",F,50,12,100,maturity,110`)].join('\n');
const still = { model: { type: 'black-scholes', sigma: 0 } };
const specFor = (portfolio) => ({
  kind: 'valuation',
  valuationDate: '2026-09-30',
  portfolio,
  market: { curve: { flatRate: 0.02 }, indices: { equity: still } },
  assumptions: { mortality: 'none' },
  scenarios: { count: 2, seed: 1 },
});

let env, api;

beforeAll(async () => {
  env = { DATABASE_URL: await newDatabase(), HIGHWATER_MAX_UPLOAD_MB: '1' };
  api = await startApi({ env, databaseUrl: env.DATABASE_URL }, ['--workers', 1]);
});

test('it listens on loopback unless told otherwise', () => {
  expect(api.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
});

test('a key is stored only as a hash, and stops working when it is revoked', async () => {
  const { key, id } = await highwaterJson(['keys', 'create', 'leaver'], env);
  const status = async () =>
    (await api.send('GET', '/v1/runs', undefined, { authorization: `Bearer ${key}` })).status;
  expect(await status()).toBe(200);
  expect((await highwater(['keys', 'create', 'leaver'], env)).status).toBe(2);
  await highwaterJson(['keys', 'revoke', 'leaver'], env);
  expect(await status()).toBe(401);
  expect(await api.actions(id)).toEqual(['key.created', 'key.revoked']);
  const stored = await sql(
    env.DATABASE_URL,
    'SELECT k::text FROM api_keys k UNION SELECT a::text FROM audit_entries a',
  );
  expect(JSON.stringify(stored) + api.server.stderr).not.toContain(key);
});

test('a bad file is refused whole, with every fault, and leaves nothing behind', async () => {
  const counts = () =>
    sql(
      env.DATABASE_URL,
      'SELECT (SELECT count(*) FROM datasets) d, (SELECT count(*) FROM reading_chunks) c, (SELECT count(*) FROM audit_entries) a',
    );
  const before = await counts();
  const good = Array.from({ length: 600 }, (_, id) => `P${id}`);
  const text = `${book(...good)}\nA,X,50,12,100,maturity,110\nB,F,50,12,lots,maturity,110`;
  const { status, type, body } = await api.send(
    'POST',
    '/v1/datasets?kind=portfolio&name=q3.csv&valuationDate=2026-09-30',
    text,
  );
  expect([status, type]).toEqual([422, 'application/problem+json; charset=utf-8']);
  expect(body.faults).toMatchObject([
    { file: 'q3.csv', row: 602, column: 'sex' },
    { file: 'q3.csv', row: 603, column: 'account_value' },
  ]);
  expect(await counts()).toEqual(before);
});

test('an upload answers with what was understood, and that account is kept', async () => {
  const { body } = await api.send(
    'POST',
    '/v1/datasets?kind=portfolio&name=kept.csv',
    `A title\n${book('K1', 'K2')}`,
  );
  expect(body.inspection).toMatchObject({
    ok: true,
    format: expect.stringContaining('row 2'),
    rows: { read: 2 },
  });
  expect(body.inspection.facts).toContainEqual({ name: 'Account value', value: 200 });
  const stored = await sql(
    env.DATABASE_URL,
    "SELECT account FROM inspections WHERE account->>'name' = 'kept.csv'",
  );
  expect([stored[0].account, await api.get(`/v1/datasets/${body.id}/inspection`)]).toEqual([
    body.inspection,
    body.inspection,
  ]);
});

test('an upload over the limit is refused', async () => {
  expect((await api.send('POST', '/v1/datasets?kind=curve', 'x'.repeat(1_100_000))).status).toBe(413);
});

test('the same bytes are one dataset, and messages use the name last given', async () => {
  const text = 'policy_id,sex,age,term_months,Fund gold\n1,M,50,12,100';
  const id = await api.upload('portfolio', text, '&name=june.csv');
  expect(await api.upload('portfolio', text, '&name=september.csv')).toBe(id);
  expect(await api.get(`/v1/datasets/${id}`)).toMatchObject({
    name: 'june.csv',
    size: text.length,
    uploadedBy: api.actor,
  });
  await expect(api.submit(specFor(id))).rejects.toThrow(/422: september\.csv, row 2, column Fund gold: /);
});

test.each([
  [
    'a path where a dataset should be',
    JSON.stringify(specFor('book.csv')),
    /portfolio: no dataset has the id "book.csv"/,
  ],
  ['a misspelt key', JSON.stringify({ ...specFor('x'), scenaros: {} }), /did you mean "scenarios"/],
  ['broken JSON', '{ "kind": ', /request/],
  ['no body', undefined, /./],
])('a submission with %s is refused', async (_name, body, message) => {
  const reply = await api.send('POST', '/v1/runs', body);
  expect([reply.status, reply.body.detail]).toEqual([422, expect.stringMatching(message)]);
});

test.each([
  ['/v1/runs/not-a-run', 404],
  ['/v1/runs/00000000-0000-0000-0000-000000000000/events', 404],
  ['/v1/datasets/%00', 404],
  ['/v1/nowhere', 404],
  ['/v1/policies/%00/history', 422],
  ['/v1/policies/%zz/history', 400],
  ['/v1/runs?limit=0', 422],
  ['/v1/runs?cursor=abc', 422],
  ['/v1/runs?limti=5', 422],
])('GET %s is a problem of status %i', async (path, status) => {
  expect(await api.send('GET', path)).toMatchObject({
    status,
    type: expect.stringMatching(/problem\+json/),
    body: { status },
  });
});

test('policy ids stay text in the database, in routes and in spreadsheets', async () => {
  const ids = ["O'Brien; DROP TABLE runs", '=1+1', '007', 'a/b\\N "ü" 日本'];
  const { runId } = await api.run(specFor(await api.upload('portfolio', book(...ids))));
  const { items } = await api.get(`/v1/runs/${runId}/policies`);
  expect(items.map((row) => row.policy_id)).toEqual(ids);
  expect(items[0].claims).toBeCloseTo(110 * Math.exp(-0.02) - 100, 10);
  for (const id of ids) {
    expect((await api.get(`/v1/policies/${encodeURIComponent(id)}/history`)).items).toMatchObject([
      { runId },
    ]);
    expect((await api.get(`/v1/runs/${runId}/explain?policy=${encodeURIComponent(id)}`)).months).toHaveLength(
      12,
    );
  }
  expect(await api.get(`/v1/runs/${runId}/policies?format=csv`)).toMatch(/\n"?'=1\+1"?,1,100,/);
});

test('indices named by numbers keep the order in which they were written', async () => {
  const spec = specFor(await api.upload('portfolio', book('1')));
  const text = JSON.stringify({ ...spec, market: { ...spec.market, indices: 'INDICES' } }).replace(
    '"INDICES"',
    `{ "500": ${JSON.stringify(still)}, "40": { "model": { "type": "black-scholes", "sigma": 0.3 } } }`,
  );
  const { runId } = await api.ended((await api.send('POST', '/v1/runs', text)).body.runId);
  expect((await api.get(`/v1/runs/${runId}/result`)).totals.claims).toBeCloseTo(
    110 * Math.exp(-0.02) - 100,
    10,
  );
});

test('a group’s policies are those of its label, across chunks, and sum to its total', async () => {
  const rows = Array.from(
    { length: 600 },
    (_, i) => `P${i},F,50,12,100,maturity,${110 + i},${i % 3 ? 'North' : 'South'}`,
  );
  const spec = specFor(await api.upload('portfolio', [`${HEADER},region`, ...rows].join('\n')));
  const { runId } = await api.run({ ...spec, groupBy: ['region'] });
  const { groups } = await api.get(`/v1/runs/${runId}/result`);
  const policies = (query) => api.get(`/v1/runs/${runId}/policies?${query}`);

  const { items } = await policies('group=1&limit=1000');
  expect(items.map((row) => row.policy_id)).toEqual(Array.from({ length: 200 }, (_, i) => `P${3 * i}`));
  expect(items.reduce((sum, row) => sum + row.claims, 0)).toBeCloseTo(groups[1].totals.claims, 6);
  expect(
    (await policies('group=0&sort=-claims&search=P1&limit=2')).items.map((row) => row.policy_id),
  ).toEqual(['P199', 'P197']);
  await expect(policies('group=2')).rejects.toThrow("422: group: the run's groups are numbered 0 to 1");
});
