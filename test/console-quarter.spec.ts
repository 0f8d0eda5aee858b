import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { parse, stringify } from 'yaml';
import { riskSpec } from '../libs/runs/src/testing/value-at-risk.js';
import {
  audit,
  button,
  complaints,
  describeWithBrowser,
  link,
  openPage,
  part,
  shown,
} from './support/browser.js';
import { startApi } from './support/platform.js';
import { until } from './support/processes.js';
import { newDatabase } from './support/servers.js';
import { tinyBook, tinySpec } from './support/tiny.js';

const whole = (value) => Math.round(value).toLocaleString('en-US');
const csv = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
const field = (page, label) => page.getByLabel(label, { exact: true });
const stat = (page, label) => page.locator(`.stats div:has(dt:text-is("${label}")) dd`).first().innerText();

const BOOK = (months, account) =>
  `policy_id,sex,age,term_months,duration_months,account_value,living_type,living_base
A,F,${50 + months / 12},${24 - months},${months},${account},maturity,110000
B,M,${60 + months / 12},${12 - months},${months},${account},maturity,95000`;

const PRODUCT = `product: saver
parameters:
  fee: 0.01
month: |
  grow
  charge management_fee = account * fee
  if last_month:
    exit maturities at 1 paying account
tests:
  - about: One month's fee
    policy: { term_months: 1, account_value: 1000 }
    expect: { management_fee: 10 }
`;

