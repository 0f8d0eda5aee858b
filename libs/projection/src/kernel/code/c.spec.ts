// Generated C as a program of its own, which takes the kernel's memory from a file and writes it back.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, jest } from '@jest/globals';
import { describeWith } from '../../../../../test/support/tools.js';
import { KERNEL_CASES } from '../../testing/kernel-cases.js';
import { withKernel } from '../native.js';
import { Arena, Heap } from '../tile/heap.js';
import { preambleOf } from './c.js';

const folder = mkdtempSync(join(tmpdir(), 'highwater-c-'));
const [program, image, bounds] = ['program', 'memory', 'bounds'].map((name) => join(folder, name));
afterAll(() => rmSync(folder, { recursive: true }));

/** The start and end of all that the tile in hand has been given, with a gap after each for the sanitizer to guard. */
let spans = [];
beforeAll(() => {
  const { take } = Heap.prototype;
  let current;
  jest.spyOn(Heap.prototype, 'take').mockImplementation(function (bytes, alignment) {
    if (this !== current) [current, spans] = [this, [0, 16]];
    const address = take.call(this, bytes + 256, Math.max(alignment, 8));
    spans.push(address, address + bytes);
    return address;
  });
  jest.spyOn(Arena.prototype, 'take').mockImplementation(function (bytes) {
    return this.heap.reserve(bytes);
  });
});

const mainOf = (dispatch, routines) => `
#include <stdio.h>
#include <stdlib.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif
int main(int count, char **args) {
  long size = atol(args[1]);
  char *m = aligned_alloc(64, size);
  void *t[] = { ${routines.map(({ name }) => name).join(', ')} };
  FILE *file = fopen(args[4], "r+b");
  if (fread(m, 1, size, file) != size) return 2;
#ifdef __SANITIZE_ADDRESS__
  FILE *bounds = fopen(args[5], "rb");
  ASAN_POISON_MEMORY_REGION(m, size);
  for (int span[2]; fread(span, 4, 2, bounds) == 2;) ASAN_UNPOISON_MEMORY_REGION(m + span[0], span[1] - span[0]);
#endif
  ${dispatch.name}(m, t, atol(args[2]), atol(args[3]));
#ifdef __SANITIZE_ADDRESS__
  ASAN_UNPOISON_MEMORY_REGION(m, size);
#endif
  rewind(file);
  fwrite(m, 1, size, file);
  free(m);
  return fclose(file);
}`;

const asProgram = (instructions, [compiler, ...flags], emulator = [], edit = (text) => text) => ({
  instructions,
  reject() {},
  link(dispatch, routines, memory) {
    const texts = new Set([dispatch, ...routines].map(({ text }) => edit(text)));
    const input = preambleOf(instructions) + [...texts].join('') + mainOf(dispatch, routines);
    execFileSync(
      compiler,
      [
        ...flags,
        '-ffp-contract=off',
        '-fno-math-errno',
        '-fno-strict-aliasing',
        '-w',
        '-o',
        program,
        '-x',
        'c',
        '-',
      ],
      { input },
    );
    const bytes = new Uint8Array(memory, 0, Math.ceil(spans.at(-1) / 64) * 64 + 64);
    writeFileSync(bounds, Int32Array.from(spans));
    return (list, strips) => {
      writeFileSync(image, bytes);
      const [command, ...args] = [...emulator, program, bytes.length, list, strips, image, bounds].map(
        String,
      );
      execFileSync(command, args, { stdio: 'pipe', env: { ...process.env, ASAN_OPTIONS: 'detect_leaks=0' } });
      bytes.set(readFileSync(image));
    };
  },
});

const givesThePortableBits = (kernel) => (_, value) =>
  expect(withKernel(kernel, value)).toEqual({ result: value(), kernels: [kernel.instructions] });

describeWith('gcc')('under AddressSanitizer and UndefinedBehaviorSanitizer', () => {
  const [instructions, ...width] = process.arch === 'x64' ? ['avx2', '-mavx2'] : ['neon'];
  const command = [
    'gcc',
    '-O0',
    '-fsanitize=address,undefined,float-cast-overflow',
    '-fno-sanitize-recover=all',
    ...width,
  ];

  it.each(KERNEL_CASES)(
    '%s stays within what it was given',
    givesThePortableBits(asProgram(instructions, command)),
  );

  it('a look-up that passes the end of its table is caught', () => {
    const beyond = (text) => text.replaceAll('gather(m + ', 'gather(m + 8 + ');
    expect(() => withKernel(asProgram(instructions, command, [], beyond), KERNEL_CASES[1][1])).toThrow(
      'AddressSanitizer',
    );
  });
});

describeWith('aarch64-linux-gnu-gcc', 'qemu-aarch64')('NEON, under an emulator,', () => {
  const kernel = asProgram('neon', ['aarch64-linux-gnu-gcc', '-O1', '-static'], ['qemu-aarch64']);
  it.each(KERNEL_CASES)('gives the portable bits for %s', givesThePortableBits(kernel));
});
