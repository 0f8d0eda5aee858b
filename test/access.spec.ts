import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { SignJWT, UnsecuredJWT, exportJWK, generateKeyPair } from 'jose';
import { startApi } from './support/platform.js';
import { newDatabase } from './support/servers.js';
import { tinyBook, tinySpec } from './support/tiny.js';

const OPEN = ['get /healthz', 'get /readyz', 'get /metrics', 'get /sign-in', 'get /schemas/{name}.json'];
// Every other GET is for any role.
const RESTRICTED = {
  'post /v1/datasets': ['actuary', 'admin'],
  'post /v1/inspect': ['actuary', 'admin'],
  'post /v1/runs': ['actuary', 'admin'],
  'post /v1/runs/{id}/cancel': ['actuary', 'admin'],
  'post /v1/runs/{id}/label': ['actuary', 'admin'],
  'post /v1/runs/{id}/stresses': ['actuary', 'admin'],
  'post /v1/runs/{id}/resume': ['actuary', 'admin'],
  'post /v1/runs/{id}/replay': ['actuary', 'approver', 'admin'],
  'post /v1/runs/{id}/approve': ['approver', 'admin'],
  'post /v1/bases': ['actuary', 'admin'],
  'post /v1/bases/{id}/approve': ['approver', 'admin'],
  'post /v1/bundles': ['admin'],
  'post /v1/datasets/{id}/erase': ['admin'],
  'post /v1/runs/{id}/archive': ['admin'],
  'get /v1/runs/{id}/bundle': ['viewer', 'actuary', 'approver', 'admin'],
  'get /v1/runs/{id}/years/{year}/book': ['viewer', 'actuary', 'approver', 'admin'],
  'post /v1/plans': ['actuary', 'admin'],
  'post /v1/products/check': ['actuary', 'admin'],
  'post /v1/price': ['actuary', 'admin'],
};

let api, provider, issuer, signingKey;

beforeAll(async () => {
  const pair = await generateKeyPair('ES256');
  signingKey = pair.privateKey;
  const keys = [await exportJWK(pair.publicKey)];
  provider = createServer((request, response) =>
    response.end(JSON.stringify(request.url === '/keys' ? { keys } : { issuer, jwks_uri: `${issuer}/keys` })),
  ).listen(0, '127.0.0.1');
  await once(provider, 'listening');
  issuer = `http://127.0.0.1:${provider.address().port}`;
  const databaseUrl = await newDatabase();
  const env = {
    DATABASE_URL: databaseUrl,
    HIGHWATER_OIDC_ISSUER: issuer,
    HIGHWATER_OIDC_AUDIENCE: 'highwater',
    HIGHWATER_OIDC_ROLES_CLAIM: 'realm.roles',
    HIGHWATER_REQUESTS_A_MINUTE: '300',
    HIGHWATER_PROXIES: '1',
    HIGHWATER_MAX_POLICIES: '512',
    HIGHWATER_MAX_WORK: '1e8',
  };
  api = await startApi({ env, databaseUrl });
});

afterAll(() => new Promise((resolve) => provider.close(resolve).closeAllConnections()));

const token = (claims = {}, key = signingKey) =>
  new SignJWT({
    iss: issuer,
    aud: 'highwater',
    sub: 'subject-1',
    exp: Date.now() / 1000 + 600,
    realm: { roles: ['approver', 'other'] },
    ...claims,
  })
    .setProtectedHeader({ alg: 'ES256' })
    .sign(key);
const me = async (bearer) =>
  api.send('GET', '/v1/me', undefined, { authorization: `Bearer ${await bearer}` });

