import type { Product } from '../language/product.js';
import type { Place } from '../language/syntax.js';
import type { BuiltInName } from '../language/vocabulary.js';
import type { Account } from './account.js';
import type { Algebra } from './algebra.js';
import type { Calendar } from './calendar.js';
import type { Carried } from './carried.js';
import { Formulas, type Standpoint } from './formulas.js';
import type { Node } from './graph.js';

/** What the month does, in order, where `path` is true: it names a value, or requires a condition to hold. */
export type Happening = { readonly place: Place; readonly path: Node } & (
  { readonly name: string; readonly value: Node } | { readonly holds: Node; readonly cause: string }
);

export interface Compilation {
  readonly product: Product;
  readonly algebra: Algebra;
  readonly carried: Carried;
}

/** The values and the account as a month's steps have left them so far. */
export class MonthSoFar implements Standpoint {
  readonly happenings: Happening[] = [];
  readonly formulas: Formulas;
  hasGrown = false;

  /** An opening value has no `account` of a month; it reads that of the in-force file, which no shock moves. */
  constructor(
    private readonly compilation: Compilation,
    private readonly calendar: Calendar,
    public values: Map<string, Node>,
    public account: Pick<Account, 'total' | 'growth'>,
  ) {
    this.formulas = new Formulas(compilation.product, compilation.algebra, this);
  }

  value(name: string): Node | undefined {
    return this.values.get(name);
  }

  builtIn(name: BuiltInName, path: Node): Node {
    const { calendar } = this;
    const { graph } = this.compilation.algebra;
    switch (name) {
      case 'sex':
        return graph.ofPolicy({ kind: 'sex' });
      case 'term_months':
        return calendar.termMonths;
      case 'duration_months':
        return calendar.durationMonths;
      case 'account':
        return this.account.total;
      case 'age':
        return calendar.age;
      case 'policy_year':
        return calendar.policyYear;
      case 'month':
        return calendar.month;
      case 'calendar_year':
        return calendar.calendarYear;
      case 'beyond_boundary':
        return calendar.isBeyond('premiumsEnd');
      case 'price_index':
        return graph.ofMonth({ kind: 'priceIndex' });
      case 'last_month':
        return calendar.isLast;
      case 'anniversary':
        return calendar.isAnniversary;
      case 'mortality':
      case 'catastrophe':
      case 'lapse':
      case 'expense':
        return graph.ofMonth({ kind: name });
      case 'second_mortality':
        return graph.ofMonth({ kind: 'secondMortality' });
      case 'growth':
        return this.account.growth();
      case 'market_annuity':
        return this.atThisStep(graph.ofScenario({ kind: 'marketAnnuity' }));
      case 'surrender_value': {
        const { surrenderValue } = this.compilation.product;
        return surrenderValue ? this.formulas.number(surrenderValue, path) : this.account.total;
      }
    }
  }

  /** min(most, max(least, 1 − slope·(G / A − trigger))). An empty account gives the least. */
  dynamicLapse(guarantee: Node): Node {
    const { algebra } = this.compilation;
    const { graph, facts } = algebra;
    const isDynamic = algebra.decide(graph.make('lt', graph.zero, graph.ofPolicy({ kind: 'dynamicLapses' })));
    if (isDynamic === graph.no) return graph.one;
    const [slope, trigger, least, most] = (
      ['lapseSlope', 'lapseTrigger', 'leastMultiplier', 'mostMultiplier'] as const
    ).map((kind) => graph.ofPolicy({ kind }));
    const { total } = this.account;
    const intercept = graph.make('add', graph.one, graph.make('mul', slope, trigger));
    const pull = algebra.div(algebra.mul(slope, guarantee), total);
    const bounded = graph.make('min', most, graph.make('max', least, graph.make('sub', intercept, pull)));
    // A pull of infinity or NaN comes out as the least already.
    const needsNoTest =
      pull !== graph.zero && facts.is('nonNegative', guarantee) && facts.is('positive', slope);
    const multiplier = needsNoTest ? bounded : algebra.select(algebra.lt(graph.zero, total), bounded, least);
    return facts.assume(algebra.select(isDynamic, multiplier, graph.one), { finite: true });
  }

  atThisStep(value: Node): Node {
    return this.hasGrown ? value : this.compilation.carried.previous(value);
  }

  listed(name: string): Node {
    return this.calendar.listed(name);
  }

  require(holds: Node, path: Node, place: Place, cause: string): void {
    const { algebra } = this.compilation;
    if (algebra.decide(holds) !== algebra.graph.yes) this.happenings.push({ place, path, holds, cause });
  }
}
