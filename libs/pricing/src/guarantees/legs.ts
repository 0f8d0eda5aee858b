import { exp } from '#numerics';
import { accountValue, type Assumptions, type LivingRule, type Policy } from '#policy';
import type { Pricer } from '../pricer.js';
import type { Decrements, Payment } from './decrements.js';
import type { Put } from './strip.js';
import type { Period } from './value-function.js';

/** From the plainest to the most involved. */
export const FORMULAS = [
  'put-strip',
  'reset-recursion',
  'accumulation-recursion',
  'ratchet-recursion',
] as const;
export type Formula = (typeof FORMULAS)[number];

/** The claims on one base. */
export interface Leg {
  readonly name: 'death' | 'living' | 'surrender';
  readonly formula: Formula;
  readonly base: number;
  readonly periods: readonly Period[];
}

interface Base {
  readonly name: Leg['name'];
  readonly amount: number;
  readonly rule: LivingRule;
  readonly rollup: number;
}

/** A payment of the shortfall below `multiple` × the base. */
interface Claim extends Payment {
  readonly multiple?: number;
  readonly cause: Put['cause'];
}

const paidOn = (cause: Put['cause'], payments: readonly Payment[]): Claim[] =>
  payments.map(({ month, weight }) => ({ month, weight, cause }));

const rollsUp = ({ rule, rollup }: Base): boolean => rule.startsWith('rollup') && rollup > 0;
const steps = ({ rule }: Base): boolean => rule !== 'level' && rule !== 'rollup';
const isStepMonth = ({ durationMonths, stepYears }: Policy, month: number): boolean =>
  (durationMonths + month) % (12 * stepYears) === 0;

/** The months before maturity in which the base steps. */
function stepMonths(policy: Policy, base: Base): readonly number[] {
  const months = Array.from({ length: policy.termMonths - 1 }, (_, i) => i + 1);
  return months.filter((month) =>
    base.name === 'living' && topsUp(policy)
      ? policy.accumulationMonths.includes(month)
      : steps(base) && isStepMonth(policy, month),
  );
}

const topsUp = ({ livingType, accumulationMonths, termMonths }: Policy): boolean =>
  livingType === 'accumulation' && accumulationMonths.some((month) => month < termMonths);

/** The bases on which something can be claimed. */
function basesOf(policy: Policy): Base[] {
  const { livingBase, livingRule, livingRollup, deathBase, deathRule, deathRollup, surrenderFloor } = policy;
  const bases: Base[] = [{ name: 'surrender', amount: surrenderFloor, rule: 'level', rollup: 0 }];
  if (deathRule !== 'living')
    bases.push({ name: 'death', amount: deathBase, rule: deathRule, rollup: deathRollup });
  if (policy.livingType !== 'none' || deathRule === 'living')
    bases.push({ name: 'living', amount: livingBase, rule: livingRule, rollup: livingRollup });
  return bases.filter((base) => base.amount > 0 || steps(base) || (base.name === 'living' && topsUp(policy)));
}

/** Why the policy has no formula, if it has none. */
export function obstacleToFormula(
  pricer: Pricer,
  policy: Policy,
  { lapse }: Assumptions,
): string | undefined {
  const { livingType } = policy;
  if (livingType === 'withdrawal' || livingType === 'lifetime-withdrawal') return 'it has withdrawals';
  if (lapse.dynamic && lapse.monthlyRates(policy, policy.termMonths).some((rate) => rate > 0))
    return 'its lapses are dynamic';
  const bases = basesOf(policy);
  if (topsUp(policy) && (bases.length > 1 || steps(bases[0]) || accountValue(policy) === 0))
    return 'its top-ups act on a second base, a stepping base or an empty account';
  for (const base of bases) {
    if (livingType === 'income' && base.name === 'living' && steps(base)) return 'its income base steps';
    if (stepMonths(policy, base).length === 0) continue;
    if (!pricer.stationary)
      return `its base steps, and ${pricer.model.type} has no independent, identical returns`;
    if (rollsUp(base) && policy.rollupCap < Infinity) return 'its base steps and its roll-up is capped';
  }
  return undefined;
}

/** a_market / a_guaranteed on a flat curve. */
function annuityRatio(
  policy: Policy,
  { mortality, annuitants = mortality }: Assumptions,
  rate: number,
): number {
  const survival = annuitants.yearlySurvival(policy, policy.termMonths);
  const annuity = (interest: number): number =>
    survival.reduce((sum, alive, k) => sum + alive * exp(-interest * k), 0);
  return annuity(rate) / annuity(policy.annuityRate);
}

function livingClaims(
  policy: Policy,
  assumptions: Assumptions,
  { survivors }: Decrements,
  rate: number,
): Claim[] {
  const { livingType, termMonths } = policy;
  const at = (month: number): Claim => ({ month, weight: survivors[month], cause: 'survival' });
  if (livingType === 'accumulation')
    return [...policy.accumulationMonths.filter((month) => month < termMonths), termMonths].map(at);
  if (livingType === 'income')
    return [{ ...at(termMonths), multiple: annuityRatio(policy, assumptions, rate) }];
  // A reset on the maturity date comes first, and leaves no shortfall.
  const wiped = policy.livingRule === 'reset' && isStepMonth(policy, termMonths);
  return livingType === 'maturity' && !wiped ? [at(termMonths)] : [];
}

function periodsOf(policy: Policy, base: Base, claims: readonly Claim[]): Period[] {
  const due = claims.toSorted((a, b) => a.month - b.month);
  const cap = base.amount > 0 ? policy.rollupCap / base.amount : Infinity;
  let month = 0;
  let next = 0;
  return [...stepMonths(policy, base), policy.termMonths].map((end) => {
    const start = month;
    const puts: Put[] = [];
    let growth = 1;
    const payBefore = (limit: number): void => {
      for (; next < due.length && due[next].month < limit; next++) {
        const { month, weight, cause, multiple = 1 } = due[next];
        puts.push({ years: month / 12, strike: growth * multiple, weight, cause });
      }
    };
    while (month < end) {
      payBefore(++month);
      if (rollsUp(base) && (policy.durationMonths + month) % 12 === 0)
        growth = Math.max(growth, Math.min(growth * (1 + base.rollup), cap));
    }
    payBefore(end + 1e-9);
    return { start: start / 12, end: end / 12, claims: puts, growth };
  });
}

/** The policy's guarantees, each weighted by its decrements and by `count`. The policy must have a formula. */
export function legsOf(policy: Policy, assumptions: Assumptions, exits: Decrements, rate: number): Leg[] {
  return basesOf(policy).flatMap((base): Leg[] => {
    const claims = {
      surrender: () => paidOn('lapse', exits.lapses),
      death: () => paidOn('death', exits.deaths),
      living: () => [
        ...(policy.deathRule === 'living' ? paidOn('death', exits.deaths) : []),
        ...livingClaims(policy, assumptions, exits, rate),
      ],
    }[base.name]();
    if (claims.length === 0) return [];
    const periods = periodsOf(policy, base, claims);
    let formula: Formula = base.rule === 'reset' ? 'reset-recursion' : 'ratchet-recursion';
    if (topsUp(policy)) formula = 'accumulation-recursion';
    if (periods.length === 1) formula = 'put-strip';
    return [{ name: base.name, formula, base: base.amount, periods }];
  });
}
