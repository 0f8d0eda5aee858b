// A life shock counts only for the policies that it hurts or, under some regimes, the product types.
import { cededOutgo, massLapseCover, type Rules, type ShockMeasure, type Treaty } from '#capital';
import { mapFlows, outgoOf, type CashFlows } from '#policy';
import type { PolicyLoss } from '../shocks/by-policy.js';
import { flowsOnSurrender } from '../shocks/mass-lapse.js';
import type { LifeDescription } from './describe.js';

export const MASS_LAPSE = 'lapse.mass';

/** One row, valued on one curve. */
export interface PolicyOutcome {
  readonly description: LifeDescription;
  readonly accountValue: number;
  readonly flows: CashFlows;
  readonly standardError: number;
  /** Under each life shock, and under each election that is a way of leaving. */
  readonly shocks: readonly PolicyLoss[];
  readonly elections: readonly PolicyLoss[];
}

const ROUNDING = 1e-12;

/** Under any product but `standard`, a policy shows its guarantee by its rider fees or its claims. */
export const isGuaranteed = ({
  description,
  flows,
  accountValue,
}: Pick<PolicyOutcome, 'description' | 'flows' | 'accountValue'>): boolean =>
  description.facts.guaranteed > 0 ||
  Math.max(flows.claims, flows.riderFees) > ROUNDING * Math.abs(accountValue + outgoOf(flows));

interface MassLoss extends PolicyLoss {
  readonly rate: number;
}

/** The share that leaves at once, in the way that costs most. Overheads stay. */
export function massLapseOf(rules: Rules): (policy: PolicyOutcome) => MassLoss {
  const expenseYears = (rules.optional('lapse.massExpenseMonths') ?? 0) / 12;
  const retail = rules.number(MASS_LAPSE);
  return ({ description: { facts }, accountValue, flows, standardError, elections }) => {
    const staying = facts.surrenderExpense + facts.overheads + expenseYears * facts.expenses;
    const paid = flowsOnSurrender(
      { value: facts.surrenderValue, account: accountValue, expense: staying },
      1,
    );
    const change = mapFlows((flow) => (facts.canSurrender ? paid[flow] - flows[flow] : 0));
    const surrender = { loss: outgoOf(change), flows: change };
    // An election that a policy cannot make changes nothing, and is no way of leaving.
    const ways = [...(facts.canSurrender ? [surrender] : []), ...elections.filter(({ loss }) => loss !== 0)];
    const worst = ways.reduce((a, b) => (b.loss > a.loss ? b : a), ways.at(0) ?? surrender);
    const rate = ways.length === 0 ? 0 : facts.isGroup ? rules.number('lapse.massGroup') : retail;
    return {
      rate,
      loss: rate * worst.loss,
      flows: mapFlows((flow) => rate * worst.flows[flow]),
      standardError: rate * standardError,
    };
  };
}

/** The places in a row of sums, which the amount that each treaty bears then follows. */
const [POLICIES, ACCOUNTS, ESTIMATE, LOSS, ERROR, CEDED] = [0, 1, 2, 3, 4, 5];

/** Gathers the losses under the life shocks and mass lapse, as policies pass. Who is hurt is judged before reinsurance. */
export class LifeLosses {
  /** By shock: the sum of every policy's standard error, whether it counts or not. */
  readonly errors: number[];
  /** By shock: the losses after reinsurance of the policies that do not count. */
  readonly overlooked = new Map<string, number>();
  private readonly keys: readonly string[];
  private readonly byProduct = new Map<string | undefined, Float64Array[]>();
  private readonly countsAll: boolean[];
  private readonly netsByProduct: boolean;
  private readonly massLapse: (policy: PolicyOutcome) => MassLoss;

  /** `year` counts from the valuation date. */
  constructor(
    rules: Rules,
    keys: readonly string[],
    private readonly treaties: readonly Treaty[] = [],
    private readonly year = 0,
  ) {
    this.keys = [...keys, MASS_LAPSE];
    this.errors = this.keys.map(() => 0);
    this.netsByProduct = rules.structure.lifeSelection === 'by-product';
    this.countsAll = this.keys.map(
      (key) => this.netsByProduct || rules.structure.wholeBookShocks.includes(key),
    );
    this.massLapse = massLapseOf(rules);
  }

  /** Gives the policy's loss under each shock, and then under mass lapse. */
  add(policy: PolicyOutcome, weight = 1): number[] {
    const { treaties } = this;
    const product = this.netsByProduct ? policy.description.product : undefined;
    const rows =
      this.byProduct.get(product) ?? this.keys.map(() => new Float64Array(CEDED + treaties.length));
    this.byProduct.set(product, rows);
    const mass = this.massLapse(policy);
    const bestEstimate = policy.accountValue + outgoOf(policy.flows) - cededOutgo(treaties, policy.flows);
    return [...policy.shocks, mass].map((shock, k) => {
      const { loss, flows, standardError } = shock;
      this.errors[k] += weight * standardError;
      if (!(loss > 0 || this.countsAll[k])) {
        const net = treaties.length > 0 ? weight * (loss - cededOutgo(treaties, flows)) : 0;
        if (net > 0) this.overlooked.set(this.keys[k], (this.overlooked.get(this.keys[k]) ?? 0) + net);
        return loss;
      }
      const sums = rows[k];
      sums[POLICIES]++;
      sums[ACCOUNTS] += weight * policy.accountValue;
      sums[ESTIMATE] += weight * bestEstimate;
      sums[LOSS] += weight * loss;
      sums[ERROR] += weight * standardError;
      treaties.forEach((treaty, i) => {
        const cover = shock === mass ? massLapseCover(treaty, mass.rate, this.year) : 0;
        sums[CEDED + i] +=
          weight * (cededOutgo([treaty], flows) + (cover && cover * (loss - cededOutgo(treaties, flows))));
      });
      return loss;
    });
  }

  measures(): ShockMeasure[] {
    return [...this.byProduct].flatMap(([product, rows]) =>
      rows.map((sums, k) => {
        const ceded = this.treaties.map(({ reinsurer }, i) => ({ reinsurer, amount: sums[CEDED + i] }));
        return {
          key: this.keys[k],
          ...(product !== undefined && { product }),
          policies: sums[POLICIES],
          assets: sums[ACCOUNTS],
          liabilities: sums[ESTIMATE],
          liabilityChange: sums[LOSS],
          loss: ceded.reduce((loss, { amount }) => loss - amount, sums[LOSS]),
          hedgeGain: 0,
          ceded,
          standardError: sums[ERROR],
        };
      }),
    );
  }
}
