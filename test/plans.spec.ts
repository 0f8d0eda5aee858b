import { beforeAll, expect, test } from '@jest/globals';
import { riskSpec } from '../libs/runs/src/testing/value-at-risk.js';
import { startApi } from './support/platform.js';
import { highwater } from './support/processes.js';
import { newDatabase } from './support/servers.js';
import { tinyBook, tinySpec } from './support/tiny.js';

let api, book;
const post = async (path, body) => (await api.send('POST', path, JSON.stringify(body))).body;
const plan = (changes) => post('/v1/plans', tinySpec(book, changes));

beforeAll(async () => {
  const databaseUrl = await newDatabase();
  api = await startApi({ env: { DATABASE_URL: databaseUrl }, databaseUrl }, ['--workers', 1]);
  book = await api.upload('portfolio', tinyBook(90, 110, 130).replaceAll(',12,', ',36,'));
});

test('a plan gives the faults or the cost of a run that it does not make', async () => {
  const before = await plan({});
  expect(before).toMatchObject({
    faults: [],
    cost: { policies: 3, scenarios: 64, laterStages: [] },
    duration: null,
  });
  expect(await plan({ scenarios: { count: 0 } })).toMatchObject({
    faults: [{ path: 'scenarios.count' }],
    cost: null,
  });
  // The adjoint costs two more passes over the book.
  expect((await plan({ greeks: { gamma: false } })).cost.valuations - before.cost.valuations).toBeCloseTo(
    2,
    3,
  );
  expect((await api.get('/v1/runs')).items).toEqual([]);

  const run = await api.run(tinySpec(book));
  expect(run.progress.shards).toBe(before.cost.shards);
  const seconds = (Date.parse(run.finishedAt) - Date.parse(run.startedAt)) / 1000;
  expect((await plan({})).duration).toEqual({ seconds: expect.closeTo(seconds, 9), runs: 1 });
});

test('it names the stages that it cannot count', async () => {
  const capital = { regime: 'solvency2', entity: { symmetricAdjustment: 0 } };
  for (const [changes, stage] of [
    [{ scenarios: { count: 64, targetStandardError: 1 } }, /more scenarios/],
    [{ kind: 'stress', reverse: [{ name: 'Fall', loss: 1, equity: -0.9 }] }, /reverse/],
    [{ ...riskSpec(), portfolio: book }, /horizon/],
    [{ kind: 'projection', ...capital, plan: { years: 1, paths: [{ name: 'Base' }] } }, /each year/],
  ])
    expect(await plan(changes)).toMatchObject({
      cost: { policies: 3, laterStages: [expect.stringMatching(stage)] },
    });
});

test('a product is checked with the tables that it keeps in files, and no other file passes for one', async () => {
  const text = `product: p
tables: { rate: { file: rates.csv } }
month: |
  grow
  charge fee = account * rate(policy_year)`;
  expect(await post('/v1/products/check', { text })).toMatchObject({
    faults: [{ cause: expect.stringContaining('rates.csv') }],
    tableFiles: { rate: 'rates.csv' },
  });
  const tables = { rate: await api.upload('table', 'policy_year,rate\n1,0.1\n2,0.2') };
  const show = { policy: { term_months: 2, account_value: 100 } };
  const { product } = await post('/v1/products/check', { text, tables, show });
  expect(product.shown.months.map(({ flows }) => flows.fee)).toEqual([expect.closeTo(10), expect.closeTo(9)]);
  expect((await api.send('GET', `/v1/products/${book}`)).status).toBe(404);
});

test('the command and the route, which needs no key, give the same schema', async () => {
  const served = await (await fetch(`${api.url}/schemas/basis.json`)).json();
  expect(Object.keys(served.properties)).toEqual(['assumptions', 'market', 'products']);
  expect(JSON.parse((await highwater(['schema', 'basis'])).stdout)).toEqual(served);
});
