import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from '@jest/globals';
import { withKernel } from '#projection';
import { describeWith } from '../../../test/support/tools.js';
import { KERNEL_CASES } from '../../projection/src/testing/kernel-cases.js';
import { KernelChooser, LEAST_NATIVE_WORK } from './choose.js';
import { findCompiler } from './compiler.js';
import { SystemKernel } from './system-kernel.js';

const root = mkdtempSync(join(tmpdir(), 'highwater-native-'));
afterAll(() => rmSync(root, { recursive: true }));
let made = 0;
const fresh = () => join(root, String(made++));
const [, small] = KERNEL_CASES[1];

for (const compiler of ['gcc', 'clang']) {
  describeWith(compiler)(`built by ${compiler}, at each width that this processor has,`, () => {
    it.each(KERNEL_CASES)('%s has the portable bits', (_, value) => {
      const { instructionSets } = findCompiler(compiler);
      expect(instructionSets.length).toBeGreaterThan(0);
      for (const instructions of instructionSets) {
        const kernel = new SystemKernel({ folder: join(root, 'shared'), compiler, instructions });
        expect({ ...withKernel(kernel, value), failure: kernel.failure }).toEqual({
          result: value(),
          kernels: [instructions],
        });
      }
    });
  });
}

const compute = (settings, work = 0) =>
  new KernelChooser({ choice: 'native', folder: fresh(), ...settings }).compute(work, small);
const fallsBack = (cause) => ({
  result: small(),
  kernels: ['portable'],
  fallback: expect.stringContaining(cause),
});

it('the portable kernel runs where there is no compiler', () => {
  expect(compute({ compiler: join(root, 'absent') })).toEqual(fallsBack('absent failed'));
});

it('a small run, or one told to be portable, builds nothing', () => {
  const folder = fresh();
  expect(compute({ choice: 'auto', folder }, LEAST_NATIVE_WORK / 2)).toEqual({
    result: small(),
    kernels: ['portable'],
  });
  expect(compute({ choice: 'portable', folder }, Infinity).kernels).toEqual(['portable']);
  expect(existsSync(folder)).toBe(false);
});

describeWith('gcc')('the native kernel', () => {
  /** A compiler that answers questions as gcc does, and builds by this line of shell. */
  function compilerThat(builds) {
    const file = fresh();
    writeFileSync(file, `#!/bin/sh\ncase "$*" in *-dM*) exec gcc "$@";; esac\n${builds}\n`, { mode: 0o700 });
    return file;
  }

  it('is built once for a large run, into a cache that only its owner can write', () => {
    const [folder, log] = [fresh(), fresh()];
    const settings = {
      choice: 'auto',
      folder,
      compiler: compilerThat(`echo built >> '${log}'; exec gcc "$@"`),
    };
    expect(compute(settings, LEAST_NATIVE_WORK).kernels).toEqual([findCompiler('gcc').instructionSets[0]]);
    const builds = readFileSync(log, 'utf8');
    expect(compute(settings, LEAST_NATIVE_WORK).fallback).toBeUndefined();
    expect(readFileSync(log, 'utf8')).toBe(builds);
    for (const file of ['', ...readdirSync(folder, { recursive: true })])
      expect(statSync(join(folder, file)).mode & 0o077).toBe(0);
  });

  it('is not loaded from a folder that others can write', () => {
    const folder = fresh();
    mkdirSync(folder);
    chmodSync(folder, 0o777);
    expect(compute({ folder })).toEqual(fallsBack('can write to it'));
  });

  it('gives way if its build fails', () => {
    expect(compute({ compiler: compilerThat('echo out of disk >&2; exit 1') })).toEqual(
      fallsBack('out of disk'),
    );
  });

  it.each([
    [
      'is out in the last bit',
      `sed -E 's/^(r[0-9]+ = .*all\\(\\*\\(D \\*\\).*);$/\\1 * (1 + 0x1p-52);/' | gcc "$@"`,
    ],
    ['does nothing', `sed -E 's/^(void project_.*\\{)$/\\1 return;/' | gcc "$@"`],
  ])('gives way, and leaves the cache, if it %s', (_, builds) => {
    const folder = fresh();
    expect(compute({ folder, compiler: compilerThat(builds) })).toEqual(fallsBack('probe'));
    expect(readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.so'))).toEqual([]);
  });
});
