// Differentiates a shape backwards. Each month's adjoint is a graph like any other, made by the chain rule.
import type { CashFlow } from '#policy';
import type { Algebra } from './algebra.js';
import { MONTH_TYPES, type MonthType } from './calendar.js';
import { inOrder, Level, type Node } from './graph.js';
import type { Shape, Updates } from './shape.js';
import type { Sum } from './sums.js';

export interface AdjointStep {
  /** The derivative in each variable at the month's start, from those at its end. */
  readonly updates: Updates;
  /** The derivative in each of the month's inputs that move with the market. */
  readonly inputs: ReadonlyMap<Node, Node>;
}

export type Adjoint = Readonly<Record<MonthType | 'opening', AdjointStep>>;

/** The derivative in each argument of a node, given that in the node itself. */
function pullBack(algebra: Algebra, node: Node, adjoint: Node): (Node | undefined)[] {
  const { graph, facts } = algebra;
  const { zero } = graph;
  const [a, b] = node.args;
  const split = (condition: Node): Node[] => [
    algebra.select(condition, adjoint, zero),
    algebra.select(condition, zero, adjoint),
  ];
  // On a side of a choice that is not taken, the adjoint is 0 and the slope may be infinite.
  function times(argument: Node, slope: () => Node): Node | undefined {
    if (!argument.moves) return undefined;
    const factor = slope();
    const product = algebra.mul(adjoint, factor);
    if (facts.is('finite', factor)) return product;
    return facts.assume(graph.make('select', graph.make('eq', adjoint, zero), zero, product), {
      finite: true,
    });
  }
  const unlessAtZero = (slope: Node): Node => algebra.select(graph.make('eq', a, zero), zero, slope);
  switch (node.op) {
    case 'add':
      return [adjoint, adjoint];
    case 'sub':
      return [adjoint, algebra.negate(adjoint)];
    case 'mul':
      return [times(a, () => b), times(b, () => a)];
    case 'div': {
      // A quotient of a shared number has already paid for the division.
      const inverse =
        a.level < Level.Scenario && facts.is('positive', a)
          ? algebra.div(node, a)
          : algebra.div(graph.one, b);
      return [times(a, () => inverse), times(b, () => algebra.negate(algebra.mul(node, inverse)))];
    }
    case 'min':
      return split(graph.make('lt', b, a)).reverse();
    case 'max':
      return split(graph.make('lt', a, b)).reverse();
    case 'select':
      return [undefined, ...split(a)];
    case 'abs':
      return [algebra.select(graph.make('lt', a, zero), algebra.negate(adjoint), adjoint)];
    case 'exp':
      return [times(a, () => node)];
    case 'log':
      return [times(a, () => algebra.div(graph.one, a))];
    case 'sqrt':
      return [times(a, () => unlessAtZero(algebra.div(graph.constant(0.5), node)))];
    case 'pow':
      return [
        times(a, () =>
          algebra.select(
            graph.make('eq', b, graph.one),
            graph.one,
            unlessAtZero(algebra.div(algebra.mul(b, node), a)),
          ),
        ),
        times(b, () => unlessAtZero(algebra.mul(node, graph.make('log', a)))),
      ];
    default:
      return [];
  }
}

/** The derivatives in the leaves, given those in some results. */
function sweep(algebra: Algebra, seeds: readonly (readonly [Node, Node])[]): Map<Node, Node> {
  const adjoints = new Map<Node, Node>();
  function add(node: Node, part: Node | undefined): void {
    if (part && node.moves) adjoints.set(node, algebra.add(adjoints.get(node) ?? algebra.graph.zero, part));
  }
  for (const [node, seed] of seeds) add(node, seed);
  for (const node of inOrder(adjoints.keys(), ({ moves }) => !moves).reverse()) {
    const adjoint = adjoints.get(node);
    if (!adjoint || adjoint === algebra.graph.zero) continue;
    pullBack(algebra, node, adjoint).forEach((part, i) => add(node.args[i], part));
  }
  return adjoints;
}

/** The variables on which the sums depend by arithmetic, however many months later. */
function variablesBehind(shape: Shape, sums: readonly Sum[]): Node[] {
  const found = new Set<Node>();
  let roots = sums.flatMap(({ terms }) => Object.values(terms).map(({ core }) => core));
  while (roots.length > 0) {
    const variables = inOrder(roots, (node) => !node.moves || found.has(node)).filter(
      ({ op }) => op === 'variable',
    );
    for (const variable of variables) found.add(variable);
    roots = variables.flatMap((variable) =>
      MONTH_TYPES.flatMap((type) => shape.months[type].updates.get(variable) ?? []),
    );
  }
  return [...found];
}

/** Differentiates `scale` × Σ weight × total. */
export function adjointOf(shape: Shape, weights: Partial<Record<CashFlow, number>>, scale: Node): Adjoint {
  const { algebra } = shape;
  const { graph, facts } = algebra;
  const seeds = new Map<Sum, Node>();
  for (const { sum, multiplier, total } of shape.shares) {
    const weight = total && weights[total];
    if (!weight) continue;
    const seed = graph.make(
      'mul',
      graph.make('mul', graph.constant(weight), graph.make('mul', scale, graph.ofPolicy({ kind: 'count' }))),
      multiplier,
    );
    seeds.set(sum, graph.make('add', seeds.get(sum) ?? graph.zero, seed));
  }
  const variables = variablesBehind(shape, [...seeds.keys()]).map((variable) => ({
    variable,
    adjoint: facts.assume(graph.variable(`#adjoint ${variable.name}`, Level.Scenario, true), {
      finite: true,
    }),
  }));

  function step(type: MonthType | 'opening'): AdjointStep {
    const { updates } = type === 'opening' ? shape.opening : shape.months[type];
    const paid = [...seeds].flatMap(([{ terms }, seed]): [Node, Node][] => {
      const term = type === 'opening' ? undefined : terms[type];
      return term ? [[term.core, graph.make('mul', seed, term.weight)]] : [];
    });
    const passedOn = variables.map(
      ({ variable, adjoint }) => [updates.get(variable) ?? variable, adjoint] as const,
    );
    const adjoints = sweep(algebra, type === 'last' ? paid : [...passedOn, ...paid]);
    const changed = variables
      .map(({ variable, adjoint }): [Node, Node] => [adjoint, adjoints.get(variable) ?? graph.zero])
      .filter(([adjoint, value]) => value !== adjoint);
    return {
      updates: new Map(type === 'opening' ? [] : changed),
      inputs: new Map([...adjoints].filter(([{ op }]) => op === 'input')),
    };
  }
  return { opening: step('opening'), quiet: step('quiet'), event: step('event'), last: step('last') };
}
