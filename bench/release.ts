// The last release, built beside this tree so that a benchmark can time the two in turn.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

export const RELEASE = { version: '0.1.0', commit: '63f04ac' };

const ROOT = join(import.meta.dirname, '../..');

/** `HIGHWATER_BENCH_RELEASE` names a built checkout of it. Otherwise it is built from git, once, which takes minutes. */
export function releaseFolder(): string {
  const given = process.env.HIGHWATER_BENCH_RELEASE;
  if (given) return given;
  const folder = join(ROOT, 'node_modules/.cache', `highwater-${RELEASE.commit}`);
  if (existsSync(join(folder, 'dist/apps/web'))) return folder;
  console.log(`Building release ${RELEASE.version}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const input = execFileSync('git', ['archive', RELEASE.commit], { cwd: ROOT, maxBuffer: 1e9 });
  execFileSync('tar', ['-x'], { cwd: folder, input });
  execFileSync('npm', ['ci', '--no-audit', '--no-fund'], { cwd: folder, stdio: 'ignore' });
  return folder;
}

export const releaseCommand = (): string => join(releaseFolder(), 'bin/highwater.js');

/** One of its modules, by its path under `dist`. */
export const fromRelease = <Module>(path: string): Promise<Module> =>
  import(pathToFileURL(join(releaseFolder(), 'dist', path)).href) as Promise<Module>;
