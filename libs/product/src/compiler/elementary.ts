// exp, log and powers from operations that IEEE 754 fixes to the last bit. The interpreter and every kernel are made
// from these same lines, so they agree in every bit, and a kernel computes them at its full width.

export interface Arithmetic<Value, Condition> {
  constant(value: number): Value;
  add(a: Value, b: Value): Value;
  sub(a: Value, b: Value): Value;
  mul(a: Value, b: Value): Value;
  div(a: Value, b: Value): Value;
  /** Each gives `a` if either is NaN. */
  min(a: Value, b: Value): Value;
  max(a: Value, b: Value): Value;
  abs(a: Value): Value;
  floor(a: Value): Value;
  lt(a: Value, b: Value): Condition;
  eq(a: Value, b: Value): Condition;
  select(condition: Condition, a: Value, b: Value): Value;
  /** 2^k for a whole k from −1022 to 1023. */
  powerOfTwo(k: Value): Value;
  /** floor(log₂ x) for a normal x above 0. */
  exponent(x: Value): Value;
}

/** ln 2 in two parts, the first so short that its product with an exponent is exact. */
const LN2_HIGH = 2_977_044_471 / 4_294_967_296;
const LN2_LOW = 1.9082149292705877e-10;
const LEAST_NORMAL = 2.2250738585072014e-308;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const EXP_SERIES = Array.from({ length: 12 }, (_, i) => 1 / factorial(i + 2));
const LOG_SERIES = Array.from({ length: 11 }, (_, i) => 2 / (2 * i + 3));

function polynomial<V, C>(on: Arithmetic<V, C>, coefficients: readonly number[], x: V): V {
  let sum = on.constant(coefficients[coefficients.length - 1]);
  for (let i = coefficients.length - 2; i >= 0; i--)
    sum = on.add(on.mul(sum, x), on.constant(coefficients[i]));
  return sum;
}

/** x·2^k, in two steps so that neither power leaves the normal numbers. */
function scaled<V, C>(on: Arithmetic<V, C>, x: V, k: V): V {
  const half = on.floor(on.mul(k, on.constant(0.5)));
  return on.mul(on.mul(x, on.powerOfTwo(half)), on.powerOfTwo(on.sub(k, half)));
}

/** eˣ = 2ᵏ·eʳ with |r| ≤ ½ ln 2, and eʳ by its series. */
export function expOf<V, C>(on: Arithmetic<V, C>, given: V): V {
  const x = on.min(on.max(given, on.constant(-746)), on.constant(710));
  const k = on.floor(on.add(on.mul(x, on.constant(Math.LOG2E)), on.constant(0.5)));
  const r = on.sub(on.sub(x, on.mul(k, on.constant(LN2_HIGH))), on.mul(k, on.constant(LN2_LOW)));
  const rest = on.add(r, on.mul(on.mul(r, r), polynomial(on, EXP_SERIES, r)));
  return scaled(on, on.add(on.constant(1), rest), k);
}

/** ln x = k ln 2 + ln(1 + f), and ln(1 + f) = 2 artanh z with z = f / (2 + f), by its series. */
export function logOf<V, C>(on: Arithmetic<V, C>, x: V): V {
  const [zero, one] = [on.constant(0), on.constant(1)];
  const lift = on.select(on.lt(x, on.constant(LEAST_NORMAL)), on.constant(54), zero);
  const normal = on.mul(x, on.powerOfTwo(lift));
  const exponent = on.exponent(on.abs(normal));
  const fraction = scaled(on, normal, on.sub(zero, exponent));
  const halves = on.lt(on.constant(Math.SQRT2), fraction);
  const k = on.sub(on.add(exponent, on.select(halves, one, zero)), lift);
  const f = on.sub(on.select(halves, on.mul(fraction, on.constant(0.5)), fraction), one);
  const z = on.div(f, on.add(on.constant(2), f));
  const square = on.mul(z, z);
  const correction = on.mul(z, on.sub(f, on.mul(square, polynomial(on, LOG_SERIES, square))));
  const rest = on.sub(f, on.sub(correction, on.mul(k, on.constant(LN2_LOW))));
  const result = on.select(
    on.lt(x, on.constant(Infinity)),
    on.add(on.mul(k, on.constant(LN2_HIGH)), rest),
    x,
  );
  return on.select(
    on.lt(zero, x),
    result,
    on.select(on.eq(x, zero), on.constant(-Infinity), on.constant(NaN)),
  );
}

/** xʸ = exp(y ln |x|). A negative x has only whole powers. */
export function powOf<V, C>(on: Arithmetic<V, C>, x: V, y: V): V {
  const [zero, one] = [on.constant(0), on.constant(1)];
  const size = expOf(on, on.mul(y, logOf(on, on.abs(x))));
  const half = on.mul(y, on.constant(0.5));
  const signed = on.select(on.eq(on.floor(half), half), size, on.sub(zero, size));
  const power = on.select(on.lt(x, zero), on.select(on.eq(on.floor(y), y), signed, on.constant(NaN)), size);
  return on.select(on.eq(y, zero), one, on.select(on.eq(y, one), x, power));
}

const bits = new DataView(new ArrayBuffer(8));

export const NUMBERS: Arithmetic<number, boolean> = {
  constant: (value) => value,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  min: (a, b) => (b < a ? b : a),
  max: (a, b) => (a < b ? b : a),
  abs: Math.abs,
  floor: Math.floor,
  lt: (a, b) => a < b,
  eq: (a, b) => a === b,
  select: (condition, a, b) => (condition ? a : b),
  powerOfTwo(k) {
    bits.setUint32(0, (k + 1023) << 20);
    bits.setUint32(4, 0);
    return bits.getFloat64(0);
  },
  exponent(x) {
    bits.setFloat64(0, x);
    return (bits.getUint32(0) >>> 20) - 1023;
  },
};
