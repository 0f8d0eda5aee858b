import { MAX_TERM_MONTHS, type Policy } from '#policy';
import { monthsProjected, type ProjectionBasis } from '#projection';
import type { PortfolioBasis } from '../portfolio/basis.js';

/** Finding a policy's cohorts takes about as long as valuing it, so only one in this many is measured. */
const SAMPLE = 61;

/** Measures a book as its policies pass. */
export class BookSize {
  longest?: Policy;
  /** Element j is the number of policies with j months to run. */
  readonly countsByTerm = new Float64Array(MAX_TERM_MONTHS + 1);
  private policies = 0;
  private policyMonths = 0;
  private readonly sampled = { terms: 0, cohorts: 0 };

  constructor(private readonly projection: ProjectionBasis) {}

  add(policy: Policy, canBeProjected: boolean): void {
    const { termMonths } = policy;
    if (canBeProjected && (this.policies < SAMPLE || this.policies % SAMPLE === 0)) {
      this.sampled.terms += termMonths;
      this.sampled.cohorts += monthsProjected(policy, this.projection);
    }
    this.policies++;
    this.policyMonths += termMonths;
    this.countsByTerm[termMonths] += policy.count;
    if (!this.longest || termMonths > this.longest.termMonths) this.longest = policy;
  }

  portfolio(reading: string): PortfolioBasis {
    const { policies, policyMonths, sampled } = this;
    return {
      reading,
      policies,
      policyMonths,
      ...(sampled.cohorts > sampled.terms && {
        cohortMonths: Math.ceil((policyMonths * sampled.cohorts) / sampled.terms),
      }),
      longestTermMonths: this.longest?.termMonths ?? 0,
    };
  }
}
