// Rows that can be valued, but that an actuary would want to look at.
import { accountValue, hasGuarantee, type Policy } from '#policy';
import { keyOf, mapValues } from '../common/records.js';
import { byProduct, type ProductBasis } from '../products/basis.js';

const MOST_EXAMPLES = 3;
/** A guarantee this many times its account is more often a slip of units than a fall in markets. */
const DEEPEST_GUARANTEE = 5;

export interface DataCheck {
  check: string;
  /** How many rows it flags, and the ids of the first few. */
  rows: number;
  examples: string[];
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

/** What is kept of each of last quarter's rows. */
export type Earlier = Pick<Policy, 'sex' | 'ageMonths' | 'termMonths' | 'count'> & { benefit: string };

/** What should stay from one quarter to the next. A product's own numbers may be balances, so only its words count. */
export function benefitOf(policy: Policy, products: readonly ProductBasis[]): string {
  const { terms, livingType, baseFee, riderFee } = policy;
  if (!terms) return `${livingType} ${baseFee} ${riderFee}`;
  const words = Object.entries(terms).filter(([, term]) => typeof term === 'string');
  return keyOf([byProduct(products)(policy).name, Object.fromEntries(words)]);
}

/** Whole months from dates may round either way. */
const movedBy = (change: number, months: number): boolean => Math.abs(change - months) <= 1;

const MOVEMENT_CHECKS: Record<string, (now: Earlier, then: Earlier, months: number) => boolean> = {
  'The sex or age does not follow from last quarter': (now, then, months) =>
    now.sex !== then.sex || !movedBy(now.ageMonths - then.ageMonths, months),
  'The term does not follow from last quarter': (now, then, months) =>
    !movedBy(then.termMonths - now.termMonths, months),
  'The benefit or its fees have changed since last quarter': (now, then) => now.benefit !== then.benefit,
  'The count has risen since last quarter': (now, then) => now.count > then.count,
};

export class DataChecks {
  private readonly checks: DataCheck[];
  private readonly sums = { count: 0, age: 0, term: 0, duration: 0, deathBase: 0, livingBase: 0 };

  /** `months` have passed since the previous quarter, if there is one. */
  constructor(
    private readonly products: readonly ProductBasis[],
    private readonly months?: number,
  ) {
    const names = Object.keys({ ...ROW_CHECKS, ...(months !== undefined && MOVEMENT_CHECKS) });
    this.checks = names.map((check) => ({ check, rows: 0, examples: [] }));
  }

  add(policy: Policy, earlier?: Earlier): void {
    const now = earlier && { ...policy, benefit: benefitOf(policy, this.products) };
    for (const entry of this.checks) {
      const flagged = Object.hasOwn(ROW_CHECKS, entry.check)
        ? ROW_CHECKS[entry.check](policy)
        : earlier && now && MOVEMENT_CHECKS[entry.check](now, earlier, this.months ?? 0);
      if (flagged && entry.rows++ < MOST_EXAMPLES) entry.examples.push(policy.id);
    }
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
