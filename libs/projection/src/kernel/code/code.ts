// A small language of registers, vectors and loops, in which every routine of the kernel is written once. It holds
// numbers and operations only, so no text of a user's can reach generated code.
import type { Arithmetic } from '#product';

/** A whole number such as an address; a vector of doubles, one a scenario; or a vector of truths. */
export type RegisterType = 'whole' | 'value' | 'mask';

export interface Register<Type extends RegisterType = RegisterType> {
  readonly id: number;
  readonly type: Type;
}

export type Whole = Register<'whole'>;
export type Value = Register<'value'>;
export type Mask = Register<'mask'>;

export type Opcode =
  | ('copy' | 'call')
  | ('whole' | 'plus' | 'minus' | 'times' | 'bitsAnd' | 'below' | 'same' | 'loadWhole' | 'storeWhole')
  | ('constant' | 'load' | 'store' | 'splat' | 'storeOne' | 'gather' | 'toValue' | 'isTrue')
  | ('add' | 'sub' | 'mul' | 'div' | 'min' | 'max' | 'abs' | 'floor' | 'sqrt' | 'bitsUp' | 'bitsDown')
  | ('lt' | 'le' | 'eq' | 'and' | 'or' | 'not' | 'select' | 'keep' | 'drop');

export interface Instruction {
  readonly op: Opcode;
  readonly target?: Register;
  readonly args: readonly Register[];
  /** A constant, or the bytes to add to an address. */
  readonly immediate: number;
}

export type Block = (
  | Instruction
  | { readonly op: 'if'; readonly condition: Whole; readonly ifSo: Block; readonly ifNot: Block }
  /** Runs once, and then again while `condition` is not 0. */
  | { readonly op: 'repeat'; readonly body: Block; readonly condition: Whole }
)[];

/** Adding 2^52 puts a whole number in a double's lowest bits. */
export const TWO_TO_52 = 0x10_0000_0000_0000;

/** The body of one routine, whose two parameters are the address of its arguments and the number of a strip. */
export class Code implements Arithmetic<Value, Mask> {
  readonly registers: Register[] = [];
  readonly body: Block = [];
  readonly argumentsAt = this.register('whole');
  readonly strip = this.register('whole');
  private block = this.body;

  /** `lanes` is the number of doubles in a value. With one, only `splat` and `storeOne` touch memory. */
  constructor(readonly lanes: number) {}

  /** A register that `set` can change. */
  variable<Type extends RegisterType>(first: Register<Type>): Register<Type> {
    return this.emit(first.type, 'copy', [first]);
  }

  set<Type extends RegisterType>(target: Register<Type>, value: Register<Type>): void {
    this.block.push({ op: 'copy', target, args: [value], immediate: 0 });
  }

  when(condition: Whole, ifSo: () => void, ifNot: () => void = () => {}): void {
    this.block.push({ op: 'if', condition, ifSo: this.nested(ifSo).block, ifNot: this.nested(ifNot).block });
  }

  repeat(body: () => Whole): void {
    const { block, result } = this.nested(body);
    this.block.push({ op: 'repeat', body: block, condition: result });
  }

  /** Runs the body for `first`, `first` + `step`, … below `end`, and at least once. */
  loop(first: Whole | number, end: Whole | number, step: number, body: (at: Whole) => void): void {
    const at = this.variable(this.whole(first));
    this.repeat(() => {
      body(at);
      this.advance(at, step);
      return this.below(at, end);
    });
  }

  advance(variable: Whole, step: Whole | number): void {
    this.set(variable, this.plus(variable, step));
  }

  /** Calls the routine of this number. */
  call(routine: Whole, argumentsAt: Whole, strip: Whole): void {
    this.effect('call', [argumentsAt, strip, routine]);
  }

  whole(given: Whole | number): Whole {
    return typeof given === 'number' ? this.emit('whole', 'whole', [], given) : given;
  }

  plus = this.onWholes('plus');
  minus = this.onWholes('minus');
  times = this.onWholes('times');
  bitsAnd = this.onWholes('bitsAnd');
  below = this.onWholes('below');
  same = this.onWholes('same');

