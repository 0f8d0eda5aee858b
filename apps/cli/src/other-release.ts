// Replays a run with another installed release. That release gets a bundle and an empty database, never ours.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Comparison, RunView } from '#api';
import { InputError } from '#errors';
import { withClient } from './client.js';
import { interruption } from './interrupt.js';
import type { ClientOptions } from './options.js';

interface Installed {
  readonly version: string;
  readonly command: string;
}

/** The first release's comparison has none of the later fields. */
export type OtherComparison = Omit<Comparison, Later> & Partial<Pick<Comparison, Later>>;
type Later = 'agrees' | 'disagreements' | 'corrections';

/** `folder` is the package itself, or a project or a global prefix that it is installed in. */
async function findInstalled(folder: string): Promise<Installed> {
  for (const place of ['.', 'node_modules/highwater', 'lib/node_modules/highwater']) {
    const root = resolve(folder, place);
    const manifest = await readFile(join(root, 'package.json'), 'utf8')
      .then((json) => JSON.parse(json) as { name?: string; version: string; bin?: { highwater?: string } })
      .catch(() => undefined);
    if (manifest?.name === 'highwater' && manifest.bin?.highwater)
      return { version: manifest.version, command: join(root, manifest.bin.highwater) };
  }
  throw new InputError({ file: folder, cause: 'Highwater is not installed there' });
}

/** Nothing that names a database, a queue or a server is passed on. The limits are, so that a large run still fits. */
const isolated = (home: string): NodeJS.ProcessEnv => ({
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(DATABASE_URL$|REDIS_URL$|PG|NODE_OPTIONS$|HIGHWATER_(?!MAX_))/i.test(name),
    ),
  ),
  HIGHWATER_HOME: home,
});

/** The JSON that one of its commands prints. A replay that differs exits with 1, and is still an answer. */
async function ask({ version, command }: Installed, scratch: string, args: string[]): Promise<object> {
  const signal = interruption();
  signal.throwIfAborted();
  const child = spawn(process.execPath, [command, ...args, '--json'], {
    cwd: scratch,
    env: isolated(join(scratch, 'home')),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  // It must end by itself, and stop its database, before the folder is removed.
  const stop = (): void => void child.kill('SIGINT');
  signal.addEventListener('abort', stop);
  const [printed] = await Promise.all([text(child.stdout), once(child, 'close')]);
  signal.removeEventListener('abort', stop);
  const answer = (
    printed.startsWith('{') ? JSON.parse(printed) : { error: 'it gave no answer' }
  ) as Partial<RunView>;
  if (!('error' in answer)) return answer;
  const step = args[0] === 'replay' ? 'replay' : 'import';
  throw new Error(`Highwater ${version} could not ${step} the run: ${answer.error ?? answer.status}`);
}

export async function replayWith(
  folder: string,
  name: string,
  { server, workers }: ClientOptions & { workers: number },
): Promise<OtherComparison & { replayedWith: string }> {
  if (workers === 0) throw new InputError('--with computes here, so --workers must be at least 1');
  const installed = await findInstalled(folder);
  const scratch = await mkdtemp(join(tmpdir(), 'highwater-replay-'));
  try {
    const bundle = join(scratch, 'run.highwater.gz');
    const runId = await withClient({ server }, async (client) => {
      const run = await client.get<RunView>(`runs/${await client.runId(name)}`);
      await client.download(`runs/${run.runId}/bundle`, {}, bundle);
      return run.runId;
    });
    await ask(installed, scratch, ['runs', 'import', bundle]);
    const comparison = await ask(installed, scratch, ['replay', runId, '--workers', String(workers)]);
    return { ...(comparison as OtherComparison), replayedWith: installed.version };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
