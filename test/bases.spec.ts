// Shared bases: taken from a file, named, approved, and used by a quarter with its prices and movements.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { startApi } from './support/platform.js';
import { highwater, highwaterJson, scratchFolder } from './support/processes.js';
import { newDatabase, sql } from './support/servers.js';
import { tinyBook, tinySpec } from './support/tiny.js';

let api, databaseUrl, folder;
const command = (...args) => [[...args, '--server', api.url], { HIGHWATER_API_KEY: api.key }];
const post = (path, body = {}, client = api) => client.send('POST', `/v1/${path}`, JSON.stringify(body));
function write(name, content) {
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  return join(folder, name);
}
const { assumptions: _assumptions, ...QUARTER } = tinySpec('book.csv', {
  kind: 'quarter',
  regime: 'solvency2',
  entity: { symmetricAdjustment: 0 },
  greeks: false,
  stresses: [],
  risk: { levels: [0.5] },
});

beforeAll(async () => {
  [databaseUrl, folder] = [await newDatabase(), scratchFolder()];
  api = await startApi({ env: { DATABASE_URL: databaseUrl }, databaseUrl }, ['--workers', 1]);
  mkdirSync(join(folder, 'shared'));
  write('shared/lapse.csv', 'policy_year,rate\n1,0.08');
  write('shared/basis.yaml', 'assumptions: { mortality: none, lapse: { file: lapse.csv } }');
  write('book.csv', tinyBook(100, 110));
});

test('a quarter says whether its basis is approved, and the same contents are the same basis', async () => {
  const added = await highwaterJson(
    ...command('bases', 'add', 'Best estimate', join(folder, 'shared/basis.yaml')),
  );
  const first = await highwaterJson(
    ...command('run', write('first.json', { ...QUARTER, basis: 'shared/basis.yaml' })),
  );
  expect(first.warnings).toEqual([
    'The basis of the assumptions, Best estimate version 1, was not approved when this run was submitted.',
  ]);
  expect((await post(`bases/${added.id}/approve`)).status).toBe(403);
  const approver = await api.as('approver');
  expect((await post(`bases/${added.id}/approve`, {}, approver)).body.approval.approvedBy).toContain(
    'approver',
  );
  expect((await post(`bases/${added.id}/approve`, {}, approver)).status).toBe(409);

  // Only a table that it names has changed, and that makes another version.
  write('shared/lapse.csv', 'policy_year,rate\n1,0.02');
  expect(
    (await highwaterJson(...command('bases', 'add', 'best  estimate', join(folder, 'shared/basis.yaml'))))
      .version,
  ).toBe(2);
  write('prices.csv', 'date,equity\n2026-09-30,1');
  write('moves.csv', 'policy_id,type\nP1,death');
  write('later.csv', tinyBook(100));
  const period = {
    previous: first.runId,
    portfolio: 'later.csv',
    fundPrices: 'prices.csv',
    movements: 'moves.csv',
    cashFlows: { by: 'year' },
  };
  const out = join(folder, 'pack');
  const named = await highwaterJson(
    ...command(
      'run',
      write('named.json', { ...QUARTER, ...period, basis: { name: 'Best estimate' } }),
      '--out',
      out,
    ),
  );
  expect(named.warnings).toEqual([]);
  expect(named.analysisOfChange.steps.find(({ step }) => step === 'assumptions').bestEstimate).toBe(0);
  expect(named.analysisOfChange.experience[0]).toMatchObject({ cause: 'deaths', actual: 1 });
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/Best estimate version 1, approved by/);
  expect(readFileSync(join(out, 'cash-flows.csv'), 'utf8')).toMatch(
    /^period,first_month[^]*\n1,1,12,maturities,exit,claims,/,
  );

  const run = await api.get(`/v1/runs/${named.runId}`);
  expect(run.spec.basis).toEqual([
    { file: added.datasetId, name: 'Best estimate', version: 1, take: ['assumptions'] },
  ]);
  expect(run.inputs.map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(['basis', 'lapse', 'prices', 'movements']),
  );
  expect(await highwaterJson(...command('replay', named.runId))).toMatchObject({ identical: true });
  const bundle = await api.send('GET', `/v1/runs/${named.runId}/bundle`);
  expect(bundle.status).toBe(200);

  const other = await post('runs', { ...run.spec, assumptions: { mortality: 'none' } });
  expect(other.body.detail).toMatch(/assumptions: is also in basis\[0\]/);
  const claimed = await post('runs', {
    ...run.spec,
    assumptions: undefined,
    basis: { ...run.spec.basis[0], file: (await api.get('/v1/bases')).items[0].datasetId },
  });
  expect(claimed.body.warnings.join()).toMatch(/version 2, was not approved/);
});

test('a name that is not known is refused, and a changed record is found', async () => {
  const refused = await highwater(
    ...command('run', write('wrong.json', { ...QUARTER, basis: { name: 'Best estimat' } })),
  );
  expect(refused).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean "Best estimate"'),
  });
  expect((await api.get('/v1/audit/verify')).problems).toEqual([]);
  await expect(sql(databaseUrl, 'DELETE FROM basis_approvals')).rejects.toThrow('cannot be changed');
  await sql(
    databaseUrl,
    'ALTER TABLE basis_approvals DISABLE TRIGGER keep; UPDATE basis_approvals SET basis_id = (SELECT id FROM bases WHERE version = 2)',
  );
  expect((await api.get('/v1/audit/verify')).problems.map(({ kind }) => kind)).toEqual([
    'basis',
    'basis',
    'basis',
  ]);
});
