import { spelledAs, suggestion, type Fault } from '#errors';
import type { History, Policy } from '#policy';
import type { Product } from '#product';
import { failedChecks, type Contract, type ProjectionBasis } from '#projection';
import { meets, partFor, type BookAssumptions } from '../assumptions/basis.js';
import { checkLives, checkMortality } from '../assumptions/check-mortality.js';
import type { PortfolioContent } from '../codec/policy-chunk.js';
import type { Findings } from '../common/findings.js';
import type { Reading } from '../common/inputs.js';
import { countOfPolicies, formatCount } from '../common/wording.js';
import type { MarketBasis } from '../market/basis.js';
import { byProduct } from '../products/basis.js';
import { checkFlowNames, checkLevels, secondLifeOf, unreadAssumptions } from './product-check.js';

const LIFETIME_AGE = 100;

/** Checks policies, one at a time, against the market and the mortality that they are to be valued on. */
export class BookCheck {
  private readonly products: readonly Product[];
  private readonly fundFees: Map<string, number>;
  /** The market's name for each of the book's funds. */
  private readonly spellings = new Map<string, string>();
  /** Faults that one change would mend are told once, at their first row. */
  private readonly sharedFaults = new Map<string, { fault: Fault; rows: number }>();
  private readonly overridesMet = new Set<number>();
  private readonly warnings = new Map<string, { text: (policies: string) => string; policies: number }>();

  constructor(
    private readonly book: Reading<PortfolioContent>,
    { indices, funds }: MarketBasis,
    private readonly assumptions: BookAssumptions,
    private readonly contracts: readonly Contract[],
    private readonly projection: ProjectionBasis,
    private readonly findings: Findings,
  ) {
    this.products = [...new Set(contracts.map(({ product }) => product))];
    this.fundFees = new Map([
      ...indices.map(({ name }) => [name, 0] as const),
      ...Object.entries(funds).map(([name, { fee = 0 }]) => [name, fee] as const),
    ]);
  }

  /** Whether every policy so far could be projected. */
  get isSound(): boolean {
    return this.sharedFaults.size === 0 && this.findings.faults.count === 0;
  }

  add(policy: Policy): void {
    this.checkFunds(policy);
    this.checkMortality(policy);
    if (policy.history) this.checkHistory(policy, policy.history);
    if (policy.terms) this.checkProduct(policy);
    else this.checkTerms(policy);
    this.assumptions.overrides?.forEach((override, i) => meets(override, policy) && this.overridesMet.add(i));
  }

  /** Hands over what was gathered across rows. */
  finish(): void {
    const { products } = this;
    for (const product of products) checkLevels(product, [...this.fundFees.keys()], this.findings);
    checkFlowNames(products, this.findings);
    for (const i of this.assumptions.overrides?.keys() ?? [])
      if (!this.overridesMet.has(i))
        this.findings.warnings.push(`No policy meets assumptions.overrides[${i}].`);
    for (const { fault, rows } of this.sharedFaults.values()) {
      const others = rows > 1 ? ` (${formatCount(rows)} rows in all)` : '';
      this.findings.faults.add({ ...fault, cause: fault.cause + others });
    }
    for (const { text, policies } of this.warnings.values()) {
      this.findings.warnings.push(text(countOfPolicies(policies)));
    }
  }

  private checkFunds(policy: Policy): void {
    for (const { fund, fee } of policy.holdings) {
      if (fund === null) continue;
      if (!this.spellings.has(fund)) this.spellings.set(fund, spelledAs([...this.fundFees.keys()], fund));
      const marketFee = this.fundFees.get(this.spellings.get(fund) ?? fund);
      if (marketFee === undefined) {
        const known = (): string[] => [...this.fundFees.keys()];
        const cause = () => `the market has no fund or index "${fund}"${suggestion(fund, known())}`;
        this.refuseOnce(`fund ${fund}`, policy, `fund_${fund}`, cause);
      } else if (fee !== undefined && marketFee !== 0 && fee !== marketFee) {
        this.warn(
          `fee ${fund}`,
          (policies) =>
            `For ${policies}, the fee of fund "${fund}" in ${this.book.fileName} (first ${fee}) ` +
            `replaces the market's ${marketFee}.`,
        );
      }
    }
  }

