// For a transform that decays slowly, as variance gamma's does at short terms. The line is bent into a hyperbola
// that leans to the side on which e^(−zk) decays, and its nodes spread out exponentially: the sinh acceleration of
// Boyarchenko and Levendorskii.
import { complex, cos, exp, log, sin } from '#numerics';
import { type Covered, Row } from '../covered.js';
import { decayedAt } from './line.js';
import { type Integral, pushFactors } from './transform.js';

/** Beyond this, rounding has taken the phase of the integrand. */
const FARTHEST = 1e15;
const MOST_HALVINGS = 4;

/** z(y) = 1/2 + (±(cosh y − 1) + i·sinh y / tan ω) / 2. Nodes are computed when a strike first needs them. */
class Hyperbola {
  /** For each node: 1/2 − z, then K(z). */
  private readonly exponents: number[] = [];
  private readonly factors: number[] = [];
  private readonly height: number;
  private readonly sums: Float64Array;
  private halved?: Hyperbola;

  constructor(
    private readonly integral: Integral,
    private readonly lean: number,
    private readonly side: 1 | -1,
    private readonly step: number,
  ) {
    this.height = cos(lean) / sin(lean) / 2;
    this.sums = new Float64Array(2 * integral.rows);
  }

  /** False if the rule does not settle. */
  integrate(k: number, column: number, covered: Covered, halvings = 0): boolean {
    const { integral, sums } = this;
    if (!this.sum(k)) return false;
    // Halving the step squares the error, and even less odd nodes is the error at twice this step.
    const allowed = Math.sqrt(integral.tolerance);
    const scale = exp(k / 2);
    let settled = true;
    for (let row = 0; row < integral.rows; row++) {
      const total = sums[2 * row] + sums[2 * row + 1];
      const unit = row === Row.gamma ? Math.max(Math.abs(total), 1 / integral.deviation) : 1;
      settled &&= Math.abs(sums[2 * row] - sums[2 * row + 1]) < allowed * unit;
      covered[row][column] = scale * total;
    }
    if (settled || halvings === MOST_HALVINGS) return settled;
    this.halved ??= new Hyperbola(integral, this.lean, this.side, this.step / 2);
    return this.halved.integrate(k, column, covered, halvings + 1);
  }

  /** Sums each row's even and odd nodes apart. False if the terms grow, or never die away. */
  private sum(k: number): boolean {
    const { exponents, factors, sums, step } = this;
    const { rows, tolerance, deviation } = this.integral;
    sums.fill(0);
    for (let node = 0, quiet = 0; quiet < 2; node++) {
      if (4 * node === exponents.length && !this.extend(node)) return false;
      const modulus = exp(exponents[4 * node + 2] + exponents[4 * node] * k);
      const phase = exponents[4 * node + 3] + exponents[4 * node + 1] * k;
      const re = modulus * cos(phase);
      const im = modulus * sin(phase);
      let largest = 0;
      for (let row = 0, at = 2 * rows * node; row < rows; row++, at += 2) {
        sums[2 * row + (node & 1)] += re * factors[at] - im * factors[at + 1];
        const size = modulus * (Math.abs(factors[at]) + Math.abs(factors[at + 1]));
        if (row !== Row.gamma && !(size < 100)) return false;
        largest = Math.max(largest, row === Row.gamma ? size * deviation : size);
      }
      quiet = largest < (tolerance * step) / 4 ? quiet + 1 : 0;
    }
    return true;
  }

  private extend(node: number): boolean {
    const { height, side } = this;
    const growth = exp(node * this.step);
    if (growth > FARTHEST) return false;
    const cosh = (growth + 1 / growth) / 2;
    const sinh = (growth - 1 / growth) / 2;
    const z = complex(0.5 + (side * (cosh - 1)) / 2, height * sinh);
    const { re, im } = this.integral.transform.cumulant(z);
    this.exponents.push(0.5 - z.re, -z.im, re, im);
    const weight = this.step / (node === 0 ? 2 * Math.PI : Math.PI);
    // dz / i
    pushFactors(this.integral, z, weight * height * cosh, (-weight * side * sinh) / 2, this.factors);
    return true;
  }
}

/** The log strike at which the far integrand does not oscillate: for variance gamma, the peak of the density. */
function stillPoint(integral: Integral, from: number): number {
  let u = from;
  while (u < 1e11 && !decayedAt(integral, u)) u *= 8;
  return integral.transform.cumulant(complex(0.5, u)).im / u;
}

/** Fills the `columns` of `covered`, and returns those that it could not. `from` is a height short of decay. */
export function integrateOnHyperbola(
  integral: Integral,
  lean: number,
  from: number,
  logStrikes: Float64Array,
  columns: readonly number[],
  covered: Covered,
): number[] {
  const centre = stillPoint(integral, from);
  // The integrand is analytic for |Im y| < ω, so the rule's error is of order e^(−2πω / step).
  const step = (2 * Math.PI * lean) / (4 - log(integral.tolerance));
  const right = new Hyperbola(integral, lean, 1, step);
  const left = new Hyperbola(integral, lean, -1, step);
  return columns.filter((column) => {
    const k = logStrikes[column];
    return !(k > centre ? right : left).integrate(k, column, covered);
  });
}
