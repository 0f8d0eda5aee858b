// Two ways to keep an account. While its funds only grow and shrink together it is units × a unit value, which is
// worked out apart from the month's steps. Once money is paid in, it needs a balance for each fund.
import type { Algebra } from './algebra.js';
import type { Carried } from './carried.js';
import { factorsOf, scaleOf } from './factors.js';
import type { Node } from './graph.js';

/** An account at one step. It is never changed, so the two sides of an `if` can each start from it. */
export interface Account {
  readonly total: Node;
  /** After a change that scales the funds pro rata. `mayRise` says that it can add to the account. */
  changedTo(total: Node, mayRise: boolean): Account;
  receive(premium: Node): Account;
  /** With this share in one holding, and the rest in another. */
  rebalanced(share: Node, holdings: readonly number[]): Account;
  grow(): Account;
  /** The month's return on the funds as they now stand, or as they stood when they grew. */
  growth(): Node;
  /** This account where the condition holds, and otherwise the other. */
  or(condition: Node, other: Account): Account;
  /** What it carries into the next month. */
  closing(): [string, Node][];
  /** In proportion to the amounts in its funds, unless these follow from the unit value. */
  balances(): readonly Node[] | undefined;
}

/** Thrown where a step cannot be taken in units, so that the month is compiled again with balances. */
export class NeedsBalances extends Error {}

interface Books {
  readonly algebra: Algebra;
  readonly carried: Carried;
}

/** total = scale × units × unit value, where the scale is the same in every scenario. */
class Units implements Account {
  constructor(
    private readonly books: Books,
    readonly total: Node,
    private readonly units: Node,
    private readonly unitValue: Node,
  ) {}

  changedTo(total: Node, mayRise: boolean): Account {
    if (mayRise && factorsOf(this.books.algebra.graph, total).core !== this.core) this.requireKnownMix();
    return new Units(this.books, total, this.units, this.unitValue);
  }

  rebalanced(): Account {
    throw new NeedsBalances();
  }

  receive(): Account {
    throw new NeedsBalances();
  }

  grow(): Account {
    const { algebra } = this.books;
    const { graph } = algebra;
    const [scale, units] = this.parts();
    const unitValue = graph.ofScenario({ kind: 'unitValue' });
    const shifted = graph.make('mul', scale, graph.ofMonth({ kind: 'shiftStep' }));
    return new Units(this.books, algebra.mul(shifted, graph.make('mul', units, unitValue)), units, unitValue);
  }

  growth(): Node {
    const { algebra, carried } = this.books;
    const { graph } = algebra;
    this.requireKnownMix();
    const unitValue = graph.ofScenario({ kind: 'unitValue' });
    const factor = algebra.mul(
      graph.ofMonth({ kind: 'shiftStep' }),
      algebra.div(unitValue, carried.previous(unitValue)),
    );
    return algebra.sub(factor, graph.one);
  }

  or(condition: Node, other: Account): Account {
    return this.changedTo(this.books.algebra.select(condition, this.total, other.total), false);
  }

  closing(): [string, Node][] {
    const [scale, units] = this.parts();
    return [
      ['#scale', scale],
      ['#units', units],
    ];
  }

  balances(): undefined {
    return undefined;
  }

  private get core(): Node {
    return this.books.algebra.graph.make('mul', this.units, this.unitValue);
  }

  private parts(): [scale: Node, units: Node] {
    const { graph } = this.books.algebra;
    if (this.total === graph.zero) return [graph.zero, this.units];
    const factors = factorsOf(graph, this.total);
    const units = factors.core === this.core ? this.units : graph.make('div', factors.core, this.unitValue);
    return [scaleOf(graph, factors), units];
  }

  /** An empty account starts again from its opening shares, which the unit value has long left. */
  private requireKnownMix(): void {
    const { graph, facts } = this.books.algebra;
    if (facts.is('positive', this.total)) return;
    if (facts.oracle(graph.make('le', graph.ofPolicy({ kind: 'holdings' }), graph.one)) !== true)
      throw new NeedsBalances();
  }
}

/** The funds add up to `sum`, and are scaled to `total` only when they are next needed. */
class Balances implements Account {
  constructor(
    private readonly books: Books,
    readonly total: Node,
    private readonly funds: readonly Node[],
    private readonly sum: Node,
    private readonly beforeGrowth?: Balances,
  ) {}

  changedTo(total: Node, mayRise: boolean): Account {
    const mayRefill = mayRise && !this.books.algebra.facts.is('positive', this.total);
    const [funds, sum] = mayRefill ? [this.balances(), this.total] : [this.funds, this.sum];
    return new Balances(this.books, total, funds, sum, this.beforeGrowth);
  }

  rebalanced(share: Node, [first, second]: readonly number[]): Account {
    const { algebra } = this.books;
    const { zero, one } = algebra.graph;
    const shares = this.funds.map((_, holding) =>
      holding === first ? share : holding === second ? algebra.sub(one, share) : zero,
    );
    const funds = shares.map((each) => algebra.mul(each, this.total));
    return new Balances(this.books, this.total, funds, this.total, this.beforeGrowth);
  }