  private checkHistory(policy: Policy, { state, levels }: History): void {
    const { product } = byProduct(this.contracts)(policy);
    const missing = [
      ...[...product.state.keys()].filter((name) => !Object.hasOwn(state, name)),
      ...product.levels.filter((name) => !Object.hasOwn(levels, name)),
    ];
    const cause = `it lacks ${missing.join(', ')}, so it was projected with another product than ${product.name}`;
    if (missing.length > 0) this.refuseOnce(cause, policy, 'projected_state', () => cause);
  }

  private checkProduct(policy: Policy): void {
    const { product } = byProduct(this.contracts)(policy);
    for (const { key, text } of unreadAssumptions(
      product,
      (part) => partFor(this.assumptions, part, policy),
      this.products,
    ))
      this.warn(key, text);
    const second = secondLifeOf(policy);
    if (second) this.checkSecondLife(policy, second);
    // A policy in a fund that the market lacks cannot be looked into.
    if (this.sharedFaults.size > 0) return;
    for (const { column, cause } of failedChecks(policy, this.projection))
      this.findings.faults.add(this.faultAt(policy, column, `under ${product.name}, ${cause}`));
  }

  private checkSecondLife(policy: Policy, second: Policy): void {
    const { fault, warning } = checkMortality(partFor(this.assumptions, 'mortality', policy), second, false);
    if (second.ageMonths === 0)
      this.findings.faults.add(this.faultAt(policy, 'second_age', 'the second life needs an age'));
    else if (fault) this.findings.faults.add(this.faultAt(policy, `second_${fault.column}`, fault.cause));
    if (warning)
      this.warn(`second ${warning.key}`, (policies) => warning.text(`the second lives of ${policies}`));
  }

  /** Contracts that are valued as written, but seldom meant so. */
  private checkTerms({
    livingType,
    livingRule,
    ageMonths,
    termMonths,
    durationMonths,
    stepYears,
  }: Policy): void {
    if (livingType === 'lifetime-withdrawal' && ageMonths + termMonths < 12 * LIFETIME_AGE) {
      this.warn(
        'lifetime',
        (policies) =>
          `The term of ${policies} with lifetime withdrawals ends before age ${LIFETIME_AGE}, and later withdrawals are not valued.`,
      );
    }
    if (
      livingType === 'maturity' &&
      livingRule === 'reset' &&
      (durationMonths + termMonths) % (12 * stepYears) === 0
    ) {
      this.warn(
        'reset',
        (policies) =>
          `The maturity guarantee of ${policies} is reset to the account on its maturity date, so it pays nothing.`,
      );
    }
  }

  private checkMortality(policy: Policy): void {
    const product = policy.terms && byProduct(this.contracts)(policy).product;
    for (const { fault, warning } of checkLives(policy, product, (key) =>
      partFor(this.assumptions, key, policy),
    )) {
      if (fault?.column === 'sex') this.refuseOnce(fault.cause, policy, 'sex', () => fault.cause);
      else if (fault) this.findings.faults.add(this.faultAt(policy, fault.column, fault.cause));
      if (warning) this.warn(warning.key, warning.text);
    }
  }

  private faultAt({ id, row }: Policy, column: string, cause: string): Fault {
    const { fileName: file, content } = this.book;
    const header = content.headers?.[column] ?? column;
    return row === undefined
      ? { file, column: header, cause: `policy ${id}: ${cause}` }
      : { file, row, column: header, cause };
  }

  private refuseOnce(key: string, policy: Policy, column: string, cause: () => string): void {
    const shared = this.sharedFaults.get(key);
    if (shared) shared.rows++;
    else this.sharedFaults.set(key, { fault: this.faultAt(policy, column, cause()), rows: 1 });
  }

  private warn(key: string, text: (policies: string) => string): void {
    const warning = this.warnings.get(key);
    if (warning) warning.policies++;
    else this.warnings.set(key, { text, policies: 1 });
  }
}
