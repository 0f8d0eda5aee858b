// Arithmetic that simplifies as it builds. It reorders only amounts that move with the market, whose last bits are
// noise already. Dates, counts and rates are worked out just as they are written, so floor(month / 12) is exact.
import { commonFactor, factorsOf, productOf, scaleOf } from './factors.js';
import type { Facts } from './facts.js';
import { type Graph, Level, type Node } from './graph.js';

export class Algebra {
  constructor(
    readonly graph: Graph,
    readonly facts: Facts,
  ) {}

  /** A condition on the policy alone becomes a constant, by splitting the book on it. */
  decide(condition: Node): Node {
    const answer = condition.level === Level.Policy ? this.facts.oracle(condition) : undefined;
    return answer === undefined ? condition : answer ? this.graph.yes : this.graph.no;
  }

  /** Zero, if the policy's own factor of the amount is. */
  unlessZero(amount: Node): Node {
    return this.facts.isZero(factorsOf(this.graph, amount).policy) ? this.graph.zero : amount;
  }

  /** A condition as 1 or 0. */
  number(value: Node): Node {
    const { graph } = this;
    return value.isCondition ? graph.make('select', value, graph.one, graph.zero) : value;
  }

  add(a: Node, b: Node): Node {
    return this.linear('add', a, b);
  }

  sub(a: Node, b: Node): Node {
    return this.linear('sub', a, b);
  }

  sum(terms: readonly Node[]): Node {
    return terms.reduce((total, term) => this.add(total, term), this.graph.zero);
  }

  negate(a: Node): Node {
    return this.mul(this.graph.constant(-1), a);
  }

  mul(a: Node, b: Node): Node {
    const { graph } = this;
    if (!a.moves && !b.moves) return graph.make('mul', a, b);
    const [x, y] = [factorsOf(graph, a), factorsOf(graph, b)];
    return this.unlessZero(
      productOf(graph, {
        policy: graph.make('mul', x.policy, y.policy),
        month: graph.make('mul', x.month, y.month),
        core: graph.make('mul', x.core, y.core),
      }),
    );
  }

  div(a: Node, b: Node): Node {
    const { graph } = this;
    if (!a.moves && !b.moves) return graph.make('div', a, b);
    const [x, y] = [factorsOf(graph, this.unlessZero(a)), factorsOf(graph, b)];
    const scale = {
      policy: graph.make('div', x.policy, y.policy),
      month: x.month === y.month ? graph.one : graph.make('div', x.month, y.month),
    };
    if (x.core === graph.one) return graph.make('div', productOf(graph, { ...scale, core: x.core }), y.core);
    const cancels = x.core === y.core && this.facts.is('positive', b);
    return productOf(graph, { ...scale, core: cancels ? graph.one : graph.make('div', x.core, y.core) });
  }

  min(a: Node, b: Node): Node {
    return this.extreme('min', a, b);
  }

  max(a: Node, b: Node): Node {
    return this.extreme('max', a, b);
  }

  /** (a − b)⁺ */
  excess(a: Node, b: Node): Node {
    const other = a.op === 'max' && a.args.includes(b) ? a.args[a.args[0] === b ? 1 : 0] : a;
    return this.max(this.sub(other, b), this.graph.zero);
  }

  lt(a: Node, b: Node): Node {
    const { graph, facts } = this;
    if (Math.max(a.level, b.level) > Number(Level.Policy)) {
      if (a === graph.zero && facts.is('positive', b)) return graph.yes;
      if (facts.atLeast(a, b)) return graph.no;
    }
    return graph.make('lt', a, b);
  }

  le(a: Node, b: Node): Node {
    const isProved = Math.max(a.level, b.level) > Number(Level.Policy) && this.facts.atLeast(b, a);
    return isProved ? this.graph.yes : this.graph.make('le', a, b);
  }

  select(given: Node, a: Node, b: Node): Node {
    const { graph, facts } = this;
    if (a === b) return a;
    if (a.isCondition && b.isCondition) {
      return graph.make('or', graph.make('and', given, a), graph.make('and', graph.make('not', given), b));
    }
    if (a.isCondition || b.isCondition) return this.select(given, this.number(a), this.number(b));
    const condition = a.level === Level.Scenario || b.level === Level.Scenario ? this.decide(given) : given;
    if (condition.level === Level.Constant) return condition === graph.yes ? a : b;

    const common = commonFactor(graph, a, b);
    if (condition.level < Level.Scenario) {
      if (common && facts.is('finite', common.shared)) {
        return this.mul(graph.make('select', condition, common.a, common.b), common.shared);
      }
      if (a.op === 'add' && a.args[0] === b && a.args[1].level < b.level) {
        return this.add(b, graph.make('select', condition, a.args[1], graph.zero));
      }
    } else if (common && (a === graph.zero || b === graph.zero)) {
      const factors = factorsOf(graph, a === graph.zero ? b : a);
      const [x, y] = [a, b].map((side) => (side === graph.zero ? side : factors.core));
      if (facts.is('finite', scaleOf(graph, factors))) {
        return productOf(graph, { ...factors, core: graph.make('select', condition, x, y) });
      }
    }
    return graph.make('select', condition, a, b);
  }

  private linear(op: 'add' | 'sub', a: Node, b: Node): Node {
    const { graph } = this;
    const common = commonFactor(graph, a, b);
    return common ? this.mul(graph.make(op, common.a, common.b), common.shared) : graph.make(op, a, b);
  }

  private extreme(op: 'min' | 'max', a: Node, b: Node): Node {
    const { graph, facts } = this;
    if (a.level <= Level.Policy && b.level <= Level.Policy) return graph.make(op, a, b);
    if (facts.atLeast(a, b)) return op === 'max' ? a : b;
    if (facts.atLeast(b, a)) return op === 'max' ? b : a;
    const common = commonFactor(graph, a, b);
    if (common && facts.is('nonNegative', common.shared) && facts.is('finite', common.shared)) {
      return this.mul(graph.make(op, common.a, common.b), common.shared);
    }
    return graph.make(op, a, b);
  }
}
