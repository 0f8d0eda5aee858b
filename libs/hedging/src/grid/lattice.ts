import { exp } from '#numerics';

const { ceil, floor, max, min } = Math;

/** Weights on the moves of `first`, `first` + 1, … points. */
export interface Kernel {
  readonly first: number;
  readonly weights: Float64Array;
}

/** The levels e^(i·step) for `size` whole numbers i from `first`. */
export const levelsOf = (first: number, size: number, step: number): Float64Array =>
  new Float64Array(size).map((_, i) => exp((first + i) * step));

/** Lagrange's weights on the points −1, 0, 1 and 2, at t. */
export function cubicWeights(t: number, into: Float64Array): void {
  const [inner, outer] = [t * (t - 1), (t + 1) * (t - 2)];
  into[0] = (-inner * (t - 2)) / 6;
  into[1] = (outer * (t - 1)) / 2;
  into[2] = (-outer * t) / 2;
  into[3] = (inner * (t + 1)) / 6;
}

/** Equally spaced log levels, with 0 among them. Beyond its ends a function is taken as linear in the level. */
export class Lattice {
  readonly first: number;
  readonly size: number;
  readonly levels: Float64Array;
  private readonly weights = new Float64Array(4);
  private readonly ratio: number;

  constructor(
    low: number,
    high: number,
    readonly step: number,
  ) {
    this.first = floor(low / step) - 2;
    this.size = ceil(high / step) + 3 - this.first;
    this.levels = levelsOf(this.first, this.size, step);
    this.ratio = exp(step);
  }

  /**
   * Adds `scale` × each of `width` functions at log level y to `into`, from `at`. The table holds them point by point
   * from `offset`.
   */
  addTo(
    into: Float64Array,
    at: number,
    scale: number,
    y: number,
    table: Float64Array,
    width: number,
    offset = 0,
  ): void {
    const { size, weights } = this;
    const place = y / this.step - this.first;
    let i: number;
    if (place >= 0 && place <= size - 1) {
      i = max(0, min(floor(place) - 1, size - 4));
      cubicWeights(place - i - 1, weights);
    } else {
      i = place < 0 ? 0 : size - 4;
      weights[3] = (exp(y) - this.levels[i]) / (this.levels[i + 3] - this.levels[i]);
      weights[0] = 1 - weights[3];
      weights[1] = weights[2] = 0;
    }
    for (let f = 0, p = offset + i * width; f < width; f++, p++) {
      into[at + f] +=
        scale *
        (weights[0] * table[p] +
          weights[1] * table[p + width] +
          weights[2] * table[p + 2 * width] +
          weights[3] * table[p + 3 * width]);
    }
  }

  read(values: Float64Array, y: number): number {
    ONE[0] = 0;
    this.addTo(ONE, 0, 1, y, values, 1);
    return ONE[0];
  }

  /** At each point, the kernel's weighted sum of the values around it. */
  apply({ first, weights }: Kernel, values: Float64Array): Float64Array {
    const { size } = this;
    const padded = this.extend(values, first, size + weights.length + 3);
    const sums = new Float64Array(size + 3);
    for (let i = 0; i < size; i += 4) {
      let [a, b, c, d] = [0, 0, 0, 0];
      let [p, q, r] = [padded[i], padded[i + 1], padded[i + 2]];
      for (let j = 0; j < weights.length; j++) {
        const weight = weights[j];
        const s = padded[i + j + 3];
        a += weight * p;
        b += weight * q;
        c += weight * r;
        d += weight * s;
        p = q;
        q = r;
        r = s;
      }
      sums[i] = a;
      sums[i + 1] = b;
      sums[i + 2] = c;
      sums[i + 3] = d;
    }
    return sums.subarray(0, size);
  }

  private extend(values: Float64Array, first: number, count: number): Float64Array {
    const { size, levels } = this;
    const padded = new Float64Array(count);
    let level = exp((this.first + first) * this.step);
    for (let i = first; i < first + count; i++, level *= this.ratio) {
      if (i >= 0 && i < size) {
        padded[i - first] = values[i];
      } else {
        const end = i < 0 ? 0 : size - 4;
        const slope = (values[end + 3] - values[end]) / (levels[end + 3] - levels[end]);
        padded[i - first] = values[end] + slope * (level - levels[end]);
      }
    }
    return padded;
  }
}

const ONE = new Float64Array(1);

/** into += scale × values. */
export function addScaled(into: Float64Array, values: Float64Array, scale = 1): Float64Array {
  for (let i = 0; i < into.length; i++) into[i] += scale * values[i];
  return into;
}

/**
 * Where the slope in y changes by `change` at a share f of a cell, a sum over the points is too high by
 * change × step² × (f·(1 − f)/2 − 1/12). This takes that from the cell's two values.
 */
export function allowForKink(
  values: Float64Array,
  { first, step }: Pick<Lattice, 'first' | 'step'>,
  y: number,
  change: number,
): void {
  const place = y / step - first;
  const i = floor(place);
  // The outermost points set the slope beyond the ends.
  if (i < 4 || i > values.length - 6) return;
  const f = place - i;
  const excess = change * step * ((f * (1 - f)) / 2 - 1 / 12);
  values[i] -= (1 - f) * excess;
  values[i + 1] -= f * excess;
}
