import { log, log1p, type RandomStream } from '#numerics';
import { shiftYearly } from '#policy';
import type { Cohort, Lives } from './cohort.js';
import { Shortfall } from './shortfall.js';

const { max } = Math;

/** By policy, then by month: the lives left, were there no lapses. */
type Survivors = readonly Float64Array[];

/** By month. */
export interface Trace {
  /** Before any step. */
  readonly levels: Float64Array;
  /** What the base has been multiplied by, before any step. */
  readonly units: Float64Array;
}

/** By month, deflated. */
export interface CashFlows {
  readonly claims: Float64Array;
  readonly fees: Float64Array;
}

/**
 * Adds a cohort's cash flows on one path. It gives, by month, the business in force over that which the hedger
 * expected, which scales a dynamic hedge.
 */
export type Settlement = (trace: Trace, flows: CashFlows, deaths?: Deaths) => Float64Array;

/** By policy: the months in which its lives die, rising. */
export type Deaths = ReadonlyMap<number, readonly number[]>;

export function survivorsOf(lives: Lives): Survivors {
  return lives.map(({ count, deathRates }) => {
    const alive = new Float64Array(deathRates.length + 1).fill(count);
    deathRates.forEach((rate, month) => (alive[month + 1] = alive[month] * (1 - rate)));
    return alive;
  });
}

/** With every yearly death rate multiplied by 1 + `shock`. */
export const shockMortality = (lives: Lives, shock: number): Lives =>
  lives.map(({ count, deathRates }) => ({
    count,
    deathRates: deathRates.map((rate) => shiftYearly(rate, 1 + shock)),
  }));

export function expectedClaims(
  { months, members }: Pick<Cohort, 'months' | 'members'>,
  survivors: Survivors,
): Cohort['claims'] {
  return Array.from({ length: months + 1 }, (_, month) => {
    const puts = new Map<number, number>();
    const add = (strike: number, weight: number): void => {
      if (weight > 0) puts.set(strike, (puts.get(strike) ?? 0) + weight);
    };
    for (const member of members) {
      const alive = survivors[member.policy];
      if (month === 0 || month >= alive.length) continue;
      add(member.deathStrikes[month], member.deathWeights[month] * (alive[month - 1] - alive[month]));
      add(member.lifeStrikes[month], member.lifeWeights[month] * alive[month]);
    }
    return puts.size > 0 ? new Shortfall(puts) : undefined;
  });
}

/** By month, of the policies that have not matured. */
function sizeInForce({ months, members }: Cohort, survivors: Survivors): Float64Array {
  const sizes = new Float64Array(months + 1);
  for (const { policy, size } of members) {
    const alive = survivors[policy];
    for (let month = 0; month < alive.length - 1; month++) sizes[month] += size * alive[month];
  }
  return sizes;
}

const ratios = (actual: Float64Array, expected: Float64Array): Float64Array =>
  actual.map((size, month) => expected[month] && size / expected[month]);

/** Deaths are their expected number under `actual`. */
export function expectedSettlement(cohort: Cohort, assumed: Survivors, actual: Survivors): Settlement {
  const claims = actual === assumed ? cohort.claims : expectedClaims(cohort, actual);
  const inForce = ratios(sizeInForce(cohort, actual), sizeInForce(cohort, assumed));
  const fees = new Float64Array(cohort.months + 1);
  for (const member of cohort.members) {
    const alive = actual[member.policy];
    for (let month = 1; month < alive.length; month++) fees[month] += member.fees[month] * alive[month - 1];
  }
  return ({ levels, units }, flows) => {
    for (let month = 1; month <= cohort.months; month++) {
      flows.claims[month] += units[month] * (claims[month]?.at(levels[month]) ?? 0);
      flows.fees[month] += units[month] * fees[month] * levels[month];
    }
    return inForce;
  };
}

export function randomSettlement(cohort: Cohort, assumed: Survivors): Settlement {
  const expected = sizeInForce(cohort, assumed);
  const sizes = new Float64Array(cohort.months + 1);
  return ({ levels, units }, { claims, fees }, deaths) => {
    sizes.fill(0);
    for (const member of cohort.members) {
      const dying = deaths?.get(member.policy) ?? [];
      let alive = assumed[member.policy][0];
      for (let month = 1, next = 0; month < member.fees.length && alive > 0; month++) {
        const level = levels[month];
        sizes[month - 1] += member.size * alive;
        fees[month] += units[month] * member.fees[month] * level * alive;
        let paid = 0;
        for (; next < dying.length && dying[next] === month; next++, alive--)
          paid += member.deathWeights[month] * max(member.deathStrikes[month] - level, 0);
        paid += alive * member.lifeWeights[month] * max(member.lifeStrikes[month] - level, 0);
        claims[month] += units[month] * paid;
      }
    }
    return ratios(sizes, expected);
  };
}

/** Draws the deaths in order: with n lives left, the next comes after a further hazard of an exponential over n. */
export function deathDraws(lives: Lives): (stream: RandomStream) => Deaths {
  const hazards = lives.map(({ deathRates }) => {
    let hazard = 0;
    return deathRates.map((rate) => (hazard -= log1p(-rate)));
  });
  return (stream) => {
    const deaths = new Map<number, number[]>();
    hazards.forEach((cumulative, policy) => {
      const months: number[] = [];
      for (let alive = lives[policy].count, hazard = 0, month = 0; alive > 0; alive--) {
        hazard -= log(stream.uniform()) / alive;
        if (hazard > cumulative[cumulative.length - 1]) break;
        while (cumulative[month] < hazard) month++;
        months.push(month + 1);
      }
      if (months.length > 0) deaths.set(policy, months);
    });
    return deaths;
  };
}
