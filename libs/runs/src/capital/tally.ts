// What capital gathers from each policy's row.
import { cededOutgo, type Rules } from '#capital';
import { mapFlows } from '#policy';
import { contractsOf, productsOf } from '../products/basis.js';
import type { PolicyLoss, ShockedPolicy } from '../shocks/by-policy.js';
import { cannotStopPremiums } from './assumed.js';
import type { CapitalBasis } from './basis.js';
import type { CapitalCases, LifeCases } from './cases.js';
import type { TodaysDescription } from './describe.js';
import type { ProductFigures } from './figures.js';
import { isGuaranteed, LifeLosses, MASS_LAPSE, type PolicyOutcome } from './life-losses.js';
import { REPLICATES, samplerOf } from './run-off/sample.js';

const UNSHOCKED: PolicyLoss = { loss: 0, flows: mapFlows(() => 0), standardError: 0 };

function outcomeOf(
  { figures, description, lossUnder }: ShockedPolicy,
  { base, shocks, elections }: LifeCases,
): PolicyOutcome {
  const moved = base ? lossUnder(base) : UNSHOCKED;
  const beyond = ({ loss, flows, standardError }: PolicyLoss): PolicyLoss => ({
    loss: loss - moved.loss,
    flows: mapFlows((flow) => flows[flow] - moved.flows[flow]),
    standardError,
  });
  return {
    description: description as TodaysDescription,
    accountValue: figures.accountValue,
    flows: mapFlows((flow) => figures[flow] + moved.flows[flow]),
    standardError: figures.standardError,
    shocks: shocks.map((each) => beyond(lossUnder(each.case))),
    elections: elections.map((each) => beyond(lossUnder(each))),
  };
}

export class CapitalTally {
  /** The columns that it adds to the table of policies. */
  readonly names: string[];
  readonly life: LifeLosses;
  /** On the basic curve, for the risk margin. */
  readonly basicLife: LifeLosses;
  readonly sampled: { readonly life: LifeLosses; accountValue: number }[];
  readonly products: ProductFigures[];
  readonly withoutGuarantees = { bestEstimate: 0, expenses: 0, policyCount: 0, ceded: 0 };
  /** The best estimate of the policies that can surrender. */
  surrenderable = 0;
  /** By entry of the products. */
  private readonly stopsPremiums: readonly boolean[];
  private readonly drawsOf: ReturnType<typeof samplerOf>;

  constructor(
    private readonly basis: CapitalBasis,
    rules: Rules,
    private readonly cases: CapitalCases,
  ) {
    const keys = cases.life.shocks.map(({ key }) => key);
    const losses = (): LifeLosses => new LifeLosses(rules, keys, basis.reinsurance);
    this.names = [...cases.market.map(({ key }) => key), ...keys, MASS_LAPSE].map((key) => `scr.${key}`);
    this.life = losses();
    this.basicLife = cases.basicLife ? losses() : this.life;
    this.sampled = Array.from({ length: REPLICATES }, () => ({ life: losses(), accountValue: 0 }));
    this.drawsOf = samplerOf(basis);
    this.stopsPremiums = contractsOf(basis).map(({ product }) => !cannotStopPremiums(product));
    this.products = productsOf(basis).map(({ name }) => ({
      name,
      policyCount: 0,
      surrenderableCount: 0,
      bestEstimate: 0,
      surrenderValue: 0,
      capitalAtRisk: 0,
      profitInFuturePremiums: 0,
    }));
  }

  /** Counts a policy, and gives its columns. */
  add(policy: ShockedPolicy): number[] {
    const { cases, withoutGuarantees: plain } = this;
    const treaties = this.basis.reinsurance ?? [];
    const { figures, lossUnder } = policy;
    const { facts } = policy.description as TodaysDescription;
    const outcome = outcomeOf(policy, cases.life);
    const onBasicCurve = cases.basicLife ? outcomeOf(policy, cases.basicLife) : outcome;
    if (cases.basicLife) this.basicLife.add(onBasicCurve);
    for (const { replicate, weight } of this.drawsOf(facts.luck, figures.accountValue)) {
      this.sampled[replicate].life.add(onBasicCurve, weight);
      this.sampled[replicate].accountValue += weight * figures.accountValue;
    }
    if (!isGuaranteed(outcome)) {
      plain.bestEstimate += figures.bestEstimate;
      plain.expenses += figures.expenses;
      plain.policyCount += figures.count;
      plain.ceded += cededOutgo(treaties, figures);
    }
    if (facts.canSurrender) this.surrenderable += figures.bestEstimate;

    const onDeath = { ...UNSHOCKED.flows, claims: Math.max(0, facts.deathBenefit - figures.accountValue) };
    const ceded = cededOutgo(treaties, onDeath) - cededOutgo(treaties, figures);
    const product = this.products[facts.entry];
    product.policyCount += figures.count;
    product.surrenderableCount += facts.canSurrender * figures.count;
    product.bestEstimate += figures.bestEstimate;
    product.surrenderValue += facts.surrenderValue;
    product.capitalAtRisk += Math.max(0, facts.deathBenefit - figures.bestEstimate - ceded);
    if (cases.noPremiums && this.stopsPremiums[facts.entry])
      product.profitInFuturePremiums += lossUnder(cases.noPremiums).loss;
    return [...cases.market.map((each) => lossUnder(each.case).loss), ...this.life.add(outcome)];
  }
}
