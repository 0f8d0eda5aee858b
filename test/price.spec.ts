import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { startApi } from './support/platform.js';
import { highwater, highwaterJson, ROOT, scratchFolder } from './support/processes.js';
import { SHAPES } from './support/servers.js';

const PUT_FILE = join(ROOT, 'examples/price/put.json');
const GMAB_FILE = join(ROOT, 'examples/price/gmab.yaml');
const PUT = JSON.parse(readFileSync(PUT_FILE, 'utf8'));
const withMortality = (mortality) => ({
  model: { type: 'black-scholes', sigma: 0 },
  market: { rate: 0 },
  policy: { sex: 'M', age: 60, term_months: 12, account_value: 100, death_base: 150 },
  assumptions: { mortality },
});

const folder = scratchFolder();
const write = (name, content) => {
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  return join(folder, name);
};
const table = write('deaths.csv', 'age,qx\n60,0.02\n61,0.03\n62,1\n');

describe('the command', () => {
  test('gives a list for a list, reads mortality beside the request, and starts no database', async () => {
    const home = join(folder, 'home');
    const [put, policy] = await highwaterJson(
      ['price', write('list.json', [PUT, withMortality('deaths.csv')])],
      { HIGHWATER_HOME: home },
    );
    expect(put).toMatchObject({ hedgeRatio: expect.closeTo(-0.381808, 6), method: 'fourier' });
    expect(policy.totals.claims).toBeCloseTo(0.02 * 50, 12);
    expect(existsSync(home)).toBe(false);
  });

  test('prints a table', async () => {
    const { stdout } = await highwater(['price', GMAB_FILE]);
    expect(stdout).toMatch(/^Fair rider fee, bp +18\.64.*Method: accumulation-recursion\n$/s);
  });

  test('names the file and the key of a bad request', async () => {
    const file = write('bad.json', { ...PUT, model: { ...PUT.model, lambda: -1 } });
    const { status, json } = await highwater(['price', file, '--json']);
    expect([status, json.faults]).toMatchObject([2, [{ file, path: 'model.lambda' }]]);
  });
});

describe('the route', () => {
  let post;
  beforeAll(async () => {
    const api = await startApi(await SHAPES[0].create());
    post = (body) => api.send('POST', '/v1/price', JSON.stringify(body));
  });

  test("gives the command's figures", async () => {
    const { status, body } = await post(PUT);
    expect([status, body]).toEqual([200, await highwaterJson(['price', PUT_FILE])]);
  });

  test('takes inline rates, and opens no file', async () => {
    expect((await post([withMortality({ firstAge: 60, rates: [0.02] })])).body[0].claims).toBeCloseTo(1, 12);
    expect(await post(withMortality(table))).toMatchObject({
      status: 422,
      body: { faults: [{ path: 'assumptions.mortality' }] },
    });
  });

  test('refuses too long a list, and says when there is no fair fee', async () => {
    expect((await post(Array(1001).fill(PUT))).body).toMatchObject({
      status: 422,
      detail: expect.stringMatching(/1000/),
    });
    const long = { firstPassage: { distance: 2, moves: 60_000 } };
    expect((await post([long, long])).body).toMatchObject({
      status: 422,
      detail: expect.stringMatching(/120000 rows/),
    });
    const hopeless = withMortality('none');
    Object.assign(hopeless.policy, { living_type: 'maturity', living_base: 150 });
    expect((await post({ ...hopeless, solve: 'riderFee' })).body).toMatchObject({
      status: 422,
      detail: expect.stringMatching(/no fair fee/),
    });
  });
});
