import { log, log1p } from '#numerics';
import { type Lognormal, unitInterval } from './lognormal.js';

export interface SingleJump {
  readonly sigma: number;
  readonly jump: number;
  readonly horizon: number;
}

/** One jump at a uniform time τ. The price carries the factor (1 − min(t, τ) / horizon)^jump. */
export function jumpTime({ sigma, jump, horizon }: SingleJump, years: number, step: number): Lognormal[] {
  const variance = sigma * sigma * years;
  const passed = Math.min(years / horizon, 1);
  const parts = unitInterval(step).map(({ rest, weight }) => ({
    weight: weight * passed,
    shift: log1p(jump) + jump * log(1 - passed + passed * rest),
    variance,
  }));
  return passed < 1 ? [...parts, { weight: 1 - passed, shift: jump * log1p(-passed), variance }] : parts;
}
