import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, describe, expect } from '@jest/globals';
import { chromium } from 'playwright-core';
import { afterProcesses } from './processes.js';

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
  page.on('dialog', (dialog) => complaints.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on(
    'request',
    (request) =>
      [origin, ...others].includes(new URL(request.url()).origin) ||
      complaints.push(`request: ${request.url()}`),
  );
  await page.goto(address);
  return page;
}
