import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { printTable, type Benchmark } from './benchmark.js';
import { generateBook, seconds, startServer } from './server.js';

const POLICIES = 190_000;

/** Each changes the first row of the table. */
const actionsOn = (page: Page, address: string): [string, () => Promise<unknown>][] => {
  const click = (name: string) => () => page.getByRole('button', { name, exact: true }).click();
  return [
    ['Opening the link', () => page.goto(address)],
    ['The next page', click('Next page')],
    ['Sorting by a figure', click('Claims')],
    ['The next page, sorted', click('Next page')],
    ['One group', () => page.getByLabel('Group').selectOption('3')],
    ['The next page of the group', click('Next page')],
    ['Leaving the group', () => page.getByLabel('Group').selectOption('')],
    ['Searching for an id', () => page.getByLabel('Policy id').fill(String(POLICIES - 1))],
  ];
};

/** From each action to the frame that shows its rows. */
async function timeActions(page: Page, address: string): Promise<string[][]> {
  const firstId = "document.querySelector('tbody td')?.textContent";
  const rows: string[][] = [];
  for (const [name, act] of actionsOn(page, address)) {
    const before = JSON.stringify((await page.evaluate(firstId)) ?? '');
    const time = await seconds(async () => {
      await act();
      await page.evaluate(
        `new Promise(function check(done) { requestAnimationFrame(() => (${firstId} ?? ${before}) === ${before} ? check(done) : done()); })`,
      );
    });
    rows.push([name, (1000 * time).toFixed(0)]);
  }
  return rows;
}

export default {
  name: 'console',
  description: `the table of ${POLICIES} policies in Chromium, by the clock`,
  async run() {
    const executablePath = (process.env.PATH ?? '')
      .split(delimiter)
      .map((folder) => join(folder, 'chromium'))
      .find((file) => existsSync(file));
    if (!executablePath) {
      console.log('Skipped: it needs the package chromium.');
      return [];
    }
    const folder = mkdtempSync(join(tmpdir(), 'highwater-bench-'));
    const book = generateBook(folder, POLICIES);
    const server = await startServer(join(folder, 'home'), 2);
    const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    try {
      const portfolio = await server.upload(book);
      const { runId, error } = await server.run({ ...book.spec, portfolio, scenarios: { count: 8 } });
      if (error) return [`the run failed: ${error}`];
      const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
      printTable([
        ['Action', 'Milliseconds'],
        ...(await timeActions(page, server.link(`runs/${runId}/policies`))),
      ]);
      return [];
    } finally {
      await browser.close();
      await server.stop();
      rmSync(folder, { recursive: true });
    }
  },
} satisfies Benchmark;
