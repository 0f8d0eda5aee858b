import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { planSpec } from '../libs/runs/src/testing/projection.js';
import { startApi } from './support/platform.js';
import { highwater, highwaterJson, scratchFolder } from './support/processes.js';
import { SHAPES } from './support/servers.js';

const HEADER = 'policy_id,sex,age,term_months,account_value,base_fee,living_type,living_base,holder';
const FILES = {
  'book.csv': `${HEADER}\nA,M,60,40,100000,0.01,maturity,100000,=Ann`,
  'new.csv': `${HEADER}\nN,F,50,36,50000,0.01,maturity,45000,`,
  'curve.csv': 'term,rate\n1,0.02\n10,0.03',
  'spec.json': JSON.stringify(
    planSpec({
      market: { curve: 'curve.csv' },
      plan: {
        newBusiness: { portfolio: 'new.csv' },
        paths: [{ name: '<Crash>', returns: { equity: [-0.3, 0] }, curves: { 2: 'curve.csv' } }],
      },
    }),
  ),
};

const folder = scratchFolder();
let api, result;
const command = (run, ...args) => run([...args, '--server', api.url], { HIGHWATER_API_KEY: api.key });

beforeAll(async () => {
  api = await startApi(await SHAPES[0].create(), ['--workers', 1]);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  result = await command(highwaterJson, 'run', join(folder, 'spec.json'), '--out', folder);
});

test('a projection is reported, and replays to the same bits', async () => {
  const page = readFileSync(join(folder, 'report.html'), 'utf8');
  expect(page).toMatch(
    /Cover of the SCR along each path.*Path: &\w*#?\d*;Crash.*Balance sheet.*Reconciles.*Basic SCR/s,
  );
  expect(page).not.toMatch(/NaN|undefined|<Crash>/);
  const { body } = await api.send('POST', `/v1/runs/${result.runId}/replay`);
  expect((await api.ended(body.runId)).replay).toEqual({ of: result.runId, identical: true });
});

test('the command exports a year, whose own capital run gives the same figures and the same explanation', async () => {
  const out = join(folder, 'year-2');
  await command(highwater, 'runs', 'book', result.runId, '--year', '2', '--out', out, '--inputs', folder);
  const alone = await command(highwaterJson, 'run', join(out, 'capital.json'));
  const { capital, balanceSheet } = result.paths[0].years[2];
  expect(alone.capital.scr).toBeCloseTo(capital.scr, 6);
  expect(alone.capital.ownFunds.total).toBeCloseTo(balanceSheet.ownFunds, 6);
  expect(readFileSync(join(out, 'book.csv'), 'utf8')).toContain("'=Ann");
  const { months } = await command(
    highwaterJson,
    'explain',
    result.runId,
    'N/sold@1',
    '--year',
    '2',
    '--path',
    '<Crash>',
  );
  expect(months).toEqual((await api.get(`/v1/runs/${alone.runId}/explain?policy=N/sold@1`)).months);
});

test('a reader is shown no labels, and a wrong year, path or policy is named', async () => {
  const reader = await api.as('reader');
  const ask = (rest) => reader.send('GET', `/v1/runs/${result.runId}/${rest}`);
  expect((await ask('years/1/book')).status).toBe(403);
  expect((await ask('years/1/explain?policy=A')).body.policy.labels).toEqual({ holder: '(withheld)' });
  expect((await ask('years/3/specification')).body.detail).toMatch(/from 1 to 2/);
  expect((await ask('years/1/specification?path=Boom')).body.detail).toMatch(/no path/);
  expect((await ask('years/0/explain?policy=N/sold@1')).status).toBe(404);
  expect((await ask('explain?policy=A')).status).toBe(409);
});
