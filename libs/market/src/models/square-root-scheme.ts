import { NumericalError } from '#errors';
import { exp, exprel, log, log1p, normalCdf } from '#numerics';
import type { SquareRoot } from './square-root.js';

const { max, min, sqrt } = Math;

const MOST_SUBSTEPS_A_YEAR = 192;

/**
 * Andersen's (2008) quadratic-exponential scheme, written in the surprise (v − E[v])/ξ so that it holds at ξ = 0.
 * The integral of v is weighted between a substep's ends so that its mean is exact.
 */
export class SquareRootScheme {
  /** In each step. More where reversion is fast or v often nears 0; scaling the volatility changes neither. */
  readonly substeps: number;
  /** ∂ integral/∂ v at either end of a substep. */
  readonly weight: number;

  value = 0;
  /** Of the last substep: ∫v and its mean beforehand, and the surprise and its variance. */
  integral = 0;
  meanIntegral = 0;
  surprise = 0;
  surpriseVariance = 0;

  private readonly decay: number;
  private readonly span: number;
  private readonly levelIntegral: number;
  private mean = 0;
  /** The surprise is linear·Z + quadratic·(Z² − 1), unless v is exponential with the chance `positive` and else 0. */
  private linear = 0;
  private quadratic = 0;
  private positive = 0;

  constructor(
    private readonly process: SquareRoot,
    step: number,
  ) {
    const { v0, kappa, theta, xi } = process;
    const roughness = (xi * xi) / (theta || v0 || 1);
    const aYear = min(MOST_SUBSTEPS_A_YEAR, max(12, 3 * kappa, 1.5 * roughness));
    this.substeps = max(1, Math.ceil(step * aYear - 1e-9));
    const length = step / this.substeps;
    this.decay = exp(-kappa * length);
    this.span = length * exprel(-kappa * length);
    this.weight = this.span / (1 + this.decay);
    this.levelIntegral = theta * max(0, length - 2 * this.weight);
  }

  restart(): void {
    this.value = this.process.v0;
  }

  advance(shock: number): void {
    const { kappa, theta, xi } = this.process;
    const start = this.value;
    const inflow = theta * kappa * this.span;
    const mean = (this.mean = start * this.decay + inflow);
    const variance = (this.surpriseVariance = this.span * (start * this.decay + inflow / 2));
    const psi = (xi * xi * variance) / mean / mean;
    this.positive = this.linear = this.quadratic = this.surprise = this.value = 0;
    if (psi <= 1.5) {
      const spread = sqrt(variance / (2 - psi + sqrt(4 - 2 * psi)));
      const beta = (xi * spread) / mean;
      const share = 1 / (1 + beta * beta);
      this.linear = 2 * spread * share;
      this.quadratic = spread * beta * share;
      this.surprise = this.linear * shock + this.quadratic * (shock * shock - 1);
      this.value = mean * share * (1 + beta * shock) * (1 + beta * shock);
    } else if (mean > 0) {
      this.positive = 2 / (psi + 1);
      const tail = normalCdf(-shock);
      if (tail < this.positive) this.value = (mean / this.positive) * log(this.positive / tail);
      this.surprise = (this.value - mean) / xi;
    }
    this.integral = this.weight * (start + this.value) + this.levelIntegral;
    this.meanIntegral = this.weight * (start + mean) + this.levelIntegral;
  }

  /** log E[exp(a·surprise)] for the last substep. */
  cumulant(a: number): number {
    const { linear, quadratic, positive } = this;
    const load = positive > 0 ? (a * this.mean) / (this.process.xi * positive) : 2 * a * quadratic;
    if (!(load < 1))
      throw new NumericalError(`xi of ${this.process.xi} is too large to simulate with a positive rho`);
    if (positive > 0) return log1p((positive * load) / (1 - load)) - positive * load;
    return ((a * a * linear * linear) / (1 - load) - load - log1p(-load)) / 2;
  }

  /** The derivative of `cumulant`. */
  cumulantSlope(a: number): number {
    const { linear, quadratic, positive } = this;
    if (positive > 0) {
      const scale = this.mean / this.process.xi;
      const room = 1 - (a * scale) / positive;
      return scale / (room * (room + a * scale)) - scale;
    }
    const room = 1 - 2 * a * quadratic;
    return (
      (a * linear * linear * (1 - a * quadratic)) / (room * room) + (2 * a * quadratic * quadratic) / room
    );
  }
}
