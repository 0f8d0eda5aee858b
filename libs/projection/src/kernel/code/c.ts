// Writes a routine as C, with the vector types that gcc and clang share. Each operation is one IEEE 754 instruction, so
// with contraction off the bits are those of WebAssembly at any width.
import { createHash } from 'node:crypto';
import type { Block, Code, Instruction, Register } from './code.js';
import type { Routine } from './routine.js';

export type InstructionSet = 'avx512' | 'avx2' | 'neon';

interface Processor {
  readonly lanes: number;
  readonly registers: number;
  /** The operations for which C has no operator. The instructions are named outright, since their headers are slow to read. */
  readonly operations: string;
}

const unary = (name: string, assembly: string, kind: string): string =>
  `OP V ${name}(V a) { V r; __asm__("${assembly}" : "=${kind}"(r) : "${kind}"(a)); return r; }`;

/** With the second operand first, these give the first if either is NaN, as WebAssembly's pmin and pmax do. */
const x86 = (lanes: number, registers: number, round: string): Processor => ({
  lanes,
  registers,
  operations: [
    ...['min', 'max'].map(
      (name) =>
        `OP V v${name}(V a, V b) { V r; __asm__("v${name}pd %1, %2, %0" : "=v"(r) : "v"(a), "v"(b)); return r; }`,
    ),
    unary('vsqrt', 'vsqrtpd %1, %0', 'v'),
    unary('vfloor', `${round} $9, %1, %0`, 'v'),
  ].join('\n'),
});

const PROCESSORS: Record<InstructionSet, Processor> = {
  avx512: x86(8, 32, 'vrndscalepd'),
  avx2: x86(4, 16, 'vroundpd'),
  neon: {
    lanes: 2,
    registers: 32,
    operations: [
      'OP V vmin(V a, V b) { return vselect((M)(b < a), b, a); }',
      'OP V vmax(V a, V b) { return vselect((M)(a < b), b, a); }',
      unary('vsqrt', 'fsqrt %0.2d, %1.2d', 'w'),
      unary('vfloor', 'frintm %0.2d, %1.2d', 'w'),
    ].join('\n'),
  },
};

/** What every file of routines starts with. `m` is the kernel's memory and `t` the table of routines. */
export function preambleOf(set: InstructionSet): string {
  const { lanes, operations } = PROCESSORS[set];
  const each = (lane: (i: number) => string): string =>
    Array.from({ length: lanes }, (_, i) => lane(i)).join(', ');
  return `typedef long long W;
typedef unsigned long long U;
typedef int __attribute__((may_alias)) I;
typedef double __attribute__((may_alias)) D;
typedef double V __attribute__((vector_size(${8 * lanes}), aligned(8), may_alias));
typedef U M __attribute__((vector_size(${8 * lanes})));
typedef void (*Routine)(char *m, void **t, W r0, W r1);
#define OP static inline __attribute__((always_inline))
OP double sdouble(U a) { union { U u; double d; } x = { a }; return x.d; }
OP U sbits(double a) { union { double d; U u; } x = { a }; return x.u; }
OP double sselect(int c, double a, double b) { return c ? a : b; }
OP double smin(double a, double b) { return b < a ? b : a; }
OP double smax(double a, double b) { return a < b ? b : a; }
OP double sgather(char *p, double at) { return ((D *)p)[sbits(at) & 0x7fffffff]; }
#define sfloor __builtin_floor
#define ssqrt __builtin_sqrt
#define sall(a) (a)
#define vdouble(a) ((V)(a))
#define vbits(a) ((M)(a))
OP V vall(double a) { return (V){ ${each(() => 'a')} }; }
OP V vselect(M c, V a, V b) { return (V)((c & (M)a) | (~c & (M)b)); }
OP V vgather(char *p, V at) { return (V){ ${each((i) => `sgather(p, at[${i}])`)} }; }
${operations}
`;
}

const INFIX: Partial<Record<Instruction['op'], string>> = {
  plus: '+',
  minus: '-',
  times: '*',
  bitsAnd: '&',
  below: '<',
  same: '==',
  add: '+',
  sub: '-',
  mul: '*',
  div: '/',
  and: '&',
  or: '|',
};
const COMPARISONS = { lt: '<', le: '<=', eq: '==' };

