import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { RunView } from '#api';
import { syntheticBook } from '#policy';
import { valueTile } from '#projection';
import { printTable, timed, type Benchmark } from './benchmark.js';
import { generateBook, seconds, startServer } from './server.js';
import { horizonOf, mixedBook, stored } from './workloads.js';

const [SMALL, LARGE, SCENARIOS] = [19_000, 190_000, 1000];

/** The same policies under dynamic lapses, as one tile on scenarios that are already made. */
function kernelAlone(): number {
  const workload = { ...mixedBook(1, 'dynamic'), policies: [...syntheticBook({ count: SMALL, seed: '1' })] };
  const scenarios = stored(workload.scenarios(0, SCENARIOS, horizonOf(workload)));
  return timed(
    () =>
      valueTile(
        { policies: workload.policies, scenarios, firstScenario: 0, scenarioCount: SCENARIOS },
        workload.basis,
      ),
    1,
  ).seconds;
}

const book: Benchmark = {
  name: 'book',
  description:
    'the whole path on the 19-product book, by the clock (needs an idle Linux machine with two cores)',
  async run() {
    const folder = mkdtempSync(join(tmpdir(), 'highwater-bench-'));
    const [small, large] = [generateBook(folder, SMALL), generateBook(folder, LARGE)];
    const rows = [['Work', 'Seconds', 'Ratio', 'Peak MB']];
    const runs: RunView[] = [];
    const times: number[] = [kernelAlone()];
    rows.push([`Kernel alone, ${SMALL} × ${SCENARIOS}`, times[0].toFixed(1)]);
    try {
      for (const threads of [1, 2]) {
        const server = await startServer(join(folder, 'home'), threads);
        const measure = async (
          name: string,
          spec: object,
          ratio: (time: number) => string,
        ): Promise<void> => {
          const time = await seconds(async () => runs.push(await server.run(spec)));
          times.push(time);
          rows.push([name, time.toFixed(1), ratio(time), server.peakMegabytes().toFixed(0)]);
        };
        try {
          const spec = { ...small.spec, portfolio: await server.upload(small) };
          // Lets the threads load and compile.
          await server.run({ ...spec, scenarios: { count: 64 } });
          if (threads === 1) {
            await measure(
              'Submission to result, 1 thread',
              spec,
              (time) => `${(time / times[0]).toFixed(2)} of the kernel`,
            );
            continue;
          }
          await measure(
            'The same, 2 threads',
            spec,
            (time) => `${(times[1] / time).toFixed(2)} times as fast`,
          );
          const scaled = (time: number): string => `${(time / times[2]).toFixed(1)} times as long`;
          await measure('Ten times the scenarios', { ...spec, scenarios: { count: 10 * SCENARIOS } }, scaled);
          rows.push([
            `Upload and read ${LARGE} policies`,
            (await seconds(async () => (spec.portfolio = await server.upload(large)))).toFixed(1),
          ]);
          await measure('Ten times the policies', spec, scaled);
        } finally {
          await server.stop();
        }
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
    printTable(rows);
    return [
      ...runs.filter(({ status }) => status !== 'completed').map(({ error }) => `a run failed: ${error}`),
      ...(runs[0].resultHash === runs[1].resultHash ? [] : ['one thread and two give different bits']),
    ];
  },
};

export default book;
