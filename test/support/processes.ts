import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, readlinkSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterAll } from '@jest/globals';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

// The developer's own servers and keys must never be touched by a test.
const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(DATABASE_URL|REDIS_URL|HIGHWATER_|npm_)/.test(name)),
);

const running = new Set();
const folders = [];
const cleanups = [];

/** Runs once the file's tests are over and its processes have stopped. */
export const afterProcesses = (cleanup) => cleanups.push(cleanup);

afterAll(async () => {
  for (const started of [...running].reverse()) await started.stop();
  for (const cleanup of cleanups.reverse()) await cleanup();
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function scratchFolder() {
  folders.push(realpathSync(mkdtempSync(join(tmpdir(), 'highwater-test-'))));
  return folders.at(-1);
}

/** Polls until `probe` gives something. `pause` takes the time so far. The limit only ends a test that would hang. */
export async function until(probe, what = String(probe), pause = (_waited) => 25) {
  for (const start = Date.now(); Date.now() - start < 90_000; await sleep(pause(Date.now() - start))) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

export function start(command, args, options = {}) {
  const child = spawn(command, args, { ...options, env: { ...cleanEnv, ...options.env } });
  const started = {
    pid: child.pid,
    stdout: '',
    stderr: '',
    status: undefined,
    get json() {
      return JSON.parse(this.stdout);
    },
    kill: (signal) => child.kill(signal),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      child.kill('SIGCONT');
      return this.ended;
    },
    printed(pattern) {
      return until(() => {
        const match = pattern.exec(this.stdout + this.stderr);
        if (!match && this.status !== undefined)
          throw new Error(`It ended before ${pattern}:\n${this.stderr}`);
        return match;
      }, String(pattern));
    },
  };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (started[stream] += text));
  started.ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      started.status = status ?? signal;
      running.delete(started);
      resolve(started);
    });
  });
  running.add(started);
  return started;
}

let usualHome;

/** Even on a server's database it needs a home, so that the native kernel's cache is not the developer's. */
export const startHighwater = (args, env, options = {}) =>
  start(process.execPath, [join(ROOT, 'bin/highwater.js'), ...args], {
    env: { HIGHWATER_HOME: (usualHome ??= scratchFolder()), ...env },
    ...options,
  });

export const highwater = (args, env, options) => startHighwater(args, env, options).ended;

/** The command's JSON, if it succeeds. */
export async function highwaterJson(args, env) {
  const { status, stdout, stderr } = await highwater([...args, '--json'], env);
  if (status !== 0) throw new Error(`highwater ${args.join(' ')} ended with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}

/** Live processes that work in the folder, or name it. Linux only. */
export const processesIn = (folder) =>
  readdirSync('/proc').filter((pid) => {
    try {
      const command = /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/cmdline`, 'utf8');
      return command && (command.includes(folder) || readlinkSync(`/proc/${pid}/cwd`).startsWith(folder));
    } catch {
      return false;
    }
  });