const nameOf = ({ id }: Register): string => `r${id}`;
const bitsOf = (value: number): string =>
  `0x${new BigUint64Array(Float64Array.of(value).buffer)[0].toString(16)}ULL`;

/** `on` is the prefix of the operations on scalars or on vectors. */
function expression({ op, args, immediate }: Instruction, on: 's' | 'v'): string {
  const [a, b, c] = args.map(nameOf);
  const address = `(m + ${a} + ${immediate})`;
  const first = (value: string): string => (on === 's' ? value : `${value}[0]`);
  const zero = `${on}all(0)`;
  switch (op) {
    case 'copy':
      return a;
    case 'call':
      return `((Routine)t[${c}])(m, t, ${a}, ${b})`;
    case 'whole':
      return String(immediate);
    case 'constant':
      return `${on}all(sdouble(${bitsOf(immediate)}))`;
    case 'loadWhole':
      return `*(I *)${address}`;
    case 'storeWhole':
      return `*(I *)${address} = ${b}`;
    case 'load':
      return `*(V *)${address}`;
    case 'store':
      return `*(V *)${address} = ${b}`;
    case 'splat':
      return `${on}all(*(D *)${address})`;
    case 'storeOne':
      return `*(D *)${address} = ${first(b)}`;
    case 'gather':
      return `${on}gather(m + ${a}, ${b})`;
    case 'toValue':
      return `${on}all(${a})`;
    case 'isTrue':
      return `${first(a)} != 0`;
    case 'lt':
    case 'le':
    case 'eq':
      return `${on === 'v' ? '(M)' : ''}(${a} ${COMPARISONS[op]} ${b})`;
    case 'not':
      return `${on === 's' ? '!' : '~'}${a}`;
    case 'keep':
      return `${on}select(${a}, ${b}, ${zero})`;
    case 'drop':
      return `${on}select(${a}, ${zero}, ${b})`;
    case 'abs':
      return `${on}double(${on}bits(${a}) << 1 >> 1)`;
    case 'bitsUp':
      return `${on}double(${on}bits(${a}) << 52)`;
    case 'bitsDown':
      return `${on}double(${on}bits(${a}) >> 52 | 0x4330000000000000ULL)`;
    default:
      return INFIX[op] ? `${a} ${INFIX[op]} ${b}` : `${on}${op}(${args.map(nameOf).join(', ')})`;
  }
}

function statements(block: Block, on: 's' | 'v'): string {
  return block
    .map((step) => {
      if (step.op === 'repeat')
        return `do {\n${statements(step.body, on)}} while (${nameOf(step.condition)});\n`;
      if (step.op === 'if')
        return `if (${nameOf(step.condition)}) {\n${statements(step.ifSo, on)}} else {\n${statements(step.ifNot, on)}}\n`;
      return `${step.target ? `${nameOf(step.target)} = ` : ''}${expression(step, on)};\n`;
    })
    .join('');
}

function bodyOf(code: Code): string {
  const types =
    code.lanes === 1 ? { whole: 'W', value: 'double', mask: 'int' } : { whole: 'W', value: 'V', mask: 'M' };
  const declarations = code.registers
    .slice(2)
    .map((register) => `${types[register.type]} ${nameOf(register)};`);
  return `(char *m, void **t, W r0, W r1) {\n${declarations.join(' ')}\n${statements(code.body, code.lanes === 1 ? 's' : 'v')}}\n`;
}

/** A C function, whose name ends in the hash of its code. */
export interface CRoutine {
  readonly name: string;
  readonly text: string;
}

const written = new WeakMap<Routine, Partial<Record<InstructionSet, CRoutine>>>();

export function cOf(routine: Routine, set: InstructionSet): CRoutine {
  const known = written.get(routine) ?? {};
  written.set(routine, known);
  if (known[set]) return known[set];
  const { lanes, registers } = PROCESSORS[set];
  const body = bodyOf(routine.write({ lanes, registers, carriesVariables: true }));
  const name = `${routine.name}_${createHash('sha256').update(preambleOf(set)).update(body).digest('hex').slice(0, 32)}`;
  return (known[set] = { name, text: `void ${name}${body}` });
}