  receive(premium: Node): Account {
    const { algebra } = this.books;
    const funds = this.balances().map((fund, holding) =>
      algebra.add(fund, algebra.mul(premium, this.share(holding))),
    );
    const total = algebra.add(this.total, premium);
    return new Balances(this.books, total, funds, total, this.beforeGrowth);
  }

  grow(): Account {
    const funds = this.grown(this.balances());
    const total = this.books.algebra.sum(funds);
    // The sum hides from the prover that money in some fund is still there after growth.
    if (this.books.algebra.facts.is('positive', this.total))
      this.books.algebra.facts.assume(total, { positive: true });
    return new Balances(this.books, total, funds, total, this);
  }

  growth(): Node {
    if (this.beforeGrowth) return this.beforeGrowth.growth();
    const { algebra } = this.books;
    const { graph } = algebra;
    const ofShares = algebra.sum(this.grown(this.funds.map((_, holding) => this.share(holding))));
    if (this.funds.length === 1) return algebra.sub(ofShares, graph.one);
    const ofFunds = algebra.div(algebra.sum(this.grown(this.balances())), this.total);
    const factor = algebra.select(algebra.lt(graph.zero, this.total), ofFunds, ofShares);
    return algebra.sub(algebra.facts.assume(factor, { finite: true }), graph.one);
  }

  or(condition: Node, other: Account): Account {
    const { algebra } = this.books;
    const total = algebra.select(condition, this.total, other.total);
    if (other instanceof Balances && other.funds === this.funds) {
      return new Balances(this.books, total, this.funds, this.sum, this.beforeGrowth);
    }
    const others = other.balances() ?? [];
    const funds = this.balances().map((fund, holding) => algebra.select(condition, fund, others[holding]));
    return new Balances(this.books, total, funds, total, this.beforeGrowth);
  }

  closing(): [string, Node][] {
    return [
      ['#total', this.total],
      ...this.balances().map((fund, holding): [string, Node] => [`#fund ${holding}`, fund]),
    ];
  }

  balances(): readonly Node[] {
    const { algebra } = this.books;
    const { graph, facts } = algebra;
    const { total, sum, funds } = this;
    if (funds.length === 1) return [total];
    if (total === sum) return funds;
    const [after, before] = [factorsOf(graph, total), factorsOf(graph, sum)];
    if (after.core === before.core && sum.moves && facts.is('positive', scaleOf(graph, before))) {
      const ratio = graph.make('div', scaleOf(graph, after), scaleOf(graph, before));
      return funds.map((fund) => algebra.mul(ratio, fund));
    }
    const isInvested = algebra.lt(graph.zero, sum);
    const ratio = facts.assume(algebra.select(isInvested, algebra.div(total, sum), graph.zero), {
      finite: true,
    });
    const refill = this.refill(isInvested);
    return funds.map((fund, holding) =>
      algebra.add(algebra.mul(fund, ratio), algebra.mul(refill, this.share(holding))),
    );
  }

  private refill(isInvested: Node): Node {
    const { algebra } = this.books;
    return algebra.select(isInvested, algebra.graph.zero, this.total);
  }

  private share(holding: number): Node {
    const { graph } = this.books.algebra;
    return this.funds.length === 1 ? graph.one : graph.ofPolicy({ kind: 'holdingShare', holding });
  }

  private grown(funds: readonly Node[]): Node[] {
    const { algebra } = this.books;
    const { graph } = algebra;
    return funds.map((fund, holding) => {
      const kept = graph.make(
        'mul',
        graph.ofPolicy({ kind: 'retention', holding }),
        graph.ofMonth({ kind: 'shiftStep' }),
      );
      return algebra.mul(fund, algebra.mul(kept, graph.ofScenario({ kind: 'fundStep', holding })));
    });
  }
}

/** The account at a month's start: in units, or else with this many balances. */
export function openAccount(algebra: Algebra, carried: Carried, holdings?: number): Account {
  const { graph, facts } = algebra;
  const books = { algebra, carried };
  const isInvested = algebra.decide(graph.make('lt', graph.zero, graph.ofPolicy({ kind: 'account' })));
  if (holdings === undefined) {
    const scale = carried.read('#scale', () => algebra.number(isInvested));
    const units = carried.read('#units', () => graph.one);
    const unitValue = carried.previous(graph.ofScenario({ kind: 'unitValue' }));
    return new Units(books, algebra.mul(scale, graph.make('mul', units, unitValue)), units, unitValue);
  }
  const openings = Array.from({ length: holdings }, (_, holding) =>
    algebra.mul(
      graph.ofPolicy({ kind: 'holdingValue', holding }),
      graph.ofScenario({ kind: 'holdingShock', holding }),
    ),
  );
  const total = carried.read('#total', () =>
    facts.assume(algebra.sum(openings), { positive: isInvested === graph.yes }),
  );
  const funds =
    holdings === 1
      ? [total]
      : openings.map((opening, holding) => carried.read(`#fund ${holding}`, () => opening));
  return new Balances(books, total, funds, total);
}
