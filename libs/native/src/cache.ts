// Built routines on disk. Several are built into one library, which then has a name for each of them.
import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  closeSync,
  existsSync,
  fsyncSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { type CRoutine, type InstructionSet, preambleOf } from '#projection';
import type { Compiler } from './compiler.js';

/** Few enough characters in one build that threads share the work. */
const BUILD_SIZE = 120_000;
/** A claim this old is that of a thread that was stopped. Two builds of a routine do no harm. */
const STALE_MS = 5000;
const POLL_MS = 20;

/** Whatever is in the cache is run, so nobody else may be able to put anything there. */
function requirePrivate(path: string): void {
  const stats = lstatSync(path);
  if (stats.isSymbolicLink() || stats.uid !== process.getuid?.() || (stats.mode & 0o022) !== 0) {
    throw new Error(`${path} is a link, or another user owns it or can write to it`);
  }
}

const isTaken = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === 'EEXIST';

export class KernelCache {
  private readonly folder: string;

  constructor(
    root: string,
    private readonly compiler: Compiler,
    private readonly instructions: InstructionSet,
  ) {
    this.folder = join(root, `${instructions}-${compiler.identity}`);
    for (const folder of [root, this.folder]) {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      requirePrivate(folder);
    }
  }

  /** The library that holds a routine that has been built. */
  fileOf({ name }: CRoutine): string {
    const file = this.path(name, 'so');
    requirePrivate(file);
    return file;
  }

  /** Builds those that are missing, and waits for any that another thread or process is building. */
  build(routines: readonly CRoutine[]): void {
    let missing = [...new Map(routines.map((routine) => [routine.name, routine])).values()];
    while ((missing = missing.filter(({ name }) => !existsSync(this.path(name, 'so')))).length > 0) {
      const claimed: CRoutine[] = [];
      let size = 0;
      for (const routine of missing) {
        if (size >= BUILD_SIZE || !this.claim(routine)) continue;
        claimed.push(routine);
        size += routine.text.length;
      }
      if (claimed.length > 0) this.buildTogether(claimed);
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS);
    }
  }

  /** So that the next process builds them afresh. */
  remove(routines: readonly CRoutine[]): void {
    for (const { name } of routines) rmSync(this.path(name, 'so'), { force: true });
  }

  private path(name: string, extension: string): string {
    return join(this.folder, `${name}.${extension}`);
  }

  private claim({ name }: CRoutine): boolean {
    const claim = this.path(name, 'claim');
    const since = lstatSync(claim, { throwIfNoEntry: false })?.mtimeMs;
    if (since !== undefined && Math.abs(Date.now() - since) > STALE_MS) rmSync(claim, { force: true });
    try {
      writeFileSync(claim, '', { flag: 'wx', mode: 0o600 });
      return true;
    } catch (error) {
      if (isTaken(error)) return false;
      throw error;
    }
  }

  private buildTogether(routines: readonly CRoutine[]): void {
    const library = this.path(randomUUID(), 'building');
    const texts = routines.map(
      ({ name, text }) => `${text}void *at_${name}(void) { return (void *)${name}; }\n`,
    );
    try {
      this.compiler.buildLibrary(preambleOf(this.instructions) + texts.join(''), this.instructions, library);
      chmodSync(library, 0o500);
      // A library that a power cut left half written could crash whatever loaded it.
      const descriptor = openSync(library, 'r');
      fsyncSync(descriptor);
      closeSync(descriptor);
      for (const { name } of routines) {
        try {
          linkSync(library, this.path(name, 'so'));
        } catch (error) {
          if (!isTaken(error)) throw error;
        }
      }
    } finally {
      for (const file of [library, ...routines.map(({ name }) => this.path(name, 'claim'))])
        rmSync(file, { force: true });
    }
  }
}
