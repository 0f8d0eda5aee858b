import { spawn, type ChildProcess, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Binaries } from './binaries.js';

/** Postgres refuses to run as root, so root runs it as `nobody`. */
export const OTHER_USER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

/** Starts one of Postgres's programs on a data folder. */
export function spawnTool(
  binaries: Binaries,
  data: string,
  tool: string,
  args: string[],
  stdio: StdioOptions,
): ChildProcess {
  // The other user may not pass through the folders above the data, but Linux lets it name its working directory.
  const path = OTHER_USER && process.platform === 'linux' ? '/proc/self/cwd' : data;
  // The server needs none of the caller's settings, and another user should not inherit their secrets.
  const { PATH, SystemRoot } = process.env;
  return spawn(join(binaries.folder, 'bin', tool), ['-D', path, ...args], {
    cwd: data,
    env: { PATH, SystemRoot, LC_ALL: 'C' },
    stdio,
    detached: true,
    windowsHide: true,
    ...OTHER_USER,
  });
}

export async function runTool(
  binaries: Binaries,
  data: string,
  tool: string,
  args: string[],
  input?: number,
): Promise<void> {
  const child = spawnTool(binaries, data, tool, args, [input ?? 'ignore', 'ignore', 'pipe']);
  let complaint = '';
  child.stderr?.on('data', (text: Buffer) => (complaint += text.toString()));
  const [status] = (await once(child, 'close')) as [number | null];
  if (status !== 0) throw new Error(`${tool} failed: ${complaint.trim()}`);
}
