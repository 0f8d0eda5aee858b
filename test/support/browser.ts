import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, describe, expect } from '@jest/globals';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterProcesses, until } from './processes.js';

const executablePath =
  process.env.HIGHWATER_TEST_CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find((file) => existsSync(file));
if (!executablePath && process.env.HIGHWATER_TEST_NO_SKIPS) throw new Error('chromium is not on the PATH');

export const describeWithBrowser = executablePath ? describe : describe.skip;

let browser;

/** What a page logged as an error, threw, or asked of another address. A test takes out those that it expects. */
export const complaints = [];
afterEach(() => expect(complaints.splice(0)).toEqual([]));

/** A new user's window, at a laptop's size. It may also call the `others` among origins. */
export async function openPage(address, others = []) {
  if (!browser) {
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    afterProcesses(() => browser.close());
  }
  const page = await (await browser.newContext({ viewport: { width: 1366, height: 768 } })).newPage();
  const { origin } = new URL(address);
  page.setDefaultTimeout(60_000);
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  // A test sets `mayLeave` to agree to lose what it has typed.
  page.on('dialog', (dialog) =>
    page.mayLeave ? dialog.accept() : complaints.push(`dialog: ${dialog.message()}`) && dialog.dismiss(),
  );
  page.on(
    'request',
    (request) =>
      [origin, ...others].includes(new URL(request.url()).origin) ||
      complaints.push(`request: ${request.url()}`),
  );
  await page.goto(address);
  return page;
}

export const shown = (page, text) => page.getByText(text).first().waitFor();
export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const link = (page, name) => page.getByRole('link', { name, exact: true });

/** Opens one of the tabs within a page. Its name may be followed by a number of faults. */
export const part = (page, title) =>
  page
    .locator('nav.tabs')
    .getByRole('button', { name: new RegExp(`^${title}( \\d+)?$`) })
    .click();

/** Adds to the complaints each serious or critical fault that axe-core finds on the page as it stands. */
export async function audit(page) {
  await until(async () => (await page.getByText('Loading…').count()) === 0);
  if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(axe.source);
  // Rows are all drawn alike, and checking the contrast of every cell takes many seconds.
  const { violations } = await page.evaluate<axe.AxeResults>(
    `axe.run({ exclude: ['tbody tr:nth-child(n+4)'] }, { resultTypes: ['violations'], preload: false })`,
  );
  for (const { id, impact, nodes } of violations)
    if (impact === 'serious' || impact === 'critical')
      complaints.push(`${id} at ${new URL(page.url()).pathname}: ${nodes[0].html.slice(0, 160)}`);
}
