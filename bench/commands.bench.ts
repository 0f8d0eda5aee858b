import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { printTable, ratios, sized, withRange, type Benchmark } from './benchmark.js';
import { RELEASE, releaseCommand } from './release.js';
import { COMMAND, embeddedIn, generateBook, inScratch, seconds, startServer, type Server } from './server.js';

const [POLICIES, ROUNDS] = [sized('policies', 190_000), sized('rounds', 3)];

/** A row of the table. The release, which is build 0, and this tree take turns. */
async function inTurn(
  name: string,
  work: (build: number, round: number) => Promise<unknown>,
): Promise<string[]> {
  const [before, now]: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    before.push(await seconds(() => work(0, round)));
    now.push(await seconds(() => work(1, round)));
  }
  return [name, withRange(before, 2), withRange(now, 2), withRange(ratios(before, now), 2)];
}

async function measure(folder: string): Promise<string[]> {
  const builds = [releaseCommand(), COMMAND];
  const [homes, files] = ['home', 'book.csv'].map((name) =>
    builds.map((_, i) => join(folder, `${i}-${name}`)),
  );
  const highwater = (build: number, ...args: string[]): Promise<unknown> =>
    promisify(execFile)(process.execPath, [builds[build], ...args], { env: embeddedIn(homes[build]) });
  // The first command makes the database.
  for (const build of builds.keys()) await highwater(build, 'runs', 'list');
  const rows = [
    ['Seconds', 'Release', 'This tree', 'Times as fast'],
    await inTurn('runs list, embedded', (build) => highwater(build, 'runs', 'list')),
    await inTurn(`generate ${POLICIES} policies`, (build) =>
      highwater(build, 'generate', '--policies', String(POLICIES), '--out', files[build]),
    ),
  ];

  // A file that a server has seen is not read again.
  const books = Array.from({ length: ROUNDS }, (_, i) => generateBook(folder, POLICIES, { seed: String(i) }));
  const small = generateBook(folder, 256, { seed: 'warm' });
  const servers: Server[] = [];
  try {
    for (const [i, command] of builds.entries()) servers.push(await startServer(homes[i], 0, { command }));
    for (const server of servers) await server.upload(small);
    rows.push(await inTurn('Upload and read them', (build, round) => servers[build].upload(books[round])));
  } finally {
    for (const server of servers) await server.stop();
  }
  printTable(rows);
  return readFileSync(files[0]).equals(readFileSync(files[1])) ? [] : ["the book differs from the release's"];
}

const commands: Benchmark = {
  name: 'commands',
  description: `starting a command, and writing and reading a book, against release ${RELEASE.version}, by the clock`,
  run: () => inScratch(measure),
};

export default commands;
