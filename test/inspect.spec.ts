import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { parquetReadObjects } from 'hyparquet';
import { startApi } from './support/platform.js';
import { highwater, highwaterJson, scratchFolder } from './support/processes.js';
import { SHAPES } from './support/servers.js';
import { tinySpec } from './support/tiny.js';

const BOOK = 'Bestand\nNr;sex;age;term_months;Wert\n007;F;50;12;1.234\n';
const COLUMNS = { policy_id: 'Nr', account_value: 'Wert' };
const QUERY = `&decimalMark=comma&columns=${encodeURIComponent(JSON.stringify(COLUMNS))}`;

const folder = scratchFolder();
const write = (name, content) => {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
};
const book = write('book.csv', BOOK);

describe('the command', () => {
  const env = { HIGHWATER_HOME: join(folder, 'home') };

  test('reads a file through its options, and starts no database', async () => {
    const options =
      '--as portfolio --decimal-mark comma --column policy_id=Nr --column account_value=Wert --constant count=1.5 --select sex=f --code Wert:1.234=2000';
    expect(await highwaterJson(['inspect', book, ...options.split(' ')], env)).toMatchObject({
      ok: true,
      rows: { read: 1, skipped: 1 },
      content: { accountValue: 3000 },
    });
    expect(existsSync(env.HIGHWATER_HOME)).toBe(false);
  });

  test('shows a refused file, and ends with status 2', async () => {
    const { status, stdout, stderr } = await highwater(['inspect', book, '--as', 'portfolio'], env);
    expect(status).toBe(2);
    expect(stdout).toContain('UTF-8 text with semicolons; the header is on row 2.');
    expect(stderr).toContain('book.csv, row 2: there is no policy_id column');
  });
});

describe('the routes', () => {
  let api;
  beforeAll(async () => {
    api = await startApi(await SHAPES[0].create(), ['--workers', 1]);
  });
  const inspect = (query = '') => api.send('POST', `/v1/inspect?kind=portfolio${query}`, BOOK);

  test('a refused file is answered, and nothing is stored', async () => {
    expect(await inspect()).toMatchObject({
      status: 200,
      body: { ok: false, preview: [{ row: 3, cells: ['007', 'F', '50', '12', '1.234'] }] },
    });
    expect((await inspect(QUERY)).body.facts).toContainEqual({ name: 'Account value', value: 1234 });
    expect((await api.get('/v1/datasets')).items).toEqual([]);
    expect((await inspect('&columns=Nr')).status).toBe(422);
  });

  test('a dataset is shown as it was last uploaded or run', async () => {
    const id = await api.upload('portfolio', BOOK, QUERY);
    const stored = () => api.get(`/v1/datasets/${id}/inspection`);
    const uploaded = (await inspect(QUERY)).body;
    expect(await stored()).toEqual(uploaded);
    await api.run(tinySpec({ file: id, columns: COLUMNS, decimalMark: 'point' }));
    expect((await stored()).facts).toContainEqual({ name: 'Account value', value: 1.23 });
    await api.upload('portfolio', BOOK, QUERY);
    expect(await stored()).toEqual(uploaded);
  });

  test("a specification's options reach each of its files", async () => {
    const table = { file: write('q.csv', 'Alt;Tod\n50;0,5\n51;1'), columns: { age: 'Alt', qx: 'Tod' } };
    const portfolio = { file: book, columns: COLUMNS, decimalMark: 'comma', constants: { death_base: 2234 } };
    const market = {
      curve: { file: write('c.csv', 'Jahre;Zins\n1;0\n2;0'), columns: { term: 'Jahre' } },
      indices: { equity: { model: { type: 'black-scholes', sigma: 0 } } },
    };
    const spec = write(
      'spec.json',
      JSON.stringify(tinySpec(portfolio, { market, assumptions: { mortality: { F: table } } })),
    );
    const { totals } = await highwaterJson(['run', spec, '--server', api.url], {
      HIGHWATER_API_KEY: api.key,
    });
    expect(totals.claims).toBeCloseTo(0.5 * (2234 - 1234), 8);
  });

  test('packed model points go in with their codes, and Parquet comes out', async () => {
    const points =
      '!,POL_NUMBER,SEX,age,term_months,av,death_base,LIVE\n*,007,1,50,12,0,800,Y\n*,008,0,50,12,0,900,N';
    const portfolio = {
      file: write('p.rpt.gz', gzipSync(points)),
      codes: { sex: { 0: 'M', 1: 'F' } },
      select: { live: 'y' },
    };
    const assumptions = { mortality: { F: write('f.csv', 'age,qx\n50,0.25\n51,1') } };
    const market = {
      curve: { flatRate: 0 },
      indices: { equity: { model: { type: 'black-scholes', sigma: 0 } } },
    };
    const spec = write('packed.json', JSON.stringify(tinySpec(portfolio, { market, assumptions })));
    const out = join(folder, 'out');
    await highwaterJson(['run', spec, '--server', api.url, '--out', out, '--tables', 'parquet'], {
      HIGHWATER_API_KEY: api.key,
    });
    expect(readdirSync(out).filter((name) => !/^re/.test(name))).toEqual([
      'policies.parquet',
      'scenarios.parquet',
    ]);
    const [row, ...others] = await parquetReadObjects({
      file: new Uint8Array(readFileSync(join(out, 'policies.parquet'))).buffer,
    });
    expect([Object.values(row)[0], row.claims, others]).toEqual(['007', expect.closeTo(200, 9), []]);
  });
});
