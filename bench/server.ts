// The real command, as a benchmark's server.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Agent, fetch } from 'undici';
import type { RunView } from '#api';

export const COMMAND = join(import.meta.dirname, '../../bin/highwater.js');

export interface Book {
  readonly file: string;
  readonly spec: { valuationDate: string };
}

export function generateBook(
  folder: string,
  policies: number,
  { kind = 'valuation', seed = '1' } = {},
): Book {
  const [file, spec] = ['csv', 'json'].map((ending) => join(folder, `${kind}-${policies}-${seed}.${ending}`));
  execFileSync(
    process.execPath,
    [
      COMMAND,
      'generate',
      '--policies',
      String(policies),
      '--out',
      file,
      '--spec',
      spec,
      '--kind',
      kind,
      '--seed',
      seed,
    ],
    { stdio: 'ignore' },
  );
  return { file, spec: JSON.parse(readFileSync(spec, 'utf8')) as Book['spec'] };
}

export async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Embedded, whatever servers the environment names. */
export const embeddedIn = (home: string): NodeJS.ProcessEnv => ({
  ...process.env,
  DATABASE_URL: '',
  REDIS_URL: '',
  HIGHWATER_HOME: home,
});

/** Calls `use` with a folder that is removed afterwards. */
export async function inScratch<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'highwater-bench-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** So that a small run, which warms the threads up, also builds the kernel. */
export const NATIVE = { HIGHWATER_KERNEL: process.env.HIGHWATER_KERNEL ?? 'native' };

export type Server = Awaited<ReturnType<typeof startServer>>;

export async function startServer(
  home: string,
  threads: number,
  { command = COMMAND, settings = {} }: { command?: string; settings?: NodeJS.ProcessEnv } = {},
) {
  const env = {
    ...embeddedIn(home),
    ...settings,
    HIGHWATER_LOG_LEVEL: 'error',
    // A benchmark's clients share one key.
    HIGHWATER_REQUESTS_A_MINUTE: '1e9',
  };
  const child = spawn(
    process.execPath,
    [command, 'serve', '--sign-in', '--port', '0', '--workers', String(threads)],
    { env, stdio: ['ignore', 'pipe', 'inherit'] },
  );
  let link: RegExpExecArray | null = null;
  for await (const line of createInterface({ input: child.stdout }))
    if ((link = /(\S+)\/#key=(\S+)/.exec(line))) break;
  if (!link) throw new Error('the server did not start');
  const [, url, key] = link;

  const dispatcher = new Agent({ headersTimeout: 0 });
  async function call(path: string, body?: string | Buffer | AsyncIterable<Uint8Array>): Promise<string> {
    const response = await fetch(`${url}/v1/${path}`, {
      method: body ? 'POST' : 'GET',
      body,
      duplex: 'half',
      // A large file may take more than the five minutes that a client waits by default.
      dispatcher,
      headers: { authorization: `Bearer ${key}` },
    });
    if (!response.ok) throw new Error(await response.text());
    return response.text();
  }
  return {
    url,
    key,
    call,
    /** Signs in to a page of the console. */
    link: (page: string): string => `${url}/${page}#key=${key}`,
    upload: async ({ file, spec }: Book): Promise<string> =>
      (
        JSON.parse(
          await call(`datasets?kind=portfolio&valuationDate=${spec.valuationDate}`, readFileSync(file)),
        ) as { id: string }
      ).id,
    /** From submission to the stored result. */
    async run(spec: object): Promise<RunView> {
      const { runId } = JSON.parse(await call('runs', JSON.stringify(spec))) as RunView;
      await call(`runs/${runId}/events`);
      return JSON.parse(await call(`runs/${runId}`)) as RunView;
    },
    /** The time that its worker has spent on joining shards and storing their rows. */
    async joiningSeconds(): Promise<number> {
      const metrics = await (await fetch(`${url}/metrics`)).text();
      return Number(/_sum\{step="combine"\} (\S+)/.exec(metrics)?.[1]);
    },
    /** Of the API and its threads together. Linux only. */
    peakMegabytes: (): number =>
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024,
    /** Linux counts them in hundredths. */
    processorSeconds(): number {
      const [user, system] = readFileSync(`/proc/${child.pid}/stat`, 'utf8')
        .split(') ')[1]
        .split(' ')
        .slice(11, 13);
      return (Number(user) + Number(system)) / 100;
    },
    async stop(): Promise<void> {
      child.kill();
      await once(child, 'exit');
    },
  };
}
