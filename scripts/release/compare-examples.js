// Runs a release's examples with that release and with this build, and holds every figure and row of the two to 1e-10.
// Usage: node scripts/release/compare-examples.js DIR [PATTERN]
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { disagreeingFigures } from '../../dist/apps/api/src/runs/agreement.js';

const TOLERANCE = 1e-10;
const [folder, pattern = ''] = process.argv.slice(2);
const [release, today] = [resolve(folder), resolve(import.meta.dirname, '../..')];
const scratch = mkdtempSync(join(tmpdir(), 'highwater-examples-'));
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(DATABASE_URL|REDIS_URL|HIGHWATER_)/.test(name)),
);

function rowsOf(file) {
  const [header, ...lines] = readFileSync(file, 'utf8').trim().split(/\r?\n/);
  const names = header.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/);
  return lines.map((line) =>
    Object.fromEntries(line.split(',').map((cell, i) => [names[i], i ? Number(cell) : cell])),
  );
}

/** Dates were read wrongly by the first release, so both are given its own months for the one book that has them. */
async function copyExamples() {
  cpSync(join(release, 'examples'), join(scratch, 'examples'), { recursive: true });
  const formats = await import(pathToFileURL(join(release, 'dist/libs/formats/src/index.js')).href);
  const [book, policies] = [join(scratch, 'examples/valuation/book.csv'), []];
  const options = { valuationDate: '2026-09-30' };
  const { labels } = await formats.readPortfolio(
    formats.fileSource(book),
    options,
    (row) => void policies.push(row),
  );
  const funds = [...new Set(policies.flatMap(({ holdings }) => holdings.flatMap(({ fund }) => fund ?? [])))];
  writeFileSync(book, [...formats.portfolioCsv(policies, { funds, labels })].join(''));
}

function figuresOf(root, example) {
  const home = join(scratch, root === release ? 'release' : 'today');
  const highwater = (...args) =>
    JSON.parse(
      execFileSync(process.execPath, [join(root, 'bin/highwater.js'), ...args, '--json'], {
        env: { ...env, HIGHWATER_HOME: home },
        stdio: ['ignore', 'pipe', 'ignore'],
        maxBuffer: 1 << 30,
      }),
    );
  const file = join(scratch, 'examples', example);
  if (example.startsWith('price')) return { result: highwater('price', file) };
  const out = join(home, example);
  const result = highwater('run', file, '--out', out);
  const tables = readdirSync(out).filter((name) => name.endsWith('.csv'));
  return { ...result, ...Object.fromEntries(tables.map((name) => [name, rowsOf(join(out, name))])) };
}

const numbersIn = (value) =>
  typeof value === 'object' && value !== null
    ? Object.values(value).reduce((count, item) => count + numbersIn(item), 0)
    : Number(typeof value === 'number');

try {
  await copyExamples();
  const examples = readdirSync(join(release, 'examples'), { recursive: true })
    .filter((name) => /\.(yaml|json)$/.test(name) && new RegExp(pattern).test(name))
    .sort();
  if (examples.length === 0) throw new Error(`No example matches "${pattern}"`);
  for (const example of examples) {
    const [before, after] = [release, today].map((root) => figuresOf(root, example));
    const misses = [...disagreeingFigures(before, after, TOLERANCE)];
    console.log(
      `${example}: ${misses.length} of ${numbersIn(before)} figures differ by more than ${TOLERANCE}`,
    );
    for (const miss of misses.slice(0, 10))
      console.log(`  ${miss.path}: ${miss.before} became ${miss.after}`);
    if (misses.length > 0) process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
