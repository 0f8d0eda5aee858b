// An amount that moves with the market is kept as a product of three factors, one for each level. Arithmetic on the
// first two then stays out of the loop over scenarios: a charge of k × account costs that loop nothing.
import { type Graph, Level, type Node } from './graph.js';

export interface Factors {
  readonly policy: Node;
  readonly month: Node;
  readonly core: Node;
}

export function factorsOf(graph: Graph, node: Node): Factors {
  const { one } = graph;
  const [first, second] = node.op === 'mul' ? node.args : [];
  if (node.level === Level.Scenario) {
    const isScaled = node.moves && node.op === 'mul' && first.level < Level.Scenario;
    return isScaled ? { ...factorsOf(graph, first), core: second } : { policy: one, month: one, core: node };
  }
  if (node.level <= Level.Policy) return { policy: node, month: one, core: one };
  if (node.op === 'mul' && first.level <= Level.Policy) return { policy: first, month: second, core: one };
  if (node.op === 'mul' && second.level <= Level.Policy) return { policy: second, month: first, core: one };
  return { policy: one, month: node, core: one };
}

/** The part that is the same in every scenario. */
export const scaleOf = (graph: Graph, { policy, month }: Factors): Node => graph.make('mul', policy, month);

export const productOf = (graph: Graph, factors: Factors): Node =>
  graph.make('mul', scaleOf(graph, factors), factors.core);

/** Two amounts as multiples of one that moves with the market. Zero is a multiple of anything. */
export function commonFactor(graph: Graph, a: Node, b: Node): { a: Node; b: Node; shared: Node } | undefined {
  const { zero } = graph;
  if (!((a.moves || a === zero) && (b.moves || b === zero)) || a === b) return undefined;
  const like = (other: Node): Factors => ({ ...factorsOf(graph, other), policy: zero });
  const x = a === zero ? like(b) : factorsOf(graph, a);
  const y = b === zero ? like(a) : factorsOf(graph, b);
  if (x.core !== y.core) return undefined;
  if (x.month !== y.month) return { a: scaleOf(graph, x), b: scaleOf(graph, y), shared: x.core };
  return { a: x.policy, b: y.policy, shared: graph.make('mul', x.month, x.core) };
}
