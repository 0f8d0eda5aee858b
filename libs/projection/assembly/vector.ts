// Arithmetic on two scenarios at once. The compiler inlines all of it.

export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function over(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** One instruction, unlike `f64x2.min`. Gives `a` where either is NaN. */
export function least(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b);
}

/** One instruction, unlike `f64x2.max`. Gives `a` where either is NaN. */
export function greatest(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}

/** max(a − b, 0) */
export function excess(a: v128, b: v128): v128 {
  return minus(a, least(b, a));
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** A mask of the lanes in which a > b. NaN is above nothing, and nothing is above it. */
export function above(a: v128, b: v128): v128 {
  return f64x2.gt(a, b);
}

/** `value` in the mask's lanes and 0 in the others, even where it is NaN or infinite. */
export function where(mask: v128, value: v128): v128 {
  return v128.and(mask, value);
}

export function unless(mask: v128, value: v128): v128 {
  return v128.andnot(value, mask);
}
