import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { strFromU8, unzipSync } from 'fflate';
import { parseDocument } from '#formats';
import { normalQuantile } from '#numerics';
import { resolveInMemory } from '../libs/runs/src/testing/memory.js';
import { blackPut, riskSpec } from '../libs/runs/src/testing/value-at-risk.js';
import { startApi } from './support/platform.js';
import { highwater, highwaterJson, ROOT, scratchFolder } from './support/processes.js';
import { SHAPES } from './support/servers.js';

const BOOK =
  'policy_id,sex,age,term_months,account_value,living_type,living_base\nA,M,60,24,100,maturity,100';
const OUTER = [
  'scenario,equity,rates.level',
  ...Array.from({ length: 400 }, (_, i) => {
    const score = (step) => normalQuantile((((i * step) % 400) + 0.5) / 400);
    return `=S${i},${Math.expm1(0.2 * score(1))},${0.01 * score(153)}`;
  }),
].join('\n');

describe('a run on the user’s own outer scenarios', () => {
  const folder = scratchFolder();
  const spec = riskSpec({ horizon: { outer: 'outer.csv', levels: [0.95] }, scenarios: { count: 1024 } });
  let api, reader, result;
  const command = (run, ...args) => run([...args, '--server', api.url], { HIGHWATER_API_KEY: api.key });
  const ask = (move, id = result.runId) =>
    reader.send('GET', `/v1/runs/${id}/estimate?move=${encodeURIComponent(JSON.stringify(move))}`);

  beforeAll(async () => {
    api = await startApi(await SHAPES[0].create(), ['--workers', 1]);
    reader = await api.as('reader');
    for (const [name, text] of Object.entries({
      'book.csv': BOOK,
      'outer.csv': OUTER,
      'spec.json': JSON.stringify(spec),
    }))
      writeFileSync(join(folder, name), text);
    result = await command(highwaterJson, 'run', join(folder, 'spec.json'), '--out', folder);
  });

  test('is reported on a page, in a workbook and as a table of its scenarios', () => {
    const page = readFileSync(join(folder, 'report.html'), 'utf8');
    expect(page).toContain(`>${result.loss.var[0.95].toFixed(2)}<`);
    expect(page).toMatch(
      /Value at risk at .*Distribution of the loss.*Passed.*Full revaluation against the proxy/s,
    );
    expect(page).not.toMatch(/NaN|undefined/);
    const workbook = strFromU8(unzipSync(readFileSync(join(folder, 'report.xlsx')))['xl/workbook.xml']);
    expect(workbook).toMatch(/name="Value at risk".*name="Tail".*name="Proxy"/);
    expect(readFileSync(join(folder, 'scenarios.csv'), 'utf8')).toMatch(
      /^scenario,proxyLoss,hedgeGain,move.equity,move.rates.level\r?\n"?'=S0/,
    );
  });

  test('answers a reader’s move by the route, and the same by the command', async () => {
    const { status, body } = await ask({ equity: -0.3, 'rates.level': -0.01 });
    const put = Math.exp(-0.05) * blackPut(70 * Math.exp(0.02), 100, 0.2);
    expect([status, body.estimate]).toEqual([200, true]);
    expect(Math.abs(body.ownFunds + put)).toBeLessThan(4 * body.standardError);
    expect(body.factors[0]).toMatchObject({
      name: 'equity',
      unit: 'relative',
      move: -0.3,
      low: result.factors[0].low,
    });
    const { stdout } = await command(highwater, 'estimate', 'latest', 'equity=-30%', 'rates.level=-0.01');
    expect(stdout).toMatch(
      new RegExp(`not a valuation.*Estimate after the move +${body.ownFunds.toFixed(2)}`, 's'),
    );
  });

  test('refuses a move outside its range, a stranger, and a run with no proxy', async () => {
    expect((await ask({ equity: -0.6 })).body.detail).toMatch(
      /outside the range that the proxy was fitted on/,
    );
    expect((await ask({ equity: 'low' })).status).toBe((await ask({ equity: -0.6 })).status);
    expect((await fetch(`${api.url}/v1/runs/${result.runId}/estimate`)).status).toBe(401);
    const { spec: stored } = await api.get(`/v1/runs/${result.runId}`);
    const noisy = await api.run({
      ...stored,
      scenarios: { count: 4 },
      proxy: { ...stored.proxy, tolerance: 0.01 },
    });
    expect(await ask({}, noisy.runId)).toMatchObject({
      status: 409,
      body: { detail: expect.stringContaining('failed its test') },
    });
    const page = await api.get(`/v1/runs/${noisy.runId}/report?format=html`);
    expect(page).toMatch(/Not given.*FAILED/s);
    expect(page).not.toMatch(/passed its test|Distribution of the loss/);
  });

  test('names the file among its inputs, and replays to the same bits', async () => {
    const { inputs } = await api.get(`/v1/runs/${result.runId}`);
    expect(inputs).toContainEqual(expect.objectContaining({ kind: 'outer', fileName: 'outer.csv' }));
    const { body } = await api.send('POST', `/v1/runs/${result.runId}/replay`);
    expect((await api.ended(body.runId)).replay).toEqual({ of: result.runId, identical: true });
  });
});

test.each(['europe', 'south-africa'])(
  'the example for %s has a factor for every usual risk',
  async (region) => {
    const path = join(ROOT, 'examples', region, 'value-at-risk.yaml');
    const files = new Proxy({}, { get: (_, name) => readFileSync(join(dirname(path), name), 'utf8') });
    const { basis, warnings } = await resolveInMemory(parseDocument(path, readFileSync(path)), files);
    expect(basis.factors.length).toBeGreaterThan(10);
    expect(warnings.join('\n')).not.toMatch(/leaves out these risks|too thin/);
  },
);
