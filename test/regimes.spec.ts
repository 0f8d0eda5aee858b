import { beforeAll, expect, test } from '@jest/globals';
import { startApi } from './support/platform.js';
import { SHAPES } from './support/servers.js';

let viewer;
beforeAll(async () => {
  viewer = await (await startApi(await SHAPES[0].create())).as('viewer');
});

test('the list gives each regime’s dates, and counts its parameters by status', async () => {
  const { items, nextCursor } = await viewer.get('/v1/regimes');
  expect(nextCursor).toBeNull();
  expect(items).toMatchObject([
    { name: 'solvency2', currency: 'EUR', appliesTo: '2027-01-29' },
    { name: 'solvency2-2027', currency: 'EUR', appliesFrom: '2027-01-30' },
    { name: 'solvency-uk', currency: 'GBP' },
    { name: 'sam', currency: 'ZAR' },
  ]);
  for (const summary of items) {
    const { parameters } = await viewer.get(`/v1/regimes/${summary.name}`);
    const counts = { confirmed: 0, unconfirmed: 0, missing: 0 };
    for (const { status } of Object.values(parameters)) counts[status]++;
    expect(summary.counts).toEqual(counts);
    expect(summary).not.toHaveProperty('parameters');
  }
});

test('a parameter comes with its source, and a missing one with no value', async () => {
  expect((await viewer.get('/v1/regimes/solvency2')).parameters['lapse.mass']).toMatchObject({
    value: 0.4,
    status: 'confirmed',
    source: expect.stringContaining('Art. 142'),
  });
  expect((await viewer.get('/v1/regimes/sam')).parameters['mcr.linked']).toMatchObject({
    value: null,
    status: 'missing',
  });
});

test('an unknown name is not found, and the nearest is suggested', async () => {
  expect(await viewer.send('GET', '/v1/regimes/solvancy2')).toMatchObject({
    status: 404,
    body: { detail: expect.stringContaining('did you mean "solvency2"?') },
  });
});

test.each(['/v1/regimes', '/v1/regimes/sam'])('%s needs a key', async (path) => {
  expect((await fetch(`${viewer.url}${path}`)).status).toBe(401);
});
