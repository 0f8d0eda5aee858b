import { closeSync, createReadStream, mkdtempSync, openSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomStream } from '#numerics';
import { printTable, type Benchmark } from './benchmark.js';
import { seconds, startServer } from './server.js';

const MEGABYTES = [97, 970];
const MONTHS = 600;
const PATHS = 50;
const [MOST_MEGABYTES, MOST_RATIO] = [1000, 13];

/** Three indices, with all the digits that an exported set has. A few paths are repeated, to write it quickly. */
function writeScenarios(file: string, megabytes: number): number {
  const paths = Array.from({ length: PATHS }, (_, path) => {
    const stream = randomStream(1, 'benchmark', path);
    const levels = [1, 1, 1, 1];
    return Array.from({ length: MONTHS + 1 }, (_, month) => {
      const line = `,${month},${levels.join(',')}\n`;
      for (const i of levels.keys()) levels[i] *= 0.98 + 0.04 * stream.uniform();
      return line;
    });
  });
  const fd = openSync(file, 'w');
  let [count, bytes] = [0, writeSync(fd, 'scenario,month,deflator,equity,bonds,property\n')];
  while (bytes < megabytes * 1e6) bytes += writeSync(fd, ['', ...paths[count % PATHS]].join(String(++count)));
  closeSync(fd);
  return count;
}

const scenarioFile: Benchmark = {
  name: 'scenario-file',
  description:
    'the time and the memory that it takes to upload a scenario file, and one of ten times its size',
  async run() {
    const results = [];
    for (const megabytes of MEGABYTES) {
      const folder = mkdtempSync(join(tmpdir(), 'highwater-bench-'));
      const file = join(folder, 'scenarios.csv');
      const count = writeScenarios(file, megabytes);
      const server = await startServer(join(folder, 'home'), 0);
      try {
        const time = await seconds(() => server.call('datasets?kind=scenarios', createReadStream(file)));
        results.push({
          size: statSync(file).size / 1e6,
          count,
          time,
          cpu: server.processorSeconds(),
          peak: server.peakMegabytes(),
        });
      } finally {
        await server.stop();
        rmSync(folder, { recursive: true });
      }
    }
    printTable([
      ['File MB', 'Scenarios', 'Seconds', 'Processor seconds of the API', 'Its peak MB'],
      ...results.map(({ size, count, time, cpu, peak }) =>
        [size, count, time, cpu, peak].map((figure) => figure.toFixed(0)),
      ),
    ]);
    const [small, large] = results;
    return [
      ...(large.peak < MOST_MEGABYTES ? [] : [`the large file takes over ${MOST_MEGABYTES} MB`]),
      ...(large.cpu < MOST_RATIO * small.cpu
        ? []
        : [`the large file takes over ${MOST_RATIO} times as long`]),
    ];
  },
};

export default scenarioFile;
