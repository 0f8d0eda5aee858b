import { createHash } from 'node:crypto';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { startApi, startWorker } from './support/platform.js';
import { ROOT, highwater, highwaterJson, scratchFolder } from './support/processes.js';
import { newDatabase, SHAPES } from './support/servers.js';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const edit = (name, change) => writeFileSync(at(name), change(readFileSync(at(name), 'utf8')));
const hashOf = (file) => createHash('sha256').update(readFileSync(file)).digest('hex');

// The example, with its table of penalties moved to a file.
beforeAll(() => {
  cpSync(join(ROOT, 'examples/endowment'), folder, { recursive: true });
  writeFileSync(at('penalty.csv'), 'year,penalty\n1,6%\n2,4%\n3,2%\n6,0\n');
  edit('endowment.yaml', (text) => text.replace(/penalty: .*/, 'penalty: { file: penalty.csv }'));
  for (const name of ['2026q3.yaml', '2026q4.yaml'])
    edit(name, (text) => text.replace('count: 1024', 'count: 128').concat('risk: { levels: [0.9] }\n'));
});

test('product check passes, fails a wrong figure, and quotes a faulty line', async () => {
  const text = readFileSync(at('endowment.yaml'), 'utf8');
  writeFileSync(at('wrong.yaml'), text.replace('1040.4', '1041'));
  writeFileSync(at('faulty.yaml'), text.replace('0.03 * due', '0.03 * deu'));
  const [sound, wrong, faulty] = await Promise.all(
    ['endowment', 'wrong', 'faulty'].map((name) => highwater(['product', 'check', at(`${name}.yaml`)])),
  );
  expect(sound).toMatchObject({ status: 0, stdout: expect.stringContaining('4 of 4 tests passed') });
  expect(wrong).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('maturities is 1040.4, not 1041'),
  });
  expect(faulty.status).toBe(2);
  expect(faulty.stderr).toMatch(
    /line 20, column 26: .*did you mean "due"\?\n {4}spend renewal = 0.03 \* deu\n {27}\^/,
  );
});

const shape = SHAPES[1];
shape.describe('the endowment’s quarter, through Redis with two workers', () => {
  let api, result, run, remote;

  beforeAll(async () => {
    const created = await shape.create();
    api = await startApi(created);
    await Promise.all([startWorker(created.env), startWorker(created.env)]);
    remote = (...args) => highwaterJson([...args, '--server', api.url], { HIGHWATER_API_KEY: api.key });
    result = await remote('run', at('2026q4.yaml'), '--out', at('pack'));
    run = await api.get(`/v1/runs/${result.runId}`);
  });

  test('it closes with Greeks, capital, an analysis of change and a pack', () => {
    const { greeks, capital, analysisOfChange, totals, flows, warnings } = result;
    expect([run.progress.workers, warnings]).toEqual([2, []]);
    expect(greeks.delta.equity).toBeLessThan(0);
    expect(capital.scr).toBeGreaterThan(0);
    expect(flows.guarantee_fee.presentValue + flows.rider_charges.presentValue).toBeCloseTo(
      totals.riderFees,
      4,
    );
    expect(Math.abs(analysisOfChange.steps.at(-1).bestEstimate)).toBeLessThan(1e-9 * totals.bestEstimate);
    const page = readFileSync(at('pack/report.html'), 'utf8');
    for (const text of ['premium_load', hashOf(at('endowment.yaml'))]) expect(page).toContain(text);
  });

  test('its products and tables are inputs, the shipped one too', () => {
    expect(Object.fromEntries(run.inputs.map(({ path, datasetId }) => [path, datasetId]))).toMatchObject({
      'products.0.file': hashOf(at('endowment.yaml')),
      'products.0.tables.penalty': hashOf(at('penalty.csv')),
      'products.2.name': hashOf(join(ROOT, 'products/standard.yaml')),
    });
  });

  test('it replays to the bit, here and from its bundle elsewhere', async () => {
    const databaseUrl = await newDatabase();
    const elsewhere = await startApi({ env: { DATABASE_URL: databaseUrl }, databaseUrl }, ['--workers', 1]);
    const imported = await elsewhere.send(
      'POST',
      '/v1/bundles',
      await api.get(`/v1/runs/${run.runId}/bundle`),
    );
    expect(imported.body).toMatchObject({ runs: 2, datasets: 6 });
    for (const each of [api, elsewhere]) {
      const { body } = await each.send('POST', `/v1/runs/${run.runId}/replay`);
      expect((await each.ended(body.runId)).resultHash).toBe(result.resultHash);
      expect(await each.get('/v1/audit/verify')).toMatchObject({ ok: true });
    }
  });

  test('a changed table is shown by the comparison', async () => {
    const spec = structuredClone(run.spec);
    spec.products[0].tables.penalty = await api.upload('table', 'year,penalty\n1,0\n', '&name=none.csv');
    const { specification, agrees } = await api.get(
      `/v1/runs/${run.runId}/diff/${(await api.run(spec)).runId}`,
    );
    expect([agrees, specification]).toMatchObject([
      false,
      [{ path: 'products.0.tables.penalty', after: expect.stringMatching(/^none.csv/) }],
    ]);
  });

  test('a book may be read by a long list of products', async () => {
    const [first] = run.spec.products;
    const where = { product: ['END1', 'END2', ...Array.from({ length: 2000 }, (_, i) => `CODE${i}`)] };
    const query = new URLSearchParams({
      kind: 'portfolio',
      products: JSON.stringify([{ ...first, where }, { name: 'standard' }]),
    });
    const { body } = await api.send('POST', `/v1/inspect?${query}`, readFileSync(at('book-2026q4.csv')));
    expect(body.profiles[0].bins.map(({ policies }) => policies)).toEqual([26, 13]);
  });

  test('explain gives the named values and flows by month', async () => {
    const { policy, months } = await api.get(`/v1/runs/${run.runId}/explain?policy=P001`);
    expect(months[0].flows.premiums).toBeCloseTo(policy.count * policy.terms.premium, 8);
    const { sections } = await api.get(`/v1/runs/${run.runId}/explain/document?policy=P001`);
    expect(JSON.stringify(sections)).toMatch(/Named values.*"due".*Named flows.*"premium_load"/);
  });
});