  loadWhole(address: Whole | number, offset = 0): Whole {
    return this.emit('whole', 'loadWhole', [this.whole(address)], offset);
  }

  storeWhole(address: Whole, offset: number, value: Whole | number): void {
    this.effect('storeWhole', [address, this.whole(value)], offset);
  }

  load(address: Whole, offset = 0): Value {
    return this.emit('value', 'load', [address], offset);
  }

  store(address: Whole, offset: number, value: Value): void {
    this.effect('store', [address, value], offset);
  }

  addTo(address: Whole, offset: number, value: Value): void {
    this.store(address, offset, this.add(this.load(address, offset), value));
  }

  /** One double, in every lane. */
  splat(address: Whole, offset = 0): Value {
    return this.emit('value', 'splat', [address], offset);
  }

  /** The first lane. */
  storeOne(address: Whole, offset: number, value: Value): void {
    this.effect('storeOne', [address, value], offset);
  }

  /** In each lane, the double of an array at that lane's position, which is held within the array. */
  gather(address: Whole, length: number, position: Value): Value {
    const within = this.min(this.constant(length - 1), this.max(this.constant(0), position));
    return this.emit('value', 'gather', [address, this.add(within, this.constant(TWO_TO_52))]);
  }

  toValue(whole: Whole): Value {
    return this.emit('value', 'toValue', [whole]);
  }

  /** In the first lane. */
  isTrue(mask: Mask): Whole {
    return this.emit('whole', 'isTrue', [mask]);
  }

  constant(value: number): Value {
    return this.emit('value', 'constant', [], value);
  }

  add = this.onValues('value', 'add');
  sub = this.onValues('value', 'sub');
  mul = this.onValues('value', 'mul');
  div = this.onValues('value', 'div');
  min = this.onValues('value', 'min');
  max = this.onValues('value', 'max');
  abs = this.onValues('value', 'abs');
  floor = this.onValues('value', 'floor');
  sqrt = this.onValues('value', 'sqrt');
  lt = this.onValues('mask', 'lt');
  le = this.onValues('mask', 'le');
  eq = this.onValues('mask', 'eq');

  logic(op: 'and' | 'or' | 'not', ...masks: Mask[]): Mask {
    return this.emit('mask', op, masks);
  }

  select(mask: Mask, a: Value, b: Value): Value {
    return this.emit('value', 'select', [mask, a, b]);
  }

  /** The value where the mask is true and 0 elsewhere; `drop` is the other way round. */
  masked(op: 'keep' | 'drop', mask: Mask, value: Value): Value {
    return this.emit('value', op, [mask, value]);
  }

  powerOfTwo(k: Value): Value {
    return this.emit('value', 'bitsUp', [this.add(k, this.constant(TWO_TO_52 + 1023))]);
  }

  exponent(x: Value): Value {
    // `bitsDown` gives 2^52 plus the exponent's field.
    return this.sub(this.emit('value', 'bitsDown', [x]), this.constant(TWO_TO_52 + 1023));
  }

  private onWholes(op: Opcode): (a: Whole | number, b: Whole | number) => Whole {
    return (a, b) => this.emit('whole', op, [this.whole(a), this.whole(b)]);
  }

  private onValues<Type extends RegisterType>(type: Type, op: Opcode): (...args: Value[]) => Register<Type> {
    return (...args) => this.emit(type, op, args);
  }

  private register<Type extends RegisterType>(type: Type): Register<Type> {
    const register = { id: this.registers.length, type };
    this.registers.push(register);
    return register;
  }

  private emit<Type extends RegisterType>(
    type: Type,
    op: Opcode,
    args: Register[],
    immediate = 0,
  ): Register<Type> {
    const target = this.register(type);
    this.block.push({ op, target, args, immediate });
    return target;
  }

  private effect(op: Opcode, args: Register[], immediate = 0): void {
    this.block.push({ op, args, immediate });
  }

  private nested<Result>(write: () => Result): { block: Block; result: Result } {
    const [outer, block]: Block[] = [this.block, []];
    this.block = block;
    const result = write();
    this.block = outer;
    return { block, result };
  }
}
