import { InputError } from '#errors';
import type { Pricer } from '../pricer.js';
import {
  type Position,
  type Put,
  SAME_DATE,
  type Strip,
  stripGreeks,
  type StripGreeks,
  stripValue,
} from './strip.js';

/** The time between two dates on which a base steps. */
export interface Period {
  readonly start: number;
  readonly end: number;
  /** In order of date, with strikes in units of the base at `start`. */
  readonly claims: readonly Put[];
  /** What roll-up has multiplied the base by at `end`. */
  readonly growth: number;
}

/**
 * The value of all the claims still to come. Within a period it is a strip of puts: the period's own claims, and those
 * that stand for the later periods' value at its end.
 */
export class ValueFunction {
  constructor(
    private readonly pricer: Pricer,
    readonly periods: readonly Period[],
    /** One for each period. */
    readonly strips: readonly Strip[],
  ) {}

  /** `base` is that at the period's start, before any roll-up since. On a step date, give the position after the step. */
  value(position: Position): number {
    return stripValue(this.pricer, this.stripAt(position.years), position);
  }

  greeks(position: Position): StripGreeks {
    return stripGreeks(this.pricer, this.stripAt(position.years), position);
  }

  stripAt(years = 0): Strip {
    return this.strips[this.periods.findIndex(({ end }) => end > years + SAME_DATE)] ?? { puts: [], fee: 0 };
  }
}

export function requireStationary(pricer: Pricer, periods: readonly Period[]): void {
  if (pricer.stationary || periods.length <= 1) return;
  throw new InputError({
    path: 'model.type',
    cause: `a recursion over step dates needs independent, identical returns, which ${pricer.model.type} lacks`,
  });
}

/** Where the base equals the account after every step, one number carries the later periods' value. */
function restarting(pricer: Pricer, periods: readonly Period[], fee: number, topUp: boolean): ValueFunction {
  requireStationary(pricer, periods);
  const strips: Strip[] = [];
  let later = 0;
  for (let i = periods.length - 1; i >= 0; i--) {
    const { start, end, claims, growth } = periods[i];
    // max(base, account) = account + max(base − account, 0)
    const puts = topUp && later !== 0 ? [...claims, { years: end, strike: growth, weight: later }] : claims;
    strips[i] = { puts, account: { years: end, weight: later }, fee };
    if (i > 0) later = stripValue(pricer, strips[i], { account: 1, years: start });
  }
  return new ValueFunction(pricer, periods, strips);
}

/** The GMAB: at each period's end, the account and the base both become the larger of the two. */
export const accumulationValue = (pricer: Pricer, periods: readonly Period[], fee = 0): ValueFunction =>
  restarting(pricer, periods, fee, true);

/** At each period's end, the base becomes the account. */
export const resetValue = (pricer: Pricer, periods: readonly Period[], fee = 0): ValueFunction =>
  restarting(pricer, periods, fee, false);