describeWithBrowser('the console, from one quarter to the next', () => {
  let api, page, first;
  const runOnPage = async () => {
    await page.waitForURL(/runs\/[0-9a-f-]{36}/);
    return api.ended(/runs\/([0-9a-f-]{36})/.exec(page.url())[1]);
  };
  /** Replaces the text of an editor, which hides its lines from `fill`. */
  const write = async (label, text) => {
    await field(page, label).press('ControlOrMeta+a');
    await page.keyboard.insertText(text);
  };

  beforeAll(async () => {
    const databaseUrl = await newDatabase();
    api = await startApi({ env: { DATABASE_URL: databaseUrl }, databaseUrl }, ['--workers', 1]);
    const actuary = await api.as('actuary');
    const spec = tinySpec(await api.upload('portfolio', BOOK(0, 100000), '&name=q3.csv'), {
      kind: 'quarter',
      regime: 'solvency2',
      entity: { name: 'Example Life', symmetricAdjustment: 0.01, ownFunds: { otherNetAssets: 900000 } },
      hedges: [{ type: 'future', index: 'equity', notional: -10000, years: 0.5 }],
      grid: { equity: [-0.3, 0.1], rates: [-0.01, 0.01] },
      controls: { policies: 2 },
      commentary: 'Of the third quarter.',
    });
    spec.market.curve = await api.upload('curve', 'term,rate\n1,0.02\n50,0.02', '&name=curve-q3.csv');
    first = await actuary.run(spec);
    page = await openPage(`${api.url}#key=${actuary.key}`);
  });

  test('the home page shows a quarter’s figures once they are approved, under the name that it is given', async () => {
    await shown(page, 'No figures have been approved yet.');
    await link(page, 'Quarter of q3.csv').click();
    await button(page, 'Name, note and tags').click();
    await field(page, 'Name').fill('Third quarter');
    await button(page, 'Save').click();
    await page.getByRole('heading', { name: /Third quarter/ }).waitFor();

    const approver = await openPage(`${api.url}#key=${(await api.as('approver')).key}`);
    await link(approver, 'Third quarter').first().waitFor();
    await audit(approver);
    await link(approver, 'Third quarter').first().click();
    await button(approver, 'Approve').waitFor();
    for (const box of await approver.getByLabel('I understand').all()) await box.check();
    await button(approver, 'Approve').click();
    await shown(approver, /Approved by key:approver/);
    await approver.close();

    await link(page, 'Home').click();
    await shown(page, 'Approved, at 2026-09-30');
    const { capital } = await api.get(`/v1/runs/${first.runId}/result`);
    expect([await stat(page, 'SCR'), await stat(page, 'Own funds')]).toEqual(
      [capital.scr, capital.ownFunds.total].map(whole),
    );
    await audit(page);
  });

  test('the next quarter takes nothing of the last one’s period in silence', async () => {
    await link(page, 'Start next quarter').click();
    expect(await field(page, 'Valuation date').inputValue()).toBe('2026-12-31');
    await shown(page, /as they were last quarter: yield curve, hedges, other net assets\./);
    await field(page, 'Upload In-force file').setInputFiles(csv('q4.csv', BOOK(3, 104000)));
    await field(page, 'Upload Yield curve').setInputFiles(
      csv('curve-q4.csv', 'term,rate\n1,0.025\n50,0.025'),
    );
    const prices = 'date,equity\n2026-09-30,100\n2026-10-31,101\n2026-11-30,102\n2026-12-31,104';
    await field(page, 'Upload Fund prices').setInputFiles(csv('prices.csv', prices));
    await field(page, 'Fund prices')
      .locator('option:checked', { hasText: 'prices.csv' })
      .waitFor({ state: 'attached' });
    await field(page, 'Years in row 1 of hedges').fill('0.25');
    await shown(page, /as they were last quarter: other net assets\./);
    await shown(page, /^entity.symmetricAdjustment: /);
    await audit(page);

    await part(page, 'New figures');
    await field(page, 'Symmetric adjustment').fill('-0.02');
    await part(page, 'What has changed');
    await page.getByRole('row', { name: /200,000 208,000/ }).waitFor();
    await page.getByRole('row', { name: /^market.curve curve-q3.csv.* curve-q4.csv/ }).waitFor();
    await shown(page, /2 policies on 64 scenarios.*going by 1 recent run/);
    await audit(page);

    expect(await button(page, 'Start the run').isDisabled()).toBe(true);
    await page.getByLabel('These are meant to be').check();
    await field(page, 'Name of the run').fill('Fourth quarter');
    await button(page, 'Start the run').click();
    const { status, name, spec, inputs } = await runOnPage();
    expect([status, name]).toEqual(['completed', 'Fourth quarter']);
    expect(spec).toMatchObject({
      valuationDate: '2026-12-31',
      previous: first.runId,
      hedges: [{ years: 0.25 }],
    });
    expect([spec.entity.symmetricAdjustment, spec.controls, spec.commentary]).toEqual([
      -0.02,
      undefined,
      undefined,
    ]);
    expect(inputs.map(({ fileName }) => fileName)).toEqual(
      expect.arrayContaining(['q4.csv', 'curve-q4.csv', 'prices.csv']),
    );
    await link(page, 'Runs').click();
    await link(page, 'Fourth quarter').waitFor();
    await audit(page);
  });

  test('a cell of a grid leads to its policies', async () => {
    await page.goto(`${api.url}/runs/${first.runId}`);
    await link(page, 'Stresses').click();
    const chart = page.getByRole('region', { name: 'Grid', exact: true }).locator('canvas').last();
    const { width, height } = await chart.boundingBox();
    await chart.click({ position: { x: 0.3 * width, y: 0.6 * height } });
    await button(page, 'Value it by policy').click();
    await page.locator('th[aria-sort]').waitFor();
    const { stresses } = await api.get(`/v1/runs/${first.runId}/result`);
    const { loss } = stresses.find(({ shock }) => shock.equity === -0.3 && shock.rates === -0.01);
    const made = await api.get(`/v1/runs/${(await runOnPage()).runId}/result`);
    expect(made.stresses.map((stress) => stress.loss)).toEqual([expect.closeTo(loss, 6)]);
  });

  test('the tables and the YAML edit one specification, which is completed and marked from its schema', async () => {
    const book = await api.upload('portfolio', tinyBook(100));
    const spec = tinySpec(book, { kind: 'stress', stresses: ['crash'] });
    const { equity } = spec.market.indices;
    Object.assign(spec.market, { indices: { equity, bonds: equity }, correlation: [], funds: {} });
    await page.goto(`${api.url}/new`);
    await write('Specification as YAML', `${stringify(spec)}gre`);
    await page.keyboard.press('Control+Space');
    await page.getByRole('option', { name: 'greeks' }).click();
    await page.keyboard.insertText('maybe');
    await until(async () => (await page.locator('.cm-lintRange-error').allInnerTexts()).join() === 'greeks');
    await part(page, 'Reports');
    await button(page, 'Remove Greeks').click();

    await part(page, 'Funds');
    await button(page, 'Start a table for the 2 indices').click();
    await field(page, 'Correlation of bonds with equity').fill('0.25');
    await field(page, 'New name in funds').fill('mixed');
    await page.keyboard.press('Enter');
    await field(page, 'equity of mixed').fill('0.6');
    await field(page, 'bonds of mixed').fill('0.4');
    await audit(page);
    await part(page, 'Stresses');
    await field(page, 'Add a column to stresses').selectOption('lapse');
    await field(page, 'Lapse in row 1 of stresses').fill('0.5');
    await shown(page, /lapse: 0.5/);
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()]);
    expect(parse(readFileSync(await download.path(), 'utf8'))).toEqual({
      ...spec,
      market: {
        ...spec.market,
        correlation: [
          [1, 0.25],
          [0.25, 1],
        ],
        funds: { mixed: { weights: { equity: 0.6, bonds: 0.4 } } },
      },
      stresses: [{ preset: 'crash', lapse: 0.5 }],
    });
  });

  test('a product is edited beside its months, its tests and the version in use, and kept', async () => {
    const used = await api.upload('product', PRODUCT, '&name=saver.yaml');
    const products = [{ file: used }];
    const query = `&products=${encodeURIComponent(JSON.stringify(products))}`;
    const book = await api.upload(
      'portfolio',
      'policy_id,sex,age,term_months,account_value\nA,F,50,12,100',
      query,
    );
    await api.run(tinySpec(book, { products }));
    // The form that the last test changed asks before it is left.
    await link(page, 'Products').first().click();
    expect([complaints.splice(0), page.url()]).toEqual([
      [expect.stringContaining('Leave this page')],
      expect.stringContaining('/new'),
    ]);
    page.mayLeave = true;
    await link(page, 'Products').first().click();
    await link(page, 'saver').waitFor();
    await audit(page);
    await link(page, 'saver').click();

    await write('The product’s file', PRODUCT.replace('* fee', '* fea'));
    await shown(page, 'Line 6, column 37: "fea" is unknown; did you mean "fee"?');
    expect(await page.locator('.cm-lintRange-error').allInnerTexts()).toEqual(['fea']);
    expect(await button(page, 'Keep as a dataset').isDisabled()).toBe(true);

    const doubled = PRODUCT.replace('0.01', '0.02');
    await write('The product’s file', doubled);
    await page.getByRole('row', { name: /^1 .* 20.00/ }).waitFor();
    await page.getByLabel(/^Policy/).selectOption('own');
    await field(page, 'term_months').fill('2');
    // 2% of what the first month's fee left.
    await page.getByRole('row', { name: /^2 .* 19.60/ }).waitFor();
    await audit(page);
    await part(page, 'Tests');
    await shown(page, 'management_fee is 20, not 10');
    await part(page, 'Difference');
    await shown(page, `From the version in use: saver.yaml, ${used.slice(0, 8)}`);
    expect((await page.locator('.cm-deletedChunk').innerText()).trim()).toBe('fee: 0.01');
    await audit(page);

    await button(page, 'Keep it, though a test fails').click();
    await shown(page, 'Kept as');
    const [{ id }] = (await api.get('/v1/products')).items;
    expect(await api.get(`/v1/products/${id}`)).toEqual({ text: doubled });
  });

  test('a slider gives the proxy’s estimate of its move', async () => {
    const portfolio = await api.upload('portfolio', BOOK(0, 100000));
    const { runId } = await api.run({
      ...riskSpec({ horizon: { count: 1000 }, scenarios: { count: 256 } }),
      portfolio,
    });
    await page.goto(`${api.url}/runs/${runId}`);
    await link(page, 'What if').click();
    const slider = page.getByRole('slider').first();
    const [request] = await Promise.all([page.waitForRequest(/estimate.*equity/), slider.fill('-100')]);
    const move = JSON.parse(new URL(request.url()).searchParams.get('move'));
    expect(await slider.getAttribute('aria-valuetext')).toBe(`${(100 * move.equity).toFixed(1)}%`);
    const { loss } = await api.get(request.url().slice(api.url.length));
    expect(loss).toBeGreaterThan(0);
    await until(async () => (await stat(page, 'Estimated loss')) === whole(loss));
    await audit(page);
  });

  test('axe-core passes the remaining pages, and would not pass a control with no name', async () => {
    const sections = 'assumptions: { mortality: none }';
    const dataset = await api.upload('basis', sections);
    await api.send('POST', '/v1/bases', JSON.stringify({ name: 'House', dataset }));
    for (const address of ['/data/basis?name=House', '/audit/compare', '/audit/policy']) {
      await page.goto(`${api.url}${address}`);
      await page.locator('h1').waitFor();
      await audit(page);
    }
    await button(page, 'Sign out').click();
    await page.locator('.sign-in').waitFor();
    await audit(page);
    expect(complaints).toEqual([]);
    await page.evaluate('document.body.append(document.createElement("button"))');
    await audit(page);
    expect(complaints.splice(0)).toEqual([expect.stringMatching(/^button-name/)]);
  });
});
