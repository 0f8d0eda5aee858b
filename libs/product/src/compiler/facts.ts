// What can be proved about a node for every policy of one shape. A fact that cannot be proved is taken as false.
import { commonFactor } from './factors.js';
import { type Graph, type Input, Level, type Node } from './graph.js';

/** Answers a condition on the policy being compiled, and so binds the shape to that answer; or declines to. */
export type Oracle = (condition: Node) => boolean | undefined;

export type Fact = 'positive' | 'nonNegative' | 'nonPositive' | 'atMostOne' | 'finite';

/** Deeper proofs are given up, which bounds the stack. */
const DEEPEST_PROOF = 200;

const POSITIVE: readonly Fact[] = ['positive', 'nonNegative', 'finite'];
const CHANCE: readonly Fact[] = ['nonNegative', 'atMostOne', 'finite'];
const OF_INPUTS: Partial<Record<Input['kind'], readonly Fact[]>> = {
  mortality: CHANCE,
  catastrophe: CHANCE,
  secondMortality: CHANCE,
  lapse: CHANCE,
  listed: CHANCE,
  expense: ['finite'],
  overheads: ['finite'],
  holdingValue: ['nonNegative', 'finite'],
  holdingShare: CHANCE,
  retention: POSITIVE,
  levelSoFar: POSITIVE,
};

export class Facts {
  private readonly known = new Map<Node, Partial<Record<Fact, boolean>>>();
  private readonly ofHolding = new Map<Node, boolean>();
  private depth = 0;

  constructor(
    private readonly graph: Graph,
    readonly oracle: Oracle,
  ) {}

  assume(node: Node, facts: Partial<Record<Fact, boolean>>): Node {
    this.known.set(node, { ...this.known.get(node), ...facts });
    return node;
  }

  is(fact: Fact, node: Node): boolean {
    let known = this.known.get(node);
    if (!known) this.known.set(node, (known = {}));
    if (known[fact] === undefined) {
      if (this.depth >= DEEPEST_PROOF) return false;
      this.depth++;
      known[fact] = this.prove(fact, node);
      this.depth--;
    }
    return known[fact];
  }

  isZero(node: Node): boolean {
    if (node.level > Level.Policy || this.isOfHolding(node)) return false;
    return this.holds(this.graph.make('eq', node, this.graph.zero));
  }

  /** Whether a ≥ b. */
  atLeast(a: Node, b: Node, depth = 3): boolean {
    const { graph } = this;
    if (a === b) return true;
    if (Math.max(a.level, b.level) <= Number(Level.Policy)) return this.holds(graph.make('le', b, a));
    if (a === graph.one && this.is('atMostOne', b)) return true;
    if (this.is('nonNegative', a) && this.is('nonPositive', b)) return true;
    if (depth === 0) return false;
    if (a.op === 'max' && a.args.some((part) => this.atLeast(part, b, depth - 1))) return true;
    if (b.op === 'min' && b.args.some((part) => this.atLeast(a, part, depth - 1))) return true;
    const common = commonFactor(graph, a, b);
    return (
      common !== undefined &&
      this.is('nonNegative', common.shared) &&
      this.atLeast(common.a, common.b, depth - 1)
    );
  }

  /** Asking about each holding would split a book into a shape for every set of funds. */
  private isOfHolding(node: Node): boolean {
    let known = this.ofHolding.get(node);
    if (known === undefined) {
      known = node.input
        ? 'holding' in node.input
        : node.op === 'mul' && node.args.some((arg) => this.isOfHolding(arg));
      this.ofHolding.set(node, known);
    }
    return known;
  }

  private holds(condition: Node, unasked = false): boolean {
    return condition.level === Level.Constant ? condition.value === 1 : (this.oracle(condition) ?? unasked);
  }

