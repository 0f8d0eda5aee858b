// A life shock counts only for the policies that it hurts or, under some regimes, the product types.
import { nameKey } from '#errors';
import type { PrescribedShock, Rules } from '#capital';
import { accountValue, hasGuarantee, type Policy } from '#policy';
import { deathBenefits, surrenders } from '#projection';
import { partFor } from '../assumptions/basis.js';
import { overheadValues } from '../assumptions/overheads.js';
import { projectionBasisOf } from '../book/basis.js';
import { labelOf } from '../portfolio/groups.js';
import { byProduct, contractsOf } from '../products/basis.js';
import type { Description, PolicyLoss } from '../shocks/by-policy.js';
import type { PolicyFigures } from '../values/figures.js';
import type { CapitalBasis } from './basis.js';

export const MASS_LAPSE = 'lapse.mass';
const ROUNDING = 1e-12;

/** Some policies under one shock. `error` is the sum of their standard errors, which bounds that of their sum. */
export interface Selection {
  loss: number;
  error: number;
  policies: number;
  accountValue: number;
  bestEstimate: number;
}

const none = (): Selection => ({ loss: 0, error: 0, policies: 0, accountValue: 0, bestEstimate: 0 });

function add(to: Selection, more: Selection): Selection {
  to.loss += more.loss;
  to.error += more.error;
  to.policies += more.policies;
  to.accountValue += more.accountValue;
  to.bestEstimate += more.bestEstimate;
  return to;
}

/** For a whole row. `expenses` are those of one year, and `overheads` a present value; `canSurrender` and `guaranteed` are 1 or 0. */
export type LifeDescription = Description<
  'canSurrender' | 'surrenderValue' | 'deathBenefit' | 'expenses' | 'overheads' | 'guaranteed'
>;

const standardDeathBenefit = (policy: Policy): number =>
  Math.max(accountValue(policy), policy.deathRule === 'living' ? policy.livingBase : policy.deathBase);

function describer(basis: CapitalBasis): (policy: Policy) => LifeDescription {
  const { assumptions, productColumn } = basis;
  const contracts = contractsOf(basis);
  const projection = projectionBasisOf(basis, contracts);
  const [surrenderOf, deathBenefitOf] = [surrenders(projection), deathBenefits(projection)];
  const overheadsFor = overheadValues(assumptions, projection.market.curve);
  return (policy) => {
    const { product } = byProduct(contracts)(policy);
    const surrender = surrenderOf(policy);
    const type = productColumn ? nameKey(labelOf(productColumn, policy)) : '';
    const expenses = product.assumptions.has('expenses')
      ? partFor(assumptions, 'expenses', policy)
      : undefined;
    return {
      // Products with no label are not one type.
      product: policy.terms && !type ? `#${product.name}` : type,
      facts: {
        canSurrender: Number(surrender !== undefined),
        surrenderValue: policy.count * (surrender?.value ?? 0),
        deathBenefit: policy.count * (policy.terms ? deathBenefitOf(policy) : standardDeathBenefit(policy)),
        expenses: policy.count * (expenses?.perPolicy ?? 0),
        overheads: policy.count * overheadsFor(policy),
        guaranteed: Number(
          policy.terms ? product.flows.some(({ mark }) => mark === 'rider-fee') : hasGuarantee(policy),
        ),
      },
    };
  };
}

/** Only the shards that describe policies pay for setting it up. */
export function describerOf(basis: CapitalBasis): (policy: Policy) => LifeDescription {
  let describe: ReturnType<typeof describer> | undefined;
  return (policy) => (describe ??= describer(basis))(policy);
}

/** Gathers the life shocks' losses as the policies pass, and gives each shock's column of their table. */
export class LifeSelection {
  readonly names: string[];
  capitalAtRisk = 0;
  bestEstimateWithoutGuarantees = 0;
  /** The life shocks, then mass lapse. */
  private readonly keys: string[];
  private readonly all: Selection[];
  private readonly hurtPolicies: Selection[];
  private readonly products = new Map<string, Selection[]>();
  private readonly byProduct: boolean;
  private readonly mass: { share: number; expenseYears: number };

  constructor(
    rules: Rules,
    private readonly shocks: readonly PrescribedShock[],
  ) {
    this.keys = [...shocks.filter(({ shock }) => shock.assumptions).map(({ key }) => key), MASS_LAPSE];
    this.names = [...shocks.map(({ key }) => key), MASS_LAPSE].map((key) => `scr.${key}`);
    this.all = this.keys.map(none);
    this.hurtPolicies = this.keys.map(none);
    this.byProduct = rules.structure.lifeSelection === 'by-product';
    this.mass = {
      share: rules.number(MASS_LAPSE),
      expenseYears: (rules.optional('lapse.massExpenseMonths') ?? 0) / 12,
    };
  }

  /** Counts a policy, given its loss under each shock, and gives its columns. */
  add(figures: PolicyFigures, { product, facts }: LifeDescription, losses: readonly PolicyLoss[]): number[] {
    const { canSurrender, surrenderValue, deathBenefit, expenses, overheads, guaranteed } = facts;
    const { bestEstimate } = figures;
    const { share, expenseYears } = this.mass;
    const lapsing = canSurrender ? share : 0;
    const mass = {
      loss: lapsing && lapsing * (surrenderValue - bestEstimate + overheads + expenseYears * expenses),
      standardError: lapsing * figures.standardError,
    };
    // A product that charges no rider fee shows its guarantee only by its claims.
    if (!guaranteed && figures.claims <= ROUNDING * Math.abs(bestEstimate))
      this.bestEstimateWithoutGuarantees += bestEstimate;
    this.capitalAtRisk += Math.max(0, deathBenefit - bestEstimate);
    if (this.byProduct && !this.products.has(product)) this.products.set(product, this.keys.map(none));
    [...losses.filter((_, i) => this.shocks[i].shock.assumptions), mass].forEach(
      ({ loss, standardError }, k) => {
        const policy = {
          loss,
          error: standardError,
          policies: 1,
          accountValue: figures.accountValue,
          bestEstimate,
        };
        add(this.all[k], policy);
        if (loss > 0) add(this.hurtPolicies[k], policy);
        const ofProduct = this.products.get(product);
        if (ofProduct) add(ofProduct[k], policy);
      },
    );
    return [...losses, mass].map(({ loss }) => loss);
  }

  whole(key: string): Selection {
    return this.all[this.keys.indexOf(key)];
  }

  /** With several shocks, each product type takes the one that hurts it most. */
  hurt(...keys: string[]): Selection {
    const places = keys.map((key) => this.keys.indexOf(key));
    if (!this.byProduct) return this.hurtPolicies[places[0]];
    return [...this.products.values()]
      .map((product) => places.map((k) => product[k]).reduce((a, b) => (b.loss > a.loss ? b : a)))
      .filter(({ loss }) => loss > 0)
      .reduce(add, none());
  }
}
