// The README's and the tutorials' own commands, in a shell. scripts/check-install.sh names an installation to run them in.
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { blocksOf, scriptOf } from './support/manual.js';
import { ROOT, scratchFolder, start } from './support/processes.js';

const installed = process.env.HIGHWATER_TEST_INSTALLED;
const [SET_UP, ...TUTORIAL] = blocksOf('docs/tutorial.md');
const FIND_THE_COMMAND = SET_UP.text.split('\n\n')[0];

function workingFolder() {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(
    installed ? join(installed, 'node_modules/highwater') : ROOT,
    join(folder, 'node_modules/highwater'),
  );
  return folder;
}

async function shell(script, cwd = workingFolder()) {
  const env = { HIGHWATER_HOME: join(cwd, 'home'), HIGHWATER_KERNEL: 'portable' };
  const stopServer = "trap 'kill $(jobs -p) 2>/dev/null || true' EXIT";
  const { status, stdout, stderr } = await start('bash', ['-ec', `${stopServer}\n${script}`], { cwd, env })
    .ended;
  expect({ status, ...(status !== 0 && { stderr }) }).toEqual({ status: 0 });
  return stdout;
}

test('the tutorial closes a quarter, has it approved, and proves it', async () => {
  // On few scenarios, to spare the time.
  const shorten =
    "sed -i 's/count: 512/count: 16/; s/^attribution: true//; $a riskMargin: { sample: 64 }' 2026q3.yaml 2026q4.yaml";
  const printed = await shell([SET_UP.text, shorten, scriptOf(TUTORIAL)].join('\n'));
  expect(printed).toMatch(/is approved\./);
  expect(printed).toContain('The results are identical, bit for bit.');
}, 300_000);

test('a product is written, checked and valued, and Python reads the result', async () => {
  const blocks = ['README.md', 'docs/products.md', 'docs/reading-results.md']
    .flatMap(blocksOf)
    .filter(({ text }) => !text.startsWith('npm '));
  const printed = await shell(`${FIND_THE_COMMAND}\n${scriptOf(blocks)}`);
  const [, book, policies] = /The book: (\S+)\nIts policies: (\S+)\n$/.exec(printed);
  expect(policies).toBe(book);
  expect(printed).toMatch(/Flow maturities/);
});

test('the README’s demonstration writes its report, and its server prints a link', async () => {
  const [commands] = blocksOf('README.md');
  // The checks themselves run "npm ci" and "npm test".
  const lines = commands.text
    .trim()
    .split('\n')
    .map((line) => line.replace(/ *#.*/, '').replace('npm ci && ', ''));
  expect(lines).toEqual(['npm run demo', 'npm test', 'npm start']);
  const cwd = workingFolder();
  const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  // A smaller book, to spare the time.
  writeFileSync(
    join(cwd, 'package.json'),
    JSON.stringify({ scripts: { ...scripts, predemo: `${scripts.predemo} --policies 40` } }),
  );
  symlinkSync(join(cwd, 'node_modules/highwater/bin'), join(cwd, 'bin'));
  await shell(lines[0], cwd);
  expect(existsSync(join(cwd, /open (\S+)/.exec(commands.text)[1]))).toBe(true);
  const server = start('bash', ['-c', `exec ${scripts.start} --port 0`], {
    cwd,
    env: { HIGHWATER_HOME: join(cwd, 'home') },
  });
  const [, link] = await server.printed(/Open the console: (\S+)\n/);
  expect((await fetch(link)).status).toBe(200);
  await server.stop();
});