  private prove(fact: Fact, node: Node): boolean {
    const { graph } = this;
    if (node.input) {
      const given = OF_INPUTS[node.input.kind] ?? (node.level > Level.Policy ? POSITIVE : undefined);
      if (given) return given.includes(fact);
    }
    if (node.level > Level.Policy || this.isOfHolding(node)) return this[fact](node);
    const conditions: Record<Fact, () => Node> = {
      positive: () => graph.make('lt', graph.zero, node),
      nonNegative: () => graph.make('le', graph.zero, node),
      nonPositive: () => graph.make('le', node, graph.zero),
      atMostOne: () => graph.make('le', node, graph.one),
      finite: () => graph.make('lt', graph.make('abs', node), graph.constant(Infinity)),
    };
    // Unasked, a policy's number is taken as finite. If it is not, a result is NaN, which is reported.
    return this.holds(conditions[fact](), fact === 'finite');
  }

  /** Of the values that a node can take from its arguments: a `select` takes none from its condition. */
  private all(fact: Fact, { op, args }: Node): boolean {
    return args.slice(op === 'select' ? 1 : 0).every((arg) => this.is(fact, arg));
  }

  private any(fact: Fact, { args }: Node): boolean {
    return args.some((arg) => this.is(fact, arg));
  }

  private positive(node: Node): boolean {
    switch (node.op) {
      case 'add':
        return this.all('nonNegative', node) && this.any('positive', node);
      case 'mul':
      case 'div':
      case 'min':
      case 'select':
      case 'sqrt':
        return this.all('positive', node);
      case 'max':
        return this.any('positive', node);
      case 'pow':
        return this.is('positive', node.args[0]);
      case 'fetch':
        return node.data?.every((value) => value > 0) === true;
      default:
        return false;
    }
  }

  private nonNegative(node: Node): boolean {
    switch (node.op) {
      case 'mul':
        return node.args[0] === node.args[1] || this.all('nonNegative', node);
      case 'add':
      case 'div':
      case 'min':
      case 'select':
      case 'floor':
        return this.all('nonNegative', node);
      case 'sub':
        return this.atLeast(node.args[0], node.args[1]);
      case 'max':
        return this.any('nonNegative', node);
      case 'pow':
        return this.is('nonNegative', node.args[0]);
      case 'fetch':
        return node.data?.every((value) => value >= 0) === true;
      default:
        return ['abs', 'sqrt', 'exp', 'search'].includes(node.op);
    }
  }

  private nonPositive(node: Node): boolean {
    const [a, b] = node.args;
    if (node.op === 'sub') return this.atLeast(b, a);
    return (
      node.op === 'mul' && a.level <= Level.Policy && this.is('nonNegative', b) && this.is('nonPositive', a)
    );
  }

  private atMostOne(node: Node): boolean {
    switch (node.op) {
      case 'mul':
        return this.all('nonNegative', node) && this.all('atMostOne', node);
      case 'sub':
        return this.is('nonNegative', node.args[1]) && this.is('atMostOne', node.args[0]);
      case 'min':
        return this.any('atMostOne', node);
      case 'max':
      case 'select':
        return this.all('atMostOne', node);
      case 'fetch':
        return node.data?.every((value) => value <= 1) === true;
      default:
        return false;
    }
  }

  /** Overflow aside, which is found in the results. */
  private finite(node: Node): boolean {
    const [a, b] = node.args;
    switch (node.op) {
      case 'div':
        return this.is('positive', b) && this.all('finite', node);
      case 'log':
      case 'pow':
        return this.is('positive', a) && this.all('finite', node);
      case 'sqrt':
        return this.is('nonNegative', a) && this.is('finite', a);
      case 'min':
        // A cap may be infinite.
        return b.level <= Level.Policy && this.is('nonNegative', b)
          ? this.is('finite', a)
          : this.all('finite', node);
      case 'search':
      case 'fetch':
        return true;
      case 'variable':
        return false;
      default:
        return this.all('finite', node);
    }
  }
}
