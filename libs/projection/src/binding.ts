// What a product's formulas read from one policy and its assumptions.
import { InputError, suggestion } from '#errors';
import type { Market } from '#market';
import { exp } from '#numerics';
import {
  accountValue,
  type Assumptions,
  firstCalendarMonth,
  type Life,
  type Mortality,
  shockFigure,
  ageInMonths,
  type Policy,
  SEXES,
  type Term,
  termOf,
} from '#policy';
import {
  inOrder,
  type PolicyInput,
  type PolicyReader,
  type Shape,
  shapeOf,
  shippedProduct,
  STANDARD,
} from '#product';
import type { Boundary, Contract, ProjectionBasis } from './tile.js';

let standard: Contract | undefined;

export const contractOf = (basis: ProjectionBasis, policy: Policy): Contract =>
  basis.contractFor?.(policy) ?? (standard ??= { product: shippedProduct(STANDARD) });

export const unbounded = (contract: Contract): Contract =>
  contract.boundary ? { ...contract, boundary: undefined } : contract;

/** Those of a policy's holders who make its elections at the same times. */
export interface Cohort {
  /** The month at whose end it makes each election that it ever does. */
  readonly choices: ReadonlyMap<string, number>;
  /** Its share of the policy. */
  readonly weight: number;
}

export const WHOLE_POLICY: Cohort = { choices: new Map(), weight: 1 };

/** Puts a holding in each of these funds first, empty if the policy has none. */
function holdingFirst(policy: Policy, funds: readonly string[], market: Market): Policy {
  const others = policy.holdings.map((holding, i) => ({
    ...holding,
    allocation: shareOf(policy, accountValue(policy), i),
  }));
  const first = funds.map((fund) => {
    const held = others.findIndex((holding) => market.fund(holding.fund) === market.fund(fund));
    return held < 0 ? { fund, value: 0, allocation: 0 } : others.splice(held, 1)[0];
  });
  return { ...policy, holdings: [...first, ...others] };
}

const shareOf = ({ holdings }: Policy, account: number, holding: number): number =>
  holdings[holding].allocation ?? (account > 0 ? holdings[holding].value / account : 1 / holdings.length);

/** Stands for no upper bound on the lapse multiplier, and keeps it finite. */
const LARGEST_MULTIPLIER = 1e100;

export class Binding {
  readonly policy: Policy;
  readonly shape: Shape;
  readonly account: number;
  readonly read = this.readerFor(WHOLE_POLICY);

  /** Give the `shape` if it is known to be that of another binding. */
  constructor(
    policy: Policy,
    readonly contract: Contract,
    readonly assumptions: Assumptions,
    readonly market: Market,
    shape?: Shape,
  ) {
    const { ownFunds } = contract.product;
    this.policy = ownFunds.length > 0 ? holdingFirst(policy, ownFunds, market) : policy;
    this.account = accountValue(this.policy);
    this.shape = shape ?? shapeOf(contract.product, this.read);
  }

  readerFor(cohort: Cohort): PolicyReader {
    return (input) => this.valueOf(input, cohort);
  }

  /** A holding's share of a premium, or of anything that refills the account. */
  share(holding: number): number {
    return shareOf(this.policy, this.account, holding);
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
  monthly(
    kind: 'mortality' | 'catastrophe' | 'secondMortality' | 'lapse' | 'expense' | 'priceIndex' | 'overheads',
    months: number,
  ): Float64Array {
    const { mortality, lapse, expenses, overheads } = this.assumptions;
    if (kind === 'overheads') return overheads?.monthlyAmounts(months) ?? new Float64Array(months);
    if (kind === 'catastrophe')
      return mortality.catastrophe?.(this.policy, months) ?? new Float64Array(months);
    if (kind === 'priceIndex') return expenses.priceIndex(months);
    if (kind === 'expense') return expenses.monthlyAmounts(months);
    if (kind === 'lapse') return lapse.monthlyRates(this.policy, months);
    const life = kind === 'mortality' ? this.policy : this.secondLife();
    return life ? mortality.monthlyRates(life, months) : new Float64Array(months);
  }

  get annuitants(): Mortality {
    return this.assumptions.annuitants ?? this.assumptions.mortality;
  }

  /** The months of this projection that a column lists. */
  listed(name: string): number[] {
    const term = this.term(name);
    return typeof term === 'object' ? term.map((month) => month - this.sinceValuation) : [];
  }

  private get sinceValuation(): number {
    const { months = 0, earlier = 0 } = this.policy.history ?? {};
    return months - earlier;
  }

  /** The last month before the boundary. */
  private endOf(leftOut: Boundary['leavesOut']): number {
    const { boundary } = this.contract;
    if (boundary?.leavesOut !== leftOut) return Infinity;
    const passed = boundary.isFixed ? this.sinceValuation : 0;
    if ('months' in boundary) return boundary.months - passed;
    const period = 12 * boundary.reviewYears;
    return period - ((this.policy.durationMonths - passed) % period) - passed;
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
    if (typeof term === 'number' && column?.type === 'number')
      return column.risk ? shockFigure(term, column, this.contract.columnShock) : term;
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

  private valueOf(input: PolicyInput, cohort: Cohort): number {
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
      case 'electionMonth':
        return cohort.choices.get(input.name) ?? (this.contract.electedNow === input.name ? 0 : Infinity);
      case 'cohortWeight':
        return cohort.weight;
      case 'rolled':
        return Number(policy.history !== undefined);
      case 'monthsSoFar':
        return policy.history?.months ?? 0;
      case 'remaining':
        return policy.remaining ?? 1;
      case 'firstCalendarMonth':
        return (
          firstCalendarMonth(
            this.contract.valuationDate ??
              this.refuse('needs a valuationDate, because its product reads calendar_year'),
          ) - (policy.history?.earlier ?? 0)
        );
      case 'hasOverheads':
        return Number(this.assumptions.overheads !== undefined);
      case 'premiumsEnd':
        return this.endOf('premiums');
      case 'flowsEnd':
        return this.endOf('all');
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

export const bind = (policy: Policy, basis: ProjectionBasis): Binding =>
  new Binding(policy, contractOf(basis, policy), basis.assumptionsFor(policy), basis.market);

const curveReaders = new WeakMap<Shape, boolean>();

/** Whether a policy's value rests on a scenario's own yield curve, through an annuity or a zero rate. */
export function readsCurve(policy: Policy, basis: ProjectionBasis): boolean {
  const { shape } = bind(policy, basis);
  if (!curveReaders.has(shape)) {
    const nodes = inOrder(Object.values(shape.months).flatMap(({ updates }) => [...updates.values()]));
    curveReaders.set(
      shape,
      nodes.some(({ input }) => input?.kind === 'marketAnnuity' || input?.kind === 'bond'),
    );
  }
  return curveReaders.get(shape) === true;
}
