import type { Shortfall } from './shortfall.js';

/** Each policy's number of lives and their monthly death rates. */
export type Lives = readonly { readonly count: number; readonly deathRates: Float64Array }[];

/** On a step date, in units of the deflated base at the last one, the base is `growth` and the account `kept` × level. */
export interface BaseStep {
  readonly growth: number;
  readonly kept: number;
}

/** What one life of a policy brings to a cohort, by month, once lapses are allowed for. */
export interface Member {
  /** Its place in the book. */
  readonly policy: number;
  /** Its share in the cohort's hedge while it lives. */
  readonly size: number;
  readonly deathStrikes: Float64Array;
  readonly deathWeights: Float64Array;
  /** Of what is paid to those who outlive the month: on surrender, rollover or maturity. */
  readonly lifeStrikes: Float64Array;
  readonly lifeWeights: Float64Array;
  /** Rider fees at a level of 1, from a life that starts the month. */
  readonly fees: Float64Array;
}

/**
 * Guarantees whose values depend on one number, the level, and so share a grid. The level moves with the deflated
 * index, and every claim is a put on it. All the guarantees whose bases never step make one cohort, whose level is the
 * deflated index itself. In the others it restarts at account / base on each step date.
 */
export interface Cohort {
  readonly rule?: 'ratchet' | 'reset' | 'accumulation';
  readonly months: number;
  readonly logLevel: number;
  /** These lists are by month. */
  readonly steps: readonly (BaseStep | undefined)[];
  /** As the hedger expects them, deflated, in units that grow with the base. */
  readonly claims: readonly (Shortfall | undefined)[];
  readonly members: readonly Member[];
}

export function stepped({ rule }: Cohort, { growth, kept }: BaseStep, level: number) {
  const account = kept * level;
  const base = rule === 'reset' ? account : Math.max(growth, account);
  return { base, account: rule === 'accumulation' ? base : account };
}
