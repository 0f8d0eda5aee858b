// Rows that can be valued, but that an actuary would want to look at.
import { accountValue, hasGuarantee, type Policy } from '#policy';
import { mapValues } from '../common/records.js';

const MOST_EXAMPLES = 3;
const MOST_NAMED = 100;
/** A guarantee this many times its account is more often a slip of units than a fall in markets. */
const DEEPEST_GUARANTEE = 5;

/** It holds no amount, since a result's figures outlast the erasure of its book. */
export interface FlaggedPolicy {
  id: string;
  field?: string;
  /** Actual over expected. */
  ratio?: number;
}

export interface DataCheck {
  check: string;
  /** How many rows it flags, and the ids of the first few. */
  rows: number;
  examples: string[];
  /** Up to a hundred. A result of engine 2 has none. */
  flagged?: FlaggedPolicy[];
}

export interface DataReport {
  /** Means are weighted by `count`. The bases are those of the policies of `standard`. */
  profile: Record<'meanAge' | 'meanTermYears' | 'meanDurationYears' | 'deathBase' | 'livingBase', number>;
  checks: DataCheck[];
}

const guaranteeOf = ({ deathBase, livingBase, livingType }: Policy): number =>
  Math.max(deathBase, livingType === 'none' ? 0 : livingBase);

/** Only its formulas say what another product guarantees or charges. */
const STANDARD_CHECKS: Record<string, (policy: Policy) => boolean> = {
  'The account is empty, and no withdrawals are guaranteed': (policy) =>
    accountValue(policy) === 0 && !policy.livingType.endsWith('withdrawal'),
  [`The guarantee is over ${DEEPEST_GUARANTEE} times the account, and no withdrawals explain it`]: (policy) =>
    accountValue(policy) > 0 &&
    !policy.livingType.endsWith('withdrawal') &&
    guaranteeOf(policy) > DEEPEST_GUARANTEE * accountValue(policy),
  'There is a guarantee but no rider fee': (policy) => hasGuarantee(policy) && policy.riderFee === 0,
  'There is a rider fee but no guarantee': (policy) => !hasGuarantee(policy) && policy.riderFee > 0,
  'Fees are over 5% a year': ({ baseFee, riderFee }) => baseFee + riderFee > 0.05,
};

const ROW_CHECKS: typeof STANDARD_CHECKS = {
  ...mapValues(STANDARD_CHECKS, (check) => (policy: Policy) => !policy.terms && check(policy)),
  'The age is under 18 or over 100': ({ ageMonths }) => ageMonths < 12 * 18 || ageMonths > 12 * 100,
};

export const emptyCheck = (check: string): DataCheck => ({ check, rows: 0, examples: [], flagged: [] });

export function flagRow(check: DataCheck, row: FlaggedPolicy): void {
  if (check.rows < MOST_EXAMPLES) check.examples.push(row.id);
  if (check.rows++ < MOST_NAMED) check.flagged?.push(row);
}

export class DataChecks {
  private readonly checks = Object.keys(ROW_CHECKS).map(emptyCheck);
  private readonly sums = { count: 0, age: 0, term: 0, duration: 0, deathBase: 0, livingBase: 0 };

  add(policy: Policy): void {
    for (const entry of this.checks) if (ROW_CHECKS[entry.check](policy)) flagRow(entry, { id: policy.id });
    const { count, livingType, livingBase } = policy;
    this.sums.count += count;
    this.sums.age += count * policy.ageMonths;
    this.sums.term += count * policy.termMonths;
    this.sums.duration += count * policy.durationMonths;
    this.sums.deathBase += count * (policy.deathRule === 'living' ? livingBase : policy.deathBase);
    this.sums.livingBase += livingType === 'none' ? 0 : count * livingBase;
  }

  report(): DataReport {
    const { count, age, term, duration, deathBase, livingBase } = this.sums;
    const years = (months: number): number => count && months / count / 12;
    return {
      profile: {
        meanAge: years(age),
        meanTermYears: years(term),
        meanDurationYears: years(duration),
        deathBase,
        livingBase,
      },
      checks: this.checks,
    };
  }
}
