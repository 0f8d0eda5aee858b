// What a product's formulas read from one policy and its assumptions.
import { InputError, suggestion } from '#errors';
import type { Market } from '#market';
import { exp } from '#numerics';
import {
  accountValue,
  type Assumptions,
  type Life,
  ageInMonths,
  type Policy,
  SEXES,
  type Term,
  termOf,
} from '#policy';
import { type PolicyInput, type PolicyReader, type Shape, shapeOf, shippedProduct, STANDARD } from '#product';
import type { Contract, ProjectionBasis } from './tile.js';

let standard: Contract | undefined;

export const contractOf = (basis: ProjectionBasis, policy: Policy): Contract =>
  basis.contractFor?.(policy) ?? (standard ??= { product: shippedProduct(STANDARD) });

/** Stands for no upper bound on the lapse multiplier, and keeps it finite. */
const LARGEST_MULTIPLIER = 1e100;

export class Binding {
  readonly shape: Shape;
  readonly account: number;
  readonly read: PolicyReader = (input) => this.valueOf(input);

  /** Give the `shape` if it is known to be that of another binding. */
  constructor(
    readonly policy: Policy,
    readonly contract: Contract,
    readonly assumptions: Assumptions,
    readonly market: Market,
    shape?: Shape,
  ) {
    this.account = accountValue(policy);
    this.shape = shape ?? shapeOf(contract.product, this.read);
  }

  /** A holding's share of a premium, or of anything that refills the account. */
  share(holding: number): number {
    const { holdings } = this.policy;
    const { allocation, value } = holdings[holding];
    return allocation ?? (this.account > 0 ? value / this.account : 1 / holdings.length);
  }

  /** A holding's part of the unit value at the start. An empty account has no units, so any size will do. */
  unitShare(holding: number): number {
    return this.account > 0 ? this.policy.holdings[holding].value : this.share(holding);
  }

  /** What a month's fund fee leaves of 1. */
  retention(holding: number): number {
    const { fund, fee } = this.policy.holdings[holding];
    return exp(-(fee ?? this.market.fund(fund).fee) / 12);
  }

  /** Element j − 1 is the rate or amount of month j. */
  monthly(kind: 'mortality' | 'secondMortality' | 'lapse' | 'expense', months: number): Float64Array {
    const { mortality, lapse, expenses } = this.assumptions;
    if (kind === 'expense') return expenses.monthlyAmounts(months);
    if (kind === 'lapse') return lapse.monthlyRates(this.policy, months);
    const life = kind === 'mortality' ? this.policy : this.secondLife();
    return life ? mortality.monthlyRates(life, months) : new Float64Array(months);
  }

  /** The months of this projection that a column lists. */
  listed(name: string): number[] {
    const term = this.term(name);
    const passed = this.policy.history?.months ?? 0;
    return typeof term === 'object' ? term.map((month) => month - passed) : [];
  }

  private secondLife(): Life | undefined {
    const sex = SEXES.find((each) => each === this.term('second_sex'));
    if (!sex) return undefined;
    const age = Number(this.term('second_age'));
    if (!(age > 0)) this.refuse('has a second_sex but no second_age');
    const { durationMonths, history } = this.policy;
    return { sex, ageMonths: ageInMonths(age) + (history?.months ?? 0), durationMonths };
  }

  private term(name: string): Term {
    const column = this.contract.product.columns.get(name);
    const term = termOf(this.policy, name) ?? (column?.type === 'months' ? [] : column?.default);
    return term ?? this.refuse(`has no ${name}, which its product ${this.contract.product.name} requires`);
  }

  private column(name: string): number {
    const column = this.contract.product.columns.get(name);
    const term = this.term(name);
    if (column?.type === 'word') {
      const position = column.words.indexOf(String(term));
      if (position >= 0) return position;
      return this.refuse(`has the ${name} "${String(term)}"${suggestion(String(term), column.words)}`);
    }
    if (typeof term === 'object' && column?.type === 'months') return term.length;
    if (typeof term === 'number' && column?.type === 'number') return term;
    return this.refuse(
      `has a ${name} that is not ${column?.type === 'months' ? 'a list of months' : 'a number'}`,
    );
  }

  private refuse(cause: string): never {
    throw new InputError({
      row: this.policy.row,
      cause: `policy ${JSON.stringify(this.policy.id)} ${cause}`,
    });
  }

  private valueOf(input: PolicyInput): number {
    const { policy } = this;
    const { dynamic } = this.assumptions.lapse;
    switch (input.kind) {
      case 'column':
        return this.column(input.name);
      case 'parameter': {
        const { parameters = {}, product } = this.contract;
        if (Object.hasOwn(parameters, input.name)) return parameters[input.name];
        return product.parameters.get(input.name)?.value ?? NaN;
      }
      case 'stateSoFar':
        return policy.history?.state[input.name] ?? NaN;
      case 'levelSoFar':
        return policy.history ? policy.history.levels[input.name] : 1;
      case 'holdingValue':
        return policy.holdings.at(input.holding)?.value ?? 0;
      case 'holdingShare':
        return input.holding < policy.holdings.length ? this.share(input.holding) : 0;
      case 'retention':
        return input.holding < policy.holdings.length ? this.retention(input.holding) : 1;
      case 'account':
        return this.account;
      case 'holdings':
        return policy.holdings.length;
      case 'sex':
        return SEXES.indexOf(policy.sex);
      case 'count':
      case 'ageMonths':
      case 'termMonths':
      case 'durationMonths':
        return policy[input.kind];
      case 'rolled':
        return Number(policy.history !== undefined);
      case 'monthsSoFar':
        return policy.history?.months ?? 0;
      case 'dynamicLapses':
        return Number(dynamic !== undefined);
      case 'lapseSlope':
        return dynamic?.slope ?? 0;
      case 'lapseTrigger':
        return dynamic?.trigger ?? 0;
      case 'leastMultiplier':
        return dynamic?.min ?? 1;
      case 'mostMultiplier':
        return Math.min(dynamic?.max ?? 1, LARGEST_MULTIPLIER);
    }
  }
}
