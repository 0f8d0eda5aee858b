import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { lchown, mkdir, open, readFile, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { usableBinaries, type Binaries } from './binaries.js';
import { OTHER_USER, runTool, spawnTool } from './tools.js';

interface State {
  password: string;
  running?: { home: string; port: number; binaries: Binaries };
}

const STOP_TRIES = 6000;

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** A folder restored from a backup, or made by another user, may have any owner. */
async function handOver(folder: string): Promise<void> {
  if (!OTHER_USER || (await stat(folder)).uid === OTHER_USER.uid) return;
  for (const name of [...(await readdir(folder, { recursive: true })), '.'])
    await lchown(join(folder, name), OTHER_USER.uid, OTHER_USER.gid);
}

/** The cluster under a home folder. The caller keeps other processes from starting or stopping it meanwhile. */
export class EmbeddedServer {
  private readonly data: string;
  private readonly stateFile: string;

  constructor(private readonly home: string) {
    this.data = join(home, 'postgres');
    this.stateFile = join(home, 'postgres.json');
  }

  /** Where it listened when it was last started, if it has not been stopped since. */
  async lastUrl(): Promise<string | undefined> {
    const state = await this.readState();
    // A copied home folder must not lead to the original's server.
    return state?.running?.home === this.home ? this.url(state.password, state.running.port) : undefined;
  }

  async start(wantedPort?: number): Promise<string> {
    const previous = await this.readState();
    if (!previous && existsSync(this.data))
      throw new Error(`${this.stateFile}, which holds its password, is missing`);
    const password = previous?.password ?? randomBytes(24).toString('hex');
    const binaries = await usableBinaries(OTHER_USER !== undefined);
    try {
      const port = wantedPort ?? (await freePort());
      await this.writeState({ password, running: { home: this.home, port, binaries } });
      if (!existsSync(this.data)) await this.create(binaries, password);
      await handOver(this.data);
      await this.launch(binaries, port);
      return this.url(password, port);
    } catch (error) {
      await this.writeState(previous ?? { password });
      await this.discard(binaries);
      throw error;
    }
  }

  async stop(): Promise<void> {
    const state = await this.readState();
    if (!state?.running) return;
    const { pid } = await this.postmaster();
    if (pid > 0 && isAlive(pid)) {
      // pg_ctl's own wait looks only ten times a second.
      await runTool(state.running.binaries, this.data, 'pg_ctl', ['stop', '-W', '-m', 'fast']);
      for (let tries = 0; (await this.postmaster()).pid === pid && isAlive(pid); tries++) {
        if (tries === STOP_TRIES) throw new Error('it is still running after a minute');
        await sleep(10);
      }
      // The pid file goes a moment before the process does.
      for (let tries = 0; tries < 50 && isAlive(pid); tries++) await sleep(10);
    }
    await this.writeState({ password: state.password });
    await this.discard(state.running.binaries);
  }

  /** As our own child, not through pg_ctl: where nothing reaps orphans, as in many containers, it would stay a zombie. */
  private async launch(binaries: Binaries, port: number): Promise<void> {
    const logFile = join(this.home, 'postgres.log');
    const log = await open(logFile, 'w', 0o600);
    const settings = [
      `port=${port}`,
      'listen_addresses=127.0.0.1',
      'unix_socket_directories=',
      'max_wal_size=2GB',
    ];
    const args = settings.flatMap((setting) => ['-c', setting]);
    const child = spawnTool(binaries, this.data, 'postgres', args, ['ignore', log.fd, log.fd]);
    await once(child, 'spawn').finally(() => log.close());
    while (child.exitCode === null && child.signalCode === null) {
      const { pid, ready } = await this.postmaster();
      if (pid === child.pid && ready) return;
      await sleep(10);
    }
    throw new Error((await readFile(logFile, 'utf8')).trim().split('\n').slice(-4).join('\n'));
  }

  private async postmaster(): Promise<{ pid: number; ready: boolean }> {
    const lines = (await readFile(join(this.data, 'postmaster.pid'), 'utf8').catch(() => '')).split('\n');
    return { pid: parseInt(lines[0]), ready: lines[7]?.trim() === 'ready' };
  }

  /** Built aside and renamed, so that an interrupted initdb is never taken for a cluster. */
  private async create(binaries: Binaries, password: string): Promise<void> {
    const draft = `${this.data}.new`;
    const passwordFile = `${this.data}.password`;
    await rm(draft, { recursive: true, force: true });
    await mkdir(draft, { mode: 0o700 });
    await handOver(draft);
    await writeFile(passwordFile, password, { mode: 0o600 });
    const file = await open(passwordFile);
    try {
      if (OTHER_USER) await file.chown(OTHER_USER.uid, OTHER_USER.gid);
      const options = ['--username=highwater', '--auth=scram-sha-256', '--encoding=UTF8', '--locale=C'];
      const source = `--pwfile=${OTHER_USER ? '/dev/stdin' : passwordFile}`;
      await runTool(binaries, draft, 'initdb', [...options, source], file.fd);
    } finally {
      await file.close();
      await rm(passwordFile);
    }
    await rename(draft, this.data);
  }

  private url(password: string, port: number): string {
    return `postgres://highwater:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
  }

  private async discard(binaries: Binaries): Promise<void> {
    if (binaries.temporary) await rm(binaries.folder, { recursive: true, force: true });
  }

  private async readState(): Promise<State | undefined> {
    return existsSync(this.stateFile)
      ? (JSON.parse(await readFile(this.stateFile, 'utf8')) as State)
      : undefined;
  }

  private async writeState(state: State): Promise<void> {
    await writeFile(`${this.stateFile}.new`, JSON.stringify(state), { mode: 0o600, flush: true });
    await rename(`${this.stateFile}.new`, this.stateFile);
  }
}
