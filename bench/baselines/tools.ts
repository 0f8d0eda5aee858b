// Runs the baselines that are written in other languages. Each prints JSON.
import { execFileSync, spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';

/** The sources stay in bench/, and this module runs from dist/bench/. */
const SOURCES = join(import.meta.dirname, '../../../bench/baselines');
/** Debian's, which sees Debian's NumPy. */
const PYTHON = '/usr/bin/python3';

export interface Program {
  /** Debian's names for what it needs. */
  readonly packages: string;
  installed(): boolean;
  run(input: Uint8Array | string): unknown;
}

const succeeds = (command: string, args: readonly string[], input = ''): boolean =>
  spawnSync(command, args, { input }).status === 0;

const output = (command: string, args: readonly string[], input: Uint8Array | string): unknown =>
  JSON.parse(execFileSync(command, args, { input }).toString());

function compiled(compiler: string, file: string, flags: readonly string[]): string {
  const source = join(SOURCES, file);
  const binary = join(import.meta.dirname, `${file}.out`);
  if ((statSync(binary, { throwIfNoEntry: false })?.mtimeMs ?? 0) < statSync(source).mtimeMs)
    execFileSync(compiler, [source, '-o', binary, ...flags]);
  return binary;
}

export const numpyProgram = (file: string): Program => ({
  packages: 'python3-numpy',
  installed: () => succeeds(PYTHON, ['-c', 'import numpy']),
  run: (input) => output(PYTHON, [join(SOURCES, file)], input),
});

const FULL_WIDTH = process.arch === 'x64' ? ['-mprefer-vector-width=512'] : [];

export const cProgram = (file: string): Program => ({
  packages: 'gcc',
  installed: () => succeeds('gcc', ['--version']),
  run: (input) =>
    output(compiled('gcc', file, ['-O3', '-march=native', '-ffast-math', ...FULL_WIDTH, '-lm']), [], input),
});

export const quantLibProgram = (file: string): Program => ({
  packages: 'g++ libquantlib0-dev libboost-dev',
  installed: () =>
    succeeds('g++', ['-E', '-x', 'c++', '-o', '/dev/null', '-'], '#include <ql/qldefines.hpp>'),
  run: (input) => output(compiled('g++', file, ['-O2', '-lQuantLib']), [], input),
});

/** Whether the baseline can run. If not, says what to install. */
export function available(name: string, program: Program): boolean {
  if (program.installed()) return true;
  console.log(`Skipped ${name}: apt-get install ${program.packages}`);
  return false;
}
