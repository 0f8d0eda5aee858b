// Writes a routine as a WebAssembly module with 128-bit SIMD. It imports the memory and the table of routines.
import { type Block, type Code, type Instruction, type Opcode, type Register, TWO_TO_52 } from './code.js';
import { withFewRegisters } from './registers.js';

function unsigned(n: number, bytes: number[] = []): number[] {
  for (; n >= 0x80; n >>>= 7) bytes.push((n & 0x7f) | 0x80);
  bytes.push(n);
  return bytes;
}

function signed(n: number, bytes: number[]): number[] {
  for (; n < -0x40 || n >= 0x40; n >>= 7) bytes.push((n & 0x7f) | 0x80);
  bytes.push(n & 0x7f);
  return bytes;
}

/** Beyond this many registers, sharing them is worth its time. */
const MOST_LOCALS = 4000;

const [I32, V128, NOTHING, END] = [0x7f, 0x7b, 0x40, 0x0b];
const simd = (opcode: number): number[] => [0xfd, ...unsigned(opcode)];
const get = ({ id }: Register): number[] => unsigned(id, [0x20]);
const whole = (n: number): number[] => signed(n, [0x41]);
const constant = (value: number): number[] => [
  ...simd(0x0c),
  ...new Uint8Array(Float64Array.of(value, value).buffer),
];
const lowWord = (lane: number): number[] => [...simd(0x1b), 2 * lane];

/** Those that take their arguments in order, and nothing else. */
const PLAIN: Partial<Record<Opcode, number[]>> = {
  copy: [],
  call: [0x11, 0, 0],
  plus: [0x6a],
  minus: [0x6b],
  times: [0x6c],
  bitsAnd: [0x71],
  below: [0x48],
  same: [0x46],
  toValue: [0xb7, ...simd(0x14)],
  isTrue: lowWord(0),
  add: simd(0xf0),
  sub: simd(0xf1),
  mul: simd(0xf2),
  div: simd(0xf3),
  min: simd(0xf6),
  max: simd(0xf7),
  abs: simd(0xec),
  floor: simd(0x75),
  sqrt: simd(0xef),
  bitsUp: [...whole(52), ...simd(0xcb)],
  bitsDown: [...whole(52), ...simd(0xcd), ...constant(TWO_TO_52), ...simd(0x50)],
  lt: simd(0x49),
  le: simd(0x4b),
  eq: simd(0x47),
  and: simd(0x4e),
  or: simd(0x50),
  not: simd(0x4d),
  keep: simd(0x4e),
};

/** Each with the logarithm of its alignment. */
const MEMORY: Partial<Record<Opcode, number[]>> = {
  loadWhole: [0x28, 2],
  storeWhole: [0x36, 2],
  load: [...simd(0x00), 4],
  store: [...simd(0x0b), 4],
  splat: [...simd(0x0a), 3],
  storeOne: [...simd(0x21), 0, 0x39, 3],
};

function special({ op, args, immediate }: Instruction): number[] {
  if (op === 'whole') return whole(immediate);
  if (op === 'constant') return constant(immediate);
  const [a, b, c] = args.map(get);
  if (op === 'select') return b.concat(c, a, simd(0x52));
  if (op === 'drop') return b.concat(a, simd(0x4f));
  // What is left is a gather.
  const address = (lane: number): number[] => a.concat(b, lowWord(lane), whole(3), 0x74, 0x6a);
  return address(1).concat(address(0), simd(0x0a), 3, 0, simd(0x57), 3, 0, 1);
}

function instruction(step: Instruction, bytes: number[]): void {
  const usual = PLAIN[step.op] ?? MEMORY[step.op];
  for (const { id } of usual ? step.args : []) {
    bytes.push(0x20);
    unsigned(id, bytes);
  }
  for (const byte of usual ?? special(step)) bytes.push(byte);
  if (MEMORY[step.op]) unsigned(step.immediate, bytes);
  if (!step.target) return;
  bytes.push(0x21);
  unsigned(step.target.id, bytes);
}

function write(block: Block, bytes: number[]): void {
  for (const step of block) {
    if (step.op === 'if') {
      bytes.push(...get(step.condition), 0x04, NOTHING);
      write(step.ifSo, bytes);
      bytes.push(0x05);
      write(step.ifNot, bytes);
      bytes.push(END);
    } else if (step.op === 'repeat') {
      bytes.push(0x03, NOTHING);
      write(step.body, bytes);
      bytes.push(...get(step.condition), 0x0d, 0, END);
    } else {
      instruction(step, bytes);
    }
  }
}

const sized = (bytes: readonly number[]): number[] => unsigned(bytes.length).concat(bytes);
const text = (name: string): number[] => sized([...name].map((letter) => letter.charCodeAt(0)));
const section = (id: number, bytes: readonly number[]): number[] => [id].concat(sized(bytes));

/** The module exports the routine as `run`. `name` is for profilers. */
export function wasmOf(given: Code, name: string): Uint8Array {
  const code = given.registers.length > MOST_LOCALS ? withFewRegisters(given) : given;
  const locals = code.registers.slice(2);
  const body = [
    ...unsigned(locals.length),
    ...locals.flatMap(({ type }) => [1, type === 'whole' ? I32 : V128]),
  ];
  write(code.body, body);
  body.push(END);
  return new Uint8Array(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [1, 0x60, 2, I32, I32, 0]),
      section(2, [
        2,
        ...text('kernel'),
        ...text('memory'),
        2,
        0,
        1,
        ...text('kernel'),
        ...text('routines'),
        1,
        0x70,
        0,
        0,
      ]),
      section(3, [1, 0]),
      section(7, [1, ...text('run'), 0, 0]),
      section(10, [1].concat(sized(body))),
      section(0, [...text('name'), ...section(1, [1, 0, ...text(name)])]),
    ),
  );
}
