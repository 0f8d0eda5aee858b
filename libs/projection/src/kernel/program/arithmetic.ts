import { expOf, logOf, type Node, powOf } from '#product';
import type { Code, Mask, Register, Value, Whole } from '../code/code.js';

/** Up to this many keys are compared one by one. */
const FEW_KEYS = 8;

/** The position of the greatest key not above x, or 0. */
function search(code: Code, keys: Whole, length: number, x: Value): Value {
  let position = code.constant(0);
  if (length <= FEW_KEYS) {
    const one = code.constant(1);
    for (let i = 1; i < length; i++)
      position = code.add(position, code.masked('keep', code.le(code.splat(keys, 8 * i), x), one));
    return position;
  }
  for (let step = 1 << (31 - Math.clz32(length - 1)); step > 0; step >>= 1) {
    const further = code.min(code.add(position, code.constant(step)), code.constant(length - 1));
    position = code.select(code.le(code.gather(keys, length, further), x), further, position);
  }
  return position;
}

const isZero = ({ op, value }: Node): boolean => op === 'constant' && value === 0;

export const constantOf = (code: Code, { value, isCondition }: Node): Register =>
  isCondition ? code.lt(code.constant(0), code.constant(value)) : code.constant(value);

/** Writes one operation of the graph. `operand` gives an argument's register, and `arrayAt` a table's address. */
export function writeOperation(
  code: Code,
  node: Node,
  operand: (node: Node) => Register,
  arrayAt: (data: Float64Array) => Whole,
): Register {
  const { op, args, data = new Float64Array(1) } = node;
  const value = (i: number): Value => operand(args[i]) as Value;
  const mask = (i: number): Mask => operand(args[i]) as Mask;
  switch (op) {
    case 'and':
    case 'or':
    case 'not':
      return code.logic(op, ...args.map((_, i) => mask(i)));
    case 'select':
      if (isZero(args[2])) return code.masked('keep', mask(0), value(1));
      return isZero(args[1])
        ? code.masked('drop', mask(0), value(2))
        : code.select(mask(0), value(1), value(2));
    case 'exp':
      return expOf(code, value(0));
    case 'log':
      return logOf(code, value(0));
    case 'pow':
      return powOf(code, value(0), value(1));
    case 'search':
      return search(code, arrayAt(data), data.length, value(0));
    case 'fetch':
      return code.gather(arrayAt(data), data.length, value(0));
    case 'constant':
    case 'input':
    case 'variable':
      throw new TypeError(`a ${op} is not an operation`);
    default:
      return code[op](...args.map((_, i) => value(i)));
  }
}
