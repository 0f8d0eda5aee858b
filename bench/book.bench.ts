import { join } from 'node:path';
import { syntheticBook } from '#policy';
import { valueTile } from '#projection';
import { median, printTable, ratios, sized, timed, withRange, type Benchmark } from './benchmark.js';
import { allKernels } from './kernels.js';
import { generateBook, inScratch, NATIVE, seconds, startServer, type Server } from './server.js';
import { horizonOf, mixedBook, stored } from './workloads.js';

const SMALL = Math.ceil(sized('policies', 190_000) / 10);
const [LARGE, SCENARIOS, ROUNDS] = [10 * SMALL, sized('scenarios', 1000), sized('rounds', 3)];

/** Gives a timer of the book's nth tile of SMALL policies under dynamic lapses, on scenarios that are already made. */
function kernelAlone(name: string): (tile: number) => number {
  const kernel = allKernels().find((each) => each.name === name);
  if (!kernel) throw new Error(`the servers used the kernel "${name}", which cannot be had here`);
  const workload = { ...mixedBook(1, 'dynamic'), policies: [...syntheticBook({ count: LARGE, seed: '1' })] };
  const scenarios = stored(workload.scenarios(0, SCENARIOS, horizonOf(workload)));
  const time = (tile: number): number => {
    const policies = workload.policies.slice(tile * SMALL, (tile + 1) * SMALL);
    return timed(
      () =>
        kernel.run(() =>
          valueTile({ policies, scenarios, firstScenario: 0, scenarioCount: SCENARIOS }, workload.basis),
        ),
      1,
    ).seconds;
  };
  // Builds its routines.
  time(0);
  return time;
}

async function measure(folder: string, one: Server, two: Server): Promise<string[]> {
  const [small, large] = [generateBook(folder, SMALL), generateBook(folder, LARGE)];
  const failures: string[] = [];
  async function time(server: Server, spec: object): Promise<{ taken: number; hash: string | null }> {
    let hash: string | null = null;
    const taken = await seconds(async () => {
      const { status, error, resultHash } = await server.run(spec);
      if (status !== 'completed') failures.push(`a run failed: ${error}`);
      hash = resultHash;
    });
    return { taken, hash };
  }
  async function timeOnBoth(spec: object): Promise<[number, number]> {
    const [first, second] = [await time(one, spec), await time(two, spec)];
    if (first.hash !== second.hash) failures.push('one thread and two give different bits');
    return [first.taken, second.taken];
  }
  const spec = { ...small.spec, portfolio: '', scenarios: { count: SCENARIOS } };
  let used = '';
  for (const server of [one, two]) {
    spec.portfolio = await server.upload(small);
    // Lets the threads load and compile.
    used = (await server.run({ ...spec, scenarios: { count: 64 } })).kernels.join();
  }

  console.log(`Kernel: ${used}`);
  const timeKernel = kernelAlone(used);
  const [kernel, single, double]: number[][] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    // A new seed, so that no thread finds its scenarios made.
    const fresh = { ...spec, scenarios: { count: SCENARIOS, seed: `round ${round}` } };
    kernel.push(timeKernel(0));
    [single[round], double[round]] = await timeOnBoth(fresh);
  }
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
  const longer = (taken: number): string => `${(taken / median(double)).toFixed(1)} as long`;
  const { taken: moreScenarios } = await time(two, {
    ...spec,
    scenarios: { count: 10 * SCENARIOS, seed: 'more' },
  });
  rows.push(['Ten times the scenarios', moreScenarios.toFixed(1), longer(moreScenarios), peak(two)]);

  await one.upload(large);
  const reading = await seconds(async () => (spec.portfolio = await two.upload(large)));
  // Half before and half after, in case the machine's speed drifts.
  const halfOfKernel = (first: number): number =>
    [0, 1, 2, 3, 4].reduce((sum, tile) => sum + timeKernel(first + tile), 0);
  let whole = halfOfKernel(0);
  const [onOne, onTwo] = await timeOnBoth(spec);
  whole += halfOfKernel(5);
  rows.push(
    [`Upload and read ${LARGE} policies`, reading.toFixed(1)],
    [`Kernel alone, ${LARGE} × ${SCENARIOS}`, whole.toFixed(1)],
    [
      'Submission to result, 1 thread',
      onOne.toFixed(1),
      `${(onOne / whole).toFixed(2)} of the kernel`,
      peak(one),
    ],
    [
      'The same, 2 threads',
      onTwo.toFixed(1),
      `${(onOne / onTwo).toFixed(2)} as fast; ${longer(onTwo)}`,
      peak(two),
    ],
  );
  printTable(rows);
  return failures;
}

const book: Benchmark = {
  name: 'book',
  description:
    'the whole path on the 19-product book, by the clock (needs an idle Linux machine with two cores)',
  run: () =>
    inScratch(async (folder) => {
      const servers: Server[] = [];
      try {
        for (const threads of [1, 2])
          servers.push(await startServer(join(folder, `home-${threads}`), threads, { settings: NATIVE }));
        return await measure(folder, servers[0], servers[1]);
      } finally {
        for (const server of servers) await server.stop();
      }
    }),
};

export default book;
