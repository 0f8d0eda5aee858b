// A book from its file to its stored result, on a server of the last release and on one of this tree in turn.
import { join } from 'node:path';
import type { RunResult } from '#api';
import { printTable, ratios, sized, withRange, type Benchmark } from './benchmark.js';
import { RELEASE, releaseCommand } from './release.js';
import {
  COMMAND,
  generateBook,
  inScratch,
  NATIVE,
  seconds,
  startServer,
  type Book,
  type Server,
} from './server.js';

type Kind = 'valuation' | 'quarter';

const [POLICIES, SCENARIOS, ROUNDS] = [
  sized('policies', 190_000),
  sized('scenarios', 1000),
  sized('rounds', 1),
];
const THREADS = 2;
const WARM_UP = { policies: Math.min(POLICIES, 2048), scenarios: 64 };
const TOLERANCE = 1e-9;
const STAGES = ['Upload and read', 'Check and plan', 'Compute', 'Join and store', 'File to stored result'];

/** The seconds of each stage, and the figures that two builds must agree on. */
async function value(server: Server, book: Book, count: number) {
  const joinedBefore = (await server.joiningSeconds()) || 0;
  let portfolio = '';
  const reading = await seconds(async () => (portfolio = await server.upload(book)));
  const submitted = Date.now();
  const run = await server.run({ ...book.spec, portfolio, scenarios: { count, seed: book.file } });
  if (run.status !== 'completed') throw new Error(`a run failed: ${run.error}`);
  const [planned, finished] = [run.submittedAt, run.finishedAt].map(
    (at) => (Date.parse(at ?? '') - submitted) / 1000,
  );
  const joining = (await server.joiningSeconds()) - joinedBefore;
  const result = JSON.parse(await server.call(`runs/${run.runId}/result`)) as Extract<
    RunResult,
    { kind: Kind }
  >;
  return {
    run,
    stages: [reading, planned, finished - planned - joining, joining, reading + finished],
    figures: [result.totals.guaranteeValue, ...(result.kind === 'quarter' ? [result.capital.scr] : [])],
  };
}

async function measure(kind: Kind, folder: string, servers: readonly Server[]): Promise<string[]> {
  const small = generateBook(folder, WARM_UP.policies, { kind, seed: 'warm' });
  const firsts = [];
  for (const server of servers) firsts.push(await value(server, small, WARM_UP.scenarios));

  const failures: string[] = [];
  const taken = servers.map((): number[][] => []);
  const kernels = new Set<string>();
  for (let round = 1; round <= ROUNDS; round++) {
    // A new book and new scenarios, so that nothing is found read or made.
    const book = generateBook(folder, POLICIES, { kind, seed: String(round) });
    const [before, now] = [
      await value(servers[0], book, SCENARIOS),
      await value(servers[1], book, SCENARIOS),
    ];
    [before, now].forEach(({ stages }, i) => taken[i].push(stages));
    for (const kernel of now.run.kernels) kernels.add(kernel);
    if (!now.figures.every((figure, i) => Math.abs(figure / before.figures[i] - 1) <= TOLERANCE))
      failures.push(
        `the release gives ${before.figures.join(', ')}, and this tree ${now.figures.join(', ')}`,
      );
  }
  printTable([
    ['Seconds', 'Release', `This tree (${[...kernels].join(', ')})`, 'Times as fast'],
    ...STAGES.map((stage, i) => {
      const [before, now] = taken.map((rounds) => rounds.map((stages) => stages[i]));
      return [stage, withRange(before, 1), withRange(now, 1), withRange(ratios(before, now), 2)];
    }),
    ['Peak MB', ...servers.map((server) => server.peakMegabytes().toFixed(0))],
    [
      'A small run before these, with any build',
      ...firsts.map(({ stages }) => stages[STAGES.length - 1].toFixed(1)),
    ],
  ]);
  return failures;
}

export const againstRelease = (kind: Kind): Benchmark => ({
  name: kind,
  description: `the generated ${kind} of ${POLICIES} policies × ${SCENARIOS} scenarios on ${THREADS} threads, against release ${RELEASE.version}, by the clock`,
  run: () =>
    inScratch(async (folder) => {
      const servers: Server[] = [];
      try {
        for (const [i, command] of [releaseCommand(), COMMAND].entries())
          servers.push(await startServer(join(folder, `home-${i}`), THREADS, { command, settings: NATIVE }));
        return await measure(kind, folder, servers);
      } finally {
        for (const server of servers) await server.stop();
      }
    }),
});
