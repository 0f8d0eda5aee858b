import { beforeAll, expect, test } from '@jest/globals';
import { startApi } from './support/platform.js';
import { highwater } from './support/processes.js';
import { newDatabase } from './support/servers.js';
import { tinyBook, tinySpec } from './support/tiny.js';

let api, actuary, approver, book;
const post = (client, path, body) => client.send('POST', path, JSON.stringify(body));
const found = async (query) => (await api.get(`/v1/runs?${query}`)).items.map(({ runId }) => runId);
const capitalSpec = (changes = {}) =>
  tinySpec(book, {
    kind: 'capital',
    regime: 'solvency2',
    entity: { name: 'Example Life', symmetricAdjustment: 0 },
    ...changes,
  });

beforeAll(async () => {
  const databaseUrl = await newDatabase();
  api = await startApi({ env: { DATABASE_URL: databaseUrl }, databaseUrl }, ['--workers', 1]);
  [actuary, approver] = [await api.as('actuary'), await api.as('approver')];
  book = await api.upload('portfolio', tinyBook(90, 110, 130));
});

test('a run is named, tagged and found, and keeps its result and its trail', async () => {
  const [run, other] = [await actuary.run(tinySpec(book)), await actuary.run(tinySpec(book))];
  const label = (body) => post(actuary, `/v1/runs/${run.runId}/label`, body);
  await label({ name: "Q3 '%; --", note: 'For the board', tags: ['Board', ' board', 'draft'] });
  const { body } = await label({ note: '' });
  expect(body).toMatchObject({
    name: "Q3 '%; --",
    note: null,
    tags: ['Board', 'draft'],
    resultHash: run.resultHash,
  });
  expect(body.headline.value).toBe((await api.get(`/v1/runs/${run.runId}/result`)).totals.bestEstimate);
  expect(await found('tag=BOARD')).toEqual([run.runId]);
  expect(await found(`search=${encodeURIComponent("'%;")}`)).toEqual([run.runId]);
  expect([await found('tag=boa'), await found('search=for+the+board')]).toEqual([[], []]);
  expect((await label({ name: 'a\u0000b' })).status).toBe(422);
  expect((await api.get(`/v1/runs/${other.runId}`)).name).toBeNull();

  const env = { HIGHWATER_API_KEY: actuary.key };
  await highwater(['runs', 'label', other.runId, '--name', 'Second', '--tag', 'x', '--server', api.url], env);
  const { stdout } = await highwater(['runs', 'list', '--tag', 'x', '--server', api.url], env);
  expect(stdout.trim().split('\n').slice(1)).toEqual([expect.stringMatching(/Second +Best estimate /)]);
  expect((await api.get('/v1/audit/verify')).problems).toEqual([]);
});

test('the overview shows only approved figures as approved, and each user what they could approve', async () => {
  const { runId } = await actuary.run(capitalSpec());
  const { capital } = await api.get(`/v1/runs/${runId}/result`);
  const figures = { runId, scr: capital.scr, ownFunds: capital.ownFunds.total };
  const before = await approver.get('/v1/overview');
  expect(before.entities).toMatchObject([
    { name: 'Example Life', approved: [], close: { solvency: figures } },
  ]);
  expect(before.awaiting.runs).toMatchObject([{ runId }]);
  expect((await actuary.get('/v1/overview')).awaiting.runs).toEqual([]);

  await post(approver, `/v1/runs/${runId}/approve`, {});
  const next = await api.run(capitalSpec({ valuationDate: '2026-12-31' }));
  const after = await api.get('/v1/overview');
  expect(after.entities).toMatchObject([{ approved: [figures], close: { run: { runId: next.runId } } }]);
  // The administrator made that one.
  expect(after.awaiting.runs).toEqual([]);
});

test('a grid’s stress is valued by policy, and the policies add up to its loss', async () => {
  const grid = { equity: [-0.3, 0.1], rates: [-0.01, 0.01] };
  const { runId } = await actuary.run(capitalSpec({ stresses: ['crash'], grid }));
  const { stresses } = await api.get(`/v1/runs/${runId}/result`);
  for (const { name, loss } of stresses.slice(0, 3)) {
    const { body: made } = await post(actuary, `/v1/runs/${runId}/stresses`, { name });
    await api.ended(made.runId);
    const { items } = await api.get(`/v1/runs/${made.runId}/policies`);
    expect(items.reduce((sum, row) => sum + row[`loss.${name}`], 0)).toBeCloseTo(loss, 9);
    expect((await post(actuary, `/v1/runs/${runId}/stresses`, { name })).body.runId).toBe(made.runId);
  }
  expect((await post(actuary, `/v1/runs/${runId}/stresses`, { name: 'crsh' })).body.detail).toMatch(
    /"crash"/,
  );
});
