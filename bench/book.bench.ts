import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { RunView } from '#api';
import { syntheticBook } from '#policy';
import { valueTile } from '#projection';
import { median, printTable, ratios, timed, withRange, type Benchmark } from './benchmark.js';
import { generateBook, seconds, startServer } from './server.js';
import { horizonOf, mixedBook, stored } from './workloads.js';

const [SMALL, LARGE, SCENARIOS] = [19_000, 190_000, 1000];
const ROUNDS = 5;

type Server = Awaited<ReturnType<typeof startServer>>;

/** Gives a timer of the same policies under dynamic lapses, as one tile on scenarios that are already made. */
function kernelAlone(): () => number {
  const workload = { ...mixedBook(1, 'dynamic'), policies: [...syntheticBook({ count: SMALL, seed: '1' })] };
  const scenarios = stored(workload.scenarios(0, SCENARIOS, horizonOf(workload)));
  const tile = { policies: workload.policies, scenarios, firstScenario: 0, scenarioCount: SCENARIOS };
  return () => timed(() => valueTile(tile, workload.basis), 1).seconds;
}

async function measure(folder: string, one: Server, two: Server): Promise<string[]> {
  const [small, large] = [generateBook(folder, SMALL), generateBook(folder, LARGE)];
  const runs: RunView[] = [];
  const time = (server: Server, spec: object) => seconds(async () => runs.push(await server.run(spec)));
  const spec = { ...small.spec, portfolio: '' };
  for (const server of [one, two]) {
    spec.portfolio = await server.upload(small);
    // Lets the threads load and compile.
    await server.run({ ...spec, scenarios: { count: 64 } });
  }

  const timeKernel = kernelAlone();
  const [kernel, single, double]: number[][] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    // A new seed, so that no thread finds its scenarios made.
    const fresh = { ...spec, scenarios: { count: SCENARIOS, seed: `round ${round}` } };
    kernel.push(timeKernel());
    single.push(await time(one, fresh));
    double.push(await time(two, fresh));
  }
  const hashes = new Set(runs.map(({ resultHash }) => resultHash));
  const peak = (server: Server): string => server.peakMegabytes().toFixed(0);
  const rows = [
    ['Work', 'Seconds', 'Ratio', 'Peak MB'],
    [`Kernel alone, ${SMALL} × ${SCENARIOS}`, withRange(kernel, 1)],
    [
      'Submission to result, 1 thread',
      withRange(single, 1),
      `${withRange(ratios(single, kernel), 2)} of the kernel`,
      peak(one),
    ],
    [
      'The same, 2 threads',
      withRange(double, 1),
      `${withRange(ratios(single, double), 2)} as fast`,
      peak(two),
    ],
  ];
  const scale = async (name: string, changes: object): Promise<void> => {
    const taken = await time(two, { ...spec, ...changes });
    rows.push([name, taken.toFixed(1), `${(taken / median(double)).toFixed(1)} as long`, peak(two)]);
  };
  await scale('Ten times the scenarios', { scenarios: { count: 10 * SCENARIOS } });
  let portfolio = '';
  rows.push([
    `Upload and read ${LARGE} policies`,
    (await seconds(async () => (portfolio = await two.upload(large)))).toFixed(1),
  ]);
  await scale('Ten times the policies', { portfolio });
  printTable(rows);
  return [
    ...runs.filter(({ status }) => status !== 'completed').map(({ error }) => `a run failed: ${error}`),
    ...(hashes.size === ROUNDS ? [] : ['one thread and two give different bits']),
  ];
}

const book: Benchmark = {
  name: 'book',
  description:
    'the whole path on the 19-product book, by the clock (needs an idle Linux machine with two cores)',
  async run() {
    const folder = mkdtempSync(join(tmpdir(), 'highwater-bench-'));
    const servers: Server[] = [];
    try {
      for (const threads of [1, 2]) servers.push(await startServer(join(folder, `home-${threads}`), threads));
      return await measure(folder, servers[0], servers[1]);
    } finally {
      for (const server of servers) await server.stop();
      rmSync(folder, { recursive: true });
    }
  },
};

export default book;