test('every route lets in just the roles that it should', async () => {
  const { paths } = await api.get('/docs-json');
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method} ${path}`),
  );
  expect(routes).toEqual(expect.arrayContaining([...OPEN, ...Object.keys(RESTRICTED)]));
  const bearers = { nobody: '', stranger: 'hw_wrong', 'no role': await token({ realm: {} }) };
  const roles = ['reader', 'viewer', 'actuary', 'approver', 'admin'];
  for (const role of roles) bearers[role] = (await api.as(role)).key;

  for (const route of routes) {
    const [method, path] = route.split(' ');
    const admitted = [];
    for (const [who, bearer] of Object.entries(bearers)) {
      const { status } = await api.send(method.toUpperCase(), path.replace(/{\w+}/g, 'x'), undefined, {
        authorization: `Bearer ${bearer}`,
      });
      expect(status).toBeLessThan(500);
      if (status !== 401 && status !== 403) admitted.push(who);
    }
    expect([route, admitted]).toEqual([
      route,
      OPEN.includes(route) ? Object.keys(bearers) : (RESTRICTED[route] ?? (method === 'get' && roles)),
    ]);
  }
});

test('a token of the identity provider signs its subject in, with the roles in it', async () => {
  expect((await me(token())).body).toEqual({
    actor: 'oidc:subject-1',
    roles: ['approver'],
    person: null,
    issuedBy: issuer,
    permissions: ['read', 'replay', 'approve', 'personal'],
  });
});

test('no other token does, and none is logged', async () => {
  const tokens = await Promise.all([
    token({ exp: Date.now() / 1000 - 600 }),
    token({ exp: undefined }),
    token({ aud: 'another-service' }),
    token({ iss: `${issuer}/other` }),
    token({}, (await generateKeyPair('ES256')).privateKey),
    new UnsecuredJWT({ iss: issuer, aud: 'highwater', sub: 'x', exp: Date.now() / 1000 + 600 }).encode(),
    'not-a-token',
  ]);
  for (const bearer of tokens) expect((await me(bearer)).status).toBe(401);
  await api.server.printed(/"aud":"another-service".*"msg":"A token was refused"/);
  for (const secret of [...tokens, api.key, 'postgres://']) expect(api.server.stderr).not.toContain(secret);
});

test('a specification that names a path or an address is refused, and nothing is opened', async () => {
  let visits = 0;
  provider.on('request', () => visits++);
  for (const name of [import.meta.filename ?? 'package.json', `${issuer}/book.csv`])
    await expect(api.submit(tinySpec(name))).rejects.toThrow('no dataset has the id');
  expect(visits).toBe(0);
});

test('rows, work and nesting have limits', async () => {
  await expect(
    api.upload('portfolio', tinyBook(...Array(513).fill(100)), '&valuationDate=2026-09-30'),
  ).rejects.toThrow('more policies than the limit of 512');
  const book = await api.upload('portfolio', tinyBook(100));
  await expect(api.submit(tinySpec(book, { scenarios: { count: 1_000_000 } }))).rejects.toThrow(
    /422: .*the limit is 1.0e\+8/,
  );
  expect((await api.send('POST', '/v1/runs', '['.repeat(100_000) + ']'.repeat(100_000))).status).toBe(422);
});

test('one caller over the rate is told when to come back, and others are served', async () => {
  const eager = await api.as('viewer');
  const statuses = [];
  for (let i = 0; i < 300; i++) statuses.push((await eager.send('GET', '/v1/me')).status);
  const { status, headers } = await eager.send('GET', '/v1/me');
  expect([new Set(statuses), status, Number(headers.get('retry-after')) > 0]).toEqual([
    new Set([200]),
    429,
    true,
  ]);
  expect((await api.send('GET', '/v1/me')).status).toBe(200);
});

test('behind a proxy, strangers are counted by the address that it reports', async () => {
  const from = async (addresses) =>
    (await api.send('GET', '/v1/me', undefined, { authorization: '', 'x-forwarded-for': addresses })).status;
  // The proxy adds the last address. Those before it are the caller's own word.
  for (let i = 0; i < 300; i++) await from(`2001:db8::${i}, 192.0.2.1`);
  expect([await from('192.0.2.1'), await from('192.0.2.2')]).toEqual([429, 401]);
});

test('metrics give the depth of the queue, and routes by their pattern', async () => {
  const runId = await api.submit(tinySpec(await api.upload('portfolio', tinyBook(100))));
  await api.get(`/v1/runs/${runId}`);
  const text = await api.get('/metrics');
  expect(text).toMatch(/^highwater_queue_depth 2$/m);
  expect(Number(/^highwater_longest_wait_seconds (.+)$/m.exec(text)[1])).toBeGreaterThan(0);
  expect(text).toMatch(/^highwater_longest_stall_seconds 0$/m);
  expect(text).toContain('route="/v1/runs/:id",status="200"');
  expect(text).not.toContain(runId);
  expect(JSON.parse(api.server.stderr.trim().split('\n').at(-1))).toMatchObject({
    level: 'info',
    msg: 'Run queued',
    runId,
  });
});
