import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { RunView } from '#api';
import { messageOf } from '#errors';
import { quantile } from '#numerics';
import { printTable, type Benchmark } from './benchmark.js';
import { COMMAND, generateBook, startServer } from './server.js';

const CLIENTS = 20;
const [IDLE_SECONDS, LOADED_SECONDS] = [10, 30];
const [QUARTER_POLICIES, UPLOADED_POLICIES] = [10_000, 2000];

/** On a thread of its own, so that the clients' work is not taken for the server's delay. It asks on a fixed beat. */
const PROBE = `
  const { parentPort, workerData: { url, seconds } } = require('node:worker_threads');
  const time = async () => {
    const start = performance.now();
    const answer = await fetch(url).catch(() => undefined);
    await answer?.text();
    return answer?.ok ? performance.now() - start : NaN;
  };
  time().then(() => {
    const times = [];
    const beat = setInterval(() => times.push(time()), 20);
    setTimeout(async () => (clearInterval(beat), parentPort.postMessage(await Promise.all(times))), 1000 * seconds);
  });`;

async function healthTimes(url: string, seconds: number): Promise<number[]> {
  const probe = new Worker(PROBE, { eval: true, workerData: { url: `${url}/healthz`, seconds } });
  const [times] = (await once(probe, 'message')) as [number[]];
  await probe.terminate();
  return times;
}

function summary(times: readonly number[]): string[] {
  const sorted = times.toSorted((a, b) => a - b);
  return [
    String(times.length),
    ...[quantile(sorted, 0.5), quantile(sorted, 0.99), Math.max(...times)].map((ms) => ms.toFixed(1)),
  ];
}

const load: Benchmark = {
  name: 'load',
  description: `${CLIENTS} clients that upload, submit and page beside a running quarter, and what /healthz feels of it`,
  async run() {
    const folder = mkdtempSync(join(tmpdir(), 'highwater-bench-'));
    const [file, specFile] = [join(folder, 'quarter.csv'), join(folder, 'quarter.json')];
    const generate = [
      'generate',
      '--kind',
      'quarter',
      '--policies',
      String(QUARTER_POLICIES),
      '--out',
      file,
      '--spec',
      specFile,
    ];
    execFileSync(process.execPath, [COMMAND, ...generate], { stdio: 'ignore' });
    const quarter = JSON.parse(readFileSync(specFile, 'utf8')) as { valuationDate: string };
    const small = generateBook(folder, UPLOADED_POLICIES);
    const server = await startServer(join(folder, 'home'), 1);
    const ask = async <T>(path: string, body?: string): Promise<T> =>
      JSON.parse(await server.call(path, body)) as T;
    try {
      const valuation = (portfolio: string): object => ({
        ...small.spec,
        portfolio,
        scenarios: { count: 16, seed: 1 },
      });
      const paged = await server.run(valuation(await server.upload(small)));
      const portfolio = await server.upload({ file, spec: quarter });
      const idle = await healthTimes(server.url, IDLE_SECONDS);

      // The costliest document within the limits. It is no specification, so it is refused.
      const yaml = `a: &x 1\nb: [${Array<string>(330_000).fill('*x').join()}]`;
      let parsing = true;
      const refusals = (async () => {
        while (parsing) await server.call('runs', yaml).catch(() => undefined);
      })();
      const besideYaml = await healthTimes(server.url, IDLE_SECONDS);
      parsing = false;
      await refusals;

      const { runId } = await ask<RunView>(
        'runs',
        JSON.stringify({ ...quarter, portfolio, scenarios: { count: 20_000, seed: 1 } }),
      );
      while ((await ask<RunView>(`runs/${runId}`)).status === 'queued') await sleep(100);
      const book = readFileSync(small.file, 'utf8');
      const errors: string[] = [];
      const submitted: string[] = [];
      let [rounds, going] = [0, true];
      async function round(): Promise<void> {
        // Blank lines make the bytes new, so that every upload is read and stored.
        const bytes = book + '\n'.repeat(++rounds);
        const { id } = await ask<{ id: string }>(
          `datasets?kind=portfolio&valuationDate=${small.spec.valuationDate}`,
          bytes,
        );
        submitted.push((await ask<RunView>('runs', JSON.stringify(valuation(id)))).runId);
        await ask('runs?limit=20');
        for (let cursor: string | null = '0'; cursor !== null;)
          cursor = (
            await ask<{ nextCursor: string | null }>(
              `runs/${paged.runId}/policies?limit=500&cursor=${cursor}`,
            )
          ).nextCursor;
      }
      const clients = Array.from({ length: CLIENTS }, async () => {
        while (going) await round().catch((error: unknown) => errors.push(messageOf(error)));
      });
      const loaded = await healthTimes(server.url, LOADED_SECONDS);
      going = false;
      await Promise.all(clients);
      const { status } = await ask<RunView>(`runs/${runId}`);
      if (status !== 'running') errors.push(`the quarter was ${status} when the clients ended`);
      else await server.call(`runs/${runId}/cancel`, '{}');
      for (const id of submitted) {
        await server.call(`runs/${id}/events`);
        if ((await ask<RunView>(`runs/${id}`)).resultHash !== paged.resultHash)
          errors.push(`run ${id} gave another result`);
      }
      if ([...idle, ...besideYaml, ...loaded].some(Number.isNaN)) errors.push('/healthz failed');

      printTable([
        ['/healthz', 'Requests', 'Median ms', '99th percentile', 'Longest'],
        ['Idle', ...summary(idle)],
        ['1 MB of YAML aliases', ...summary(besideYaml)],
        ['Loaded', ...summary(loaded)],
      ]);
      console.log(
        `\n${rounds} rounds of an upload, a submission and five pages, with ${errors.length} errors.`,
      );
      return [...new Set(errors)];
    } finally {
      await server.stop();
      rmSync(folder, { recursive: true });
    }
  },
};

export default load;
