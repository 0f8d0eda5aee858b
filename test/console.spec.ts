import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { parse } from 'yaml';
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

const HOSTILE = '<img src=x onerror=alert(1)>';
// A header that nobody could guess, and dates that read both ways.
const BOOK = [
  'policy_id;sex;age;maturity_date;Encours;rider_fee;living_type;living_base',
  `${HOSTILE};F;50;01/10/2036;100000,50;0,005;maturity;110000`,
  '=1+1;M;60;01/04/2031;50000,00;0,005;maturity;45000',
].join('\n');

async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return readFileSync(await download.path(), 'utf8');
}

/** Opens every section of the run on the page, and gives the titles of the charts drawn. */
async function tour(page, look?) {
  await link(page, 'Lineage').waitFor();
  const charts = [];
  for (const tab of await page.getByRole('navigation', { name: 'Sections' }).getByRole('link').all()) {
    await tab.click();
    await until(async () => (await page.getByText('Loading…').count()) === 0);
    charts.push(...(await page.locator('section:has(canvas) h2').allTextContents()));
    expect(await page.locator('main').innerText()).not.toMatch(/NaN|undefined|\[object/);
    await look?.(page);
  }
  return charts;
}

describeWithBrowser('the console', () => {
  let api, actuary, runAddress;
  const as = async (role, address = api.url) => openPage(`${address}#key=${(await api.as(role)).key}`);

  beforeAll(async () => {
    const databaseUrl = await newDatabase();
    api = await startApi({ env: { DATABASE_URL: databaseUrl }, databaseUrl }, ['--workers', 2, '--sign-in']);
  });

  test('the printed link signs the local user in, and an empty installation loads the example quarter', async () => {
    const [, address] = await api.server.printed(/Open the console: (\S+)\n/);
    const page = await openPage(address);
    await button(page, 'Load the example quarter').waitFor();
    await audit(page);
    await button(page, 'Load the example quarter').click();
    // Two whole quarters are run first.
    await page.getByText('SCR tree').first().waitFor({ timeout: 150_000 });
    expect(page.url()).not.toContain('key=');
    expect(await tour(page, audit)).toEqual(
      expect.arrayContaining([
        'Run-off of the SCR',
        'Change in the best estimate beyond the accounts',
        'Largest losses and gains of own funds',
        'Discounted loss',
        'Claims by year',
        'Delta by index',
        'Martingale tests',
      ]),
    );
    for (const [section, table, address] of [
      ['Value', 'Groups', /sort=guaranteeValue&group=0$/],
      ['Capital', 'Shocks', /sort=-scr\./],
      ['Stresses', 'Stresses', /sort=-loss\./],
      ['Greeks', 'Delta, for a rise of 1%', /sort=delta\./],
    ]) {
      await link(page, section).click();
      await page
        .getByRole('group', { name: `${table} table` })
        .getByRole('link')
        .first()
        .click();
      await page.locator('th[aria-sort]').waitFor();
      expect(page.url()).toMatch(address);
    }
    // The policies' deltas are in the unit of the total that led to them.
    const figures = async (cells) =>
      (await cells.allInnerTexts()).map((text) => Number(text.replaceAll(',', '')));
    const column = await page.locator('th[aria-sort]').evaluate((heading) => heading.cellIndex + 1);
    const deltas = await figures(page.locator(`tbody td:nth-child(${column})`));
    await link(page, 'Greeks').click();
    const table = page.getByRole('group', { name: 'Delta, for a rise of 1% table' });
    await table.waitFor();
    const [total] = await figures(table.locator('td:nth-child(2)'));
    expect(deltas.reduce((sum, delta) => sum + delta)).toBeCloseTo(total, 0);
    await page.close();
  }, 240_000);

  test('an actuary mends how a file is read, and keeps it', async () => {
    actuary = await as('actuary');
    await link(actuary, 'Data').click();
    await actuary
      .getByLabel('Choose a file')
      .setInputFiles({ name: 'extract.csv', mimeType: 'text/csv', buffer: Buffer.from(BOOK) });
    await actuary.getByLabel('Valuation date').fill('2026-09-30');
    await shown(actuary, /there is no account_value/);
    await actuary.getByLabel('Read Encours as').selectOption('account_value');
    await shown(actuary, /could be 2036-10-01 or 2036-01-10/);
    await actuary.getByLabel('Dates').selectOption('day-first');
    await button(actuary, 'Keep this file').waitFor();
    await audit(actuary);
    await button(actuary, 'Keep this file').click();
    await link(actuary, 'Value this book').waitFor();
    await shown(actuary, '150,001');
    await audit(actuary);
  });

  test('the form shows a fault at its field, and then runs a quarter through to its report', async () => {
    await link(actuary, 'Value this book').click();
    await actuary.getByLabel('Kind').selectOption('quarter');
    const sigma = actuary.getByLabel('Sigma', { exact: true });
    await part(actuary, 'Capital');
    await actuary.getByLabel('Symmetric adjustment', { exact: true }).fill('0.02');
    await part(actuary, 'Indices');
    await sigma.fill('20');
    await actuary
      .locator('input[aria-invalid=true] ~ .fault')
      .getByText('must be at most 3, not 20')
      .waitFor();
    expect(await button(actuary, 'Start the run').isDisabled()).toBe(true);

    await sigma.fill('0.15');
    await shown(actuary, '2 policies on 1,000 scenarios');
    const written = parse(await downloaded(actuary, button(actuary, 'Download')));
    expect(written.market.indices.equity.model.sigma).toBe(0.15);
    await button(actuary, 'Start the run').press('Enter');
    await shown(actuary, 'SCR tree');
    runAddress = actuary.url();
    expect(await downloaded(actuary, button(actuary, 'Report'))).toMatch(
      '<h1>Quarterly report at 30 September 2026</h1>',
    );
    expect(await actuary.getByText('Not yet approved').count()).toBe(0);
  });

  test('a total leads to a policy’s months, and its id stays text on the page and in downloads', async () => {
    await link(actuary, 'Value').click();
    await link(actuary, 'Claims').click();
    await link(actuary, HOSTILE).click();
    await shown(actuary, `Policy ${HOSTILE}`);
    await audit(actuary);
    expect(
      (await downloaded(actuary, button(actuary, 'Download Months as CSV'))).trim().split('\n'),
    ).toHaveLength(1 + 121);
    expect(await actuary.locator('img').count()).toBe(0);
    await link(actuary, 'Policies').click();
    expect(await downloaded(actuary, button(actuary, 'All as CSV'))).toContain("\n'=1+1,");
  });

  test('an actuary keeps a product, reads a book by it, and values the book', async () => {
    const page = await as('actuary');
    const choose = async (name) => {
      await link(page, 'Data').click();
      const buffer = readFileSync(new URL(`../examples/endowment/${name}`, import.meta.url));
      const own = Buffer.from(
        buffer.toString().replace('fund_growth', 'fund_equity').replace('fund_cautious', 'note'),
      );
      await page.getByLabel('Choose a file').setInputFiles({ name, mimeType: 'text/plain', buffer: own });
    };
    await choose('endowment.yaml');
    await button(page, 'Keep this file').click();
    await page.waitForURL(/data\/[0-9a-f]{64}/);
    await choose('book-2026q3.csv');
    await page.getByLabel(/^Product/).selectOption({ index: 1 });
    await shown(page, 'the cell is empty, and a value is required');
    await page.getByLabel('For rows whose').selectOption('product');
    await page.getByLabel('Is one of').fill('END1, END2');
    await shown(page, 'Death base of standard');
    await button(page, 'Keep this file').click();
    await link(page, 'Value this book').click();
    await page.getByLabel('Count', { exact: true }).fill('64');
    await part(page, 'Products');
    await button(page, 'Show File, Where').click();
    await page
      .getByRole('group', { name: 'Products' })
      .getByText('endowment.yaml')
      .first()
      .waitFor({ state: 'attached' });
    await button(page, 'Start the run').click();
    await shown(page, 'premium_load');
  });

  test('a second user approves the run, replays it, and verifies the record', async () => {
    const page = await as('approver', runAddress);
    await page.getByLabel('I understand').check();
    await button(page, 'Approve').click();
    await shown(page, /Approved by key:approver/);
    await button(page, 'Replay').click();
    await shown(page, 'The result is identical, bit for bit.');
    await link(page, 'Audit').click();
    await shown(page, 'Audit trail');
    await audit(page);
    await link(page, 'Approvals').click();
    await shown(page, /^key:approver/);
    await audit(page);
    await link(page, 'Verify').click();
    await button(page, 'Verify now').click();
    await shown(page, 'The record is intact.');
    await audit(page);
    await page.close();
  });

  test('a viewer sees no action that the role lacks', async () => {
    const page = await as('viewer', runAddress);
    await shown(page, 'SCR tree');
    const controls = async () => (await page.locator('button, a, input').allInnerTexts()).join('|');
    expect(await controls()).toMatch(/Report/);
    expect(await controls()).not.toMatch(/New run|Start from this|Replay|Approve|Cancel/);
    await link(page, 'Data').click();
    await shown(page, 'extract.csv');
    await audit(page);
    expect(await page.locator('input[type=file]').count()).toBe(0);
    await page.goto(`${api.url}/new`);
    await shown(page, 'Your role cannot start runs.');
    await page.close();
  });

  test.each([
    ['stress', ['Largest losses and gains of own funds', 'Grid']],
    ['hedging', ['Cost against risk', 'Loss under none']],
    ['calibration', ['QQ plot', 'Density']],
  ])('the form’s defaults run a %s, and its charts are drawn', async (kind, charts) => {
    const book = await api.upload(
      'portfolio',
      'policy_id,sex,age,term_months,account_value,living_type,living_base\n1,F,50,24,100,maturity,100',
    );
    await api.upload('history', readFileSync(new URL('../examples/calibration/prices.csv', import.meta.url)));
    const start = JSON.stringify(
      kind === 'calibration' ? { models: ['black-scholes'] } : { portfolio: book },
    );
    await actuary.goto(`${api.url}/new?${new URLSearchParams({ kind, start })}`);
    await button(actuary, 'Start the run').click();
    await shown(actuary, 'Result hash');
    await shown(actuary, charts[0]);
    expect(await tour(actuary)).toEqual(expect.arrayContaining(charts));
    expect(await downloaded(actuary, button(actuary, 'Report'))).toContain(charts[0]);
  });

  test('the content security policy stops a script in the page', async () => {
    const policy = (await fetch(runAddress)).headers.get('content-security-policy');
    expect(policy).toMatch(/^default-src 'none'/);
    expect(policy).not.toMatch(/unsafe|\*|data:/);
    await expect(actuary.addScriptTag({ content: 'document.title = "changed"' })).rejects.toThrow(
      /Content Security Policy/,
    );
    await until(() => complaints.length > 0);
    expect(complaints.splice(0)).toEqual([expect.stringContaining('Content Security Policy')]);
  });
});
