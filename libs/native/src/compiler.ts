import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import type { InstructionSet } from '#projection';

/** Contraction would fuse a multiplication and an addition, and change the last bit. */
const FLAGS = ['-O1', '-ffp-contract=off', '-fno-math-errno', '-fno-strict-aliasing', '-w'];

/** From the widest, each with the macros that show that the processor has it. */
const INSTRUCTION_SETS: Record<InstructionSet, { macros: readonly string[]; flags: readonly string[] }> = {
  avx512: {
    macros: ['__AVX512F__', '__AVX512DQ__', '__AVX512VL__'],
    flags: ['-mavx512f', '-mavx512dq', '-mavx512vl'],
  },
  avx2: { macros: ['__AVX2__'], flags: ['-mavx2'] },
  neon: { macros: ['__aarch64__', '__ARM_NEON'], flags: [] },
};

export const flagsFor = (instructions: InstructionSet): string[] => [
  ...FLAGS,
  ...INSTRUCTION_SETS[instructions].flags,
];

const LONGEST_BUILD_MS = 60_000;

/** Runs a compiler on some C, with no shell, and gives what it prints. */
function run(command: string, args: readonly string[], source: string): string {
  const { error, status, stdout, stderr } = spawnSync(command, [...args, '-x', 'c', '-'], {
    input: source,
    encoding: 'utf8',
    timeout: LONGEST_BUILD_MS,
  });
  if (status === 0) return stdout;
  throw new Error(
    `${command} failed: ${stderr?.trim().slice(0, 500) || error?.message || `exit status ${status}`}`,
  );
}

/** The system's C compiler. */
export class Compiler {
  /** Those that this processor has, from the widest. */
  readonly instructionSets: readonly InstructionSet[];
  /** A hash of the compiler's version, the processor's features and our flags. */
  readonly identity: string;

  /** Throws if the command cannot be run. */
  constructor(readonly command: string) {
    // Every 64-bit Arm processor has NEON, and some compilers for it do not know "native".
    const macros = run(command, [...(process.arch === 'x64' ? ['-march=native'] : []), '-dM', '-E'], '');
    const defined = new Set(macros.split('\n').map((line) => line.split(' ')[1]));
    const sets = Object.keys(INSTRUCTION_SETS) as InstructionSet[];
    this.instructionSets = sets.filter((set) =>
      INSTRUCTION_SETS[set].macros.every((macro) => defined.has(macro)),
    );
    const facts = [macros.split('\n').sort(), sets.map(flagsFor)];
    this.identity = createHash('sha256').update(JSON.stringify(facts)).digest('hex').slice(0, 16);
  }

  buildLibrary(source: string, instructions: InstructionSet, file: string): void {
    run(this.command, [...flagsFor(instructions), '-pipe', '-fPIC', '-shared', '-o', file], source);
  }
}

/** The one that is named, or else the first of the usual ones that runs. */
export function findCompiler(named?: string): Compiler {
  if (named) return new Compiler(named);
  for (const command of ['cc', 'gcc', 'clang']) {
    try {
      return new Compiler(command);
    } catch {
      continue;
    }
  }
  throw new Error('there is no C compiler (cc, gcc or clang) on the PATH');
}
