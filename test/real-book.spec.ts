import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { startApi, startWorker } from './support/platform.js';
import { highwaterJson, scratchFolder } from './support/processes.js';
import { describeWithPublicData, publicFile } from './support/public-data.js';
import { SHAPES } from './support/servers.js';

const volatilities = { large: 0.1514, small: 0.2052, international: 0.1705, bonds: 0.0429, money: 0.005 };
const table = (file) => parse(readFileSync(file), { columns: true });

function specification(curve) {
  const file = join(scratchFolder(), 'valuation.json');
  const indices = Object.entries(volatilities).map(([name, sigma]) => [
    name,
    { model: { type: 'black-scholes', sigma } },
  ]);
  const spec = {
    kind: 'valuation',
    valuationDate: '2014-06-01',
    portfolio: publicFile('in-force/x1.csv'),
    market: {
      curve,
      indices: Object.fromEntries(indices),
      funds: { file: publicFile('in-force/FundMap.csv') },
    },
    assumptions: { mortality: publicFile('mortality/t2585.xml') },
    scenarios: { count: 1000, seed: 2014 },
    shards: { policies: 256, scenarios: 64 },
  };
  writeFileSync(file, JSON.stringify(spec));
  return file;
}

function correlation(xs, ys) {
  const centred = (values) => values.map((value) => value - values.reduce((a, b) => a + b) / values.length);
  const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);
  const [x, y] = [centred(xs), centred(ys)];
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

describeWithPublicData('340 policies of the Gan-Valdez book', () => {
  let env, onEuroCurve, embedded;

  beforeAll(async () => {
    env = { HIGHWATER_HOME: scratchFolder() };
    onEuroCurve = specification({
      file: publicFile('curves/EIOPA_RFR_20221231_Term_Structures.xlsx'),
      name: 'Euro',
    });
    embedded = await highwaterJson(['run', onEuroCurve], env);
  });

  test('are valued on the kernel, with a warning that the curve is of another date', () => {
    expect(embedded).toMatchObject({ method: 'simd-kernel', totals: { policies: 340 } });
    expect(embedded.warnings).toContainEqual(expect.stringMatching(/2022-12-31.*2014-06-01/));
  });

  test('follow the values published with them, whose market is not known', async () => {
    const out = scratchFolder();
    await highwaterJson(['run', specification({ flatRate: 0.03 }), '--out', out], env);
    const ours = table(join(out, 'policies.csv')).map((row) => Number(row.guaranteeValue));
    const published = table(publicFile('in-force/x1.csv')).map((row) => Number(row.fmv));
    expect(correlation(ours, published)).toBeGreaterThan(0.9);
  });

  SHAPES[1].describe('through Redis and two worker processes', () => {
    test('give the same bits', async () => {
      const cluster = await SHAPES[1].create();
      const api = await startApi(cluster);
      await Promise.all([startWorker(cluster.env), startWorker(cluster.env)]);
      const result = await highwaterJson(['run', onEuroCurve, '--server', api.url], {
        HIGHWATER_API_KEY: api.key,
      });
      expect(result.resultHash).toBe(embedded.resultHash);
    });
  });
});
