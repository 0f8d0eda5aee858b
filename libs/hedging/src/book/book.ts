import type { Market } from '#market';
import { exp, expm1, log } from '#numerics';
import { accountValue, type Assumptions, type Policy } from '#policy';
import { type Leg, legsOf, obstacleToFormula, Pricer } from '#pricing';
import type { BaseStep, Cohort, Lives, Member } from './cohort.js';
import { expectedClaims, survivorsOf } from './experience.js';

export interface BookInputs {
  readonly policies: readonly Policy[];
  readonly market: Market;
  /** The place of the hedged index among the market's. */
  readonly index: number;
  readonly assumptionsFor: (policy: Policy) => Assumptions;
}

/** An empty account or base counts as this share of the other, which keeps their ratio finite. */
const LEAST_SHARE = 1e-12;
const ANY_LEVY_MODEL = new Pricer({ type: 'black-scholes', sigma: 0.2 }, { rate: 0 });
const RULES = {
  'put-strip': undefined,
  'ratchet-recursion': 'ratchet',
  'reset-recursion': 'reset',
  'accumulation-recursion': 'accumulation',
} as const;

const fundFees = ({ holdings }: Policy, market: Market): number[] =>
  holdings.map(({ fund, fee }) => fee ?? market.fund(fund).fee);

/** Why no strategy can hedge the policy, if none can. */
export function obstacleToHedging(
  policy: Policy,
  { market, index, assumptionsFor }: Omit<BookInputs, 'policies'>,
): string | undefined {
  if (policy.livingType === 'income') return 'it has an income guarantee';
  if (policy.holdings.some(({ fund }) => market.fund(fund).weights[index] !== 1))
    return 'its account is not wholly in the hedged index';
  if (new Set(fundFees(policy, market)).size > 1) return 'its funds have different fees';
  return obstacleToFormula(ANY_LEVY_MODEL, policy, assumptionsFor(policy));
}

/** The policy's guarantees, with a weight of 1 on every claim that it could make. */
export function guaranteesOf(policy: Policy, assumptions: Assumptions): Leg[] {
  const months = Array.from({ length: policy.termMonths }, (_, i) => ({ month: i + 1, weight: 1 }));
  const ones = new Float64Array(policy.termMonths + 1).fill(1);
  const exits = { deaths: months, lapses: months.slice(0, -1), opening: ones, survivors: ones };
  return legsOf(policy, assumptions, exits, 0);
}

export const stepMonthsOf = ({ periods }: Leg): number[] =>
  periods.slice(0, -1).map(({ end }) => Math.round(12 * end));

/** Guarantees with the same key are one cohort. */
export function cohortKey(policy: Policy, leg: Leg, market: Market): string {
  if (!RULES[leg.formula]) return '';
  const fee = policy.baseFee + policy.riderFee + fundFees(policy, market)[0];
  const steps = leg.periods.map(({ end, growth }) => [end, growth]);
  return JSON.stringify([leg.formula, fee, String(accountValue(policy) / leg.base), steps]);
}

type Draft = Omit<Cohort, 'claims' | 'members' | 'months'> & { members: Member[]; months: number };

export function createBook({ policies, market, assumptionsFor }: BookInputs): {
  cohorts: Cohort[];
  lives: Lives;
} {
  const longest = policies.reduce((most, { termMonths }) => Math.max(most, termMonths), 0);
  const discounts = Float64Array.from({ length: longest + 1 }, (_, month) =>
    market.curve.discount(month / 12),
  );
  const drafts = new Map<string, Draft>();
  const lives = policies.map((policy, place) => {
    const assumptions = assumptionsFor(policy);
    const { termMonths } = policy;
    const lapseRates = assumptions.lapse.monthlyRates(policy, termMonths);
    const legs = guaranteesOf(policy, assumptions);
    const unguaranteed = [{ start: 0, end: termMonths / 12, claims: [], growth: 1 }];
    if (legs.length === 0)
      legs.push({ name: 'living', formula: 'put-strip', base: 0, periods: unguaranteed });
    legs.forEach((leg, i) => {
      if (leg.base === 0 && accountValue(policy) === 0) return;
      const terms = { place, lapseRates, discounts, fundFee: fundFees(policy, market)[0], paysFees: i === 0 };
      const { member, steps, logLevel } = enrol(policy, leg, terms);
      const key = cohortKey(policy, leg, market);
      const draft = drafts.get(key) ?? { rule: RULES[leg.formula], logLevel, steps, months: 0, members: [] };
      draft.members.push(member);
      draft.months = Math.max(draft.months, termMonths);
      drafts.set(key, draft);
    });
    return { count: policy.count, deathRates: assumptions.mortality.monthlyRates(policy, termMonths) };
  });
  const survivors = survivorsOf(lives);
  const cohorts = [...drafts.values()].map((draft) => ({
    ...draft,
    claims: expectedClaims(draft, survivors),
  }));
  return { cohorts, lives };
}

interface Terms {
  readonly place: number;
  readonly lapseRates: Float64Array;
  readonly discounts: Float64Array;
  readonly fundFee: number;
  /** One of a policy's guarantees carries its rider fees. */
  readonly paysFees: boolean;
}

/** Restates a guarantee's claims as puts on its cohort's level. */
function enrol(policy: Policy, leg: Leg, { place, lapseRates, discounts, fundFee, paysFees }: Terms) {
  const { termMonths, riderFee } = policy;
  const account = Math.max(accountValue(policy), LEAST_SHARE * leg.base);
  const base = Math.max(leg.base, LEAST_SHARE * account);
  // The money that a level of 1 stands for.
  const unit = RULES[leg.formula] ? base : account;
  const charge = policy.baseFee + riderFee;
  const feeShare = paysFees && riderFee > 0 ? (expm1(charge / 12) * riderFee) / charge : 0;
  const byMonth = (): Float64Array => new Float64Array(termMonths + 1);
  const member: Member = {
    policy: place,
    size: leg.base || account,
    deathStrikes: byMonth(),
    deathWeights: byMonth(),
    lifeStrikes: byMonth(),
    lifeWeights: byMonth(),
    fees: byMonth(),
  };
  const steps: BaseStep[] = [];
  // An empty account cannot be surrendered.
  const lapses = accountValue(policy) > 0 ? lapseRates : lapseRates.map(() => 0);
  let persistency = 1;
  for (const { start, end, claims, growth } of leg.periods) {
    const [first, last] = [Math.round(12 * start), Math.round(12 * end)];
    for (let month = first + 1, next = 0; month <= last; month++) {
      const kept = exp((-(charge + fundFee) * (month - first)) / 12);
      const discount = discounts[month] / discounts[first];
      const weight = unit * kept * persistency;
      const lapseRate = Math.min(lapses[month - 1], 1);
      member.fees[month] = weight * feeShare;
      for (; next < claims.length && Math.round(12 * claims[next].years) === month; next++) {
        const { cause, strike } = claims[next];
        const dies = cause === 'death';
        (dies ? member.deathStrikes : member.lifeStrikes)[month] = (strike * (base / unit) * discount) / kept;
        (dies ? member.deathWeights : member.lifeWeights)[month] =
          cause === 'lapse' ? weight * lapseRate : weight;
      }
      persistency *= 1 - lapseRate;
      if (month === last && month < termMonths) steps[month] = { growth: growth * discount, kept };
    }
  }
  return { member, steps, logLevel: log(account / unit) };
}
