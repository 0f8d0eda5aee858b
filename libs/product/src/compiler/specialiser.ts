// Finds each policy's shape. Compiling asks questions of one policy, such as "is its rule a ratchet?" and "is its
// floor zero?". The answers make a path through a tree, which later policies follow without compiling anything.
import type { Product } from '../language/product.js';
import { apply, evaluate, Graph, inOrder, type Input, type Node } from './graph.js';
import type { PolicyInput } from './inputs.js';
import { compileShape, type Shape } from './shape.js';

export type PolicyReader = (input: PolicyInput) => number;

interface Question {
  readonly condition: Node;
  /** What it needs that no earlier question on its path has worked out. */
  readonly order: readonly Node[];
  /** After no, and after yes. */
  readonly next: Branches;
}

type Branches = (Question | Shape | undefined)[];

/** Further questions are declined, and the kernel then decides them for itself. */
const MOST_QUESTIONS = 400;
/** A product that has made this many nodes starts afresh, which bounds a worker's memory. */
const MOST_NODES = 400_000;

/** A constant keeps its value from the first time that it is worked out. */
const isUnknown = ({ op }: Node): boolean => op !== 'constant';

class Specialiser {
  readonly graph = new Graph();
  private readonly root: Branches = [];
  private values = new Float64Array(1024);

  constructor(private readonly product: Product) {}

  shapeOf(read: PolicyReader): Shape {
    const readNode = (node: Node): number => read(node.input as PolicyInput);
    let found = this.root.at(0);
    while (found && 'condition' in found) {
      evaluate(found.order, this.values, readNode);
      found = found.next[this.values[found.condition.id]];
    }
    return found ?? this.compile(readNode);
  }

  private valueOf(order: readonly Node[], read: (node: Node) => number): number {
    if (this.values.length < this.graph.size) {
      const values = new Float64Array(2 * this.graph.size);
      values.set(this.values);
      this.values = values;
    }
    evaluate(order, this.values, read);
    return this.values[order[order.length - 1].id];
  }

  private compile(read: (node: Node) => number): Shape {
    const known = new Set<Node>();
    const answers = new Map<Node, boolean>();
    let [branches, taken, isOpen] = [this.root, 0, true];
    const insist = (condition: Node): boolean | undefined => {
      if (answers.has(condition) || !isOpen) return answers.get(condition);
      const order = inOrder([condition], (node) => node !== condition && known.has(node));
      for (const node of order) known.add(node);
      const answer = this.valueOf(order, read);
      // The same answers always lead to the same next question, so this follows the tree for as long as it exists.
      const question = (branches[taken] ??= {
        condition,
        order: order.filter(isUnknown),
        next: [],
      }) as Question;
      [branches, taken] = [question.next, answer];
      answers.set(condition, answer === 1);
      return answer === 1;
    };
    const ask = (condition: Node): boolean | undefined =>
      answers.size < MOST_QUESTIONS ? insist(condition) : answers.get(condition);
    const shape = compileShape(this.product, this.graph, ask, insist);
    // The adjoint, which is made later, may use the answers but can ask for no more.
    isOpen = false;
    return (branches[taken] = shape);
  }
}

const specialisers = new WeakMap<Product, Specialiser>();

/** A policy's shape depends on nothing but the policy and its product, and so neither do the bits of its value. */
export function shapeOf(product: Product, read: PolicyReader): Shape {
  let specialiser = specialisers.get(product);
  if (!specialiser || specialiser.graph.size > MOST_NODES)
    specialisers.set(product, (specialiser = new Specialiser(product)));
  return specialiser.shapeOf(read);
}

/** The value of a node that depends on nothing but the policy and the number of the month. */
export function policyValue(node: Node, read: PolicyReader, month = NaN): number {
  const readInput = (input: Input): number => (input.kind === 'month' ? month : read(input as PolicyInput));
  const values = new Map<Node, number>();
  for (const part of inOrder([node])) {
    const { op, args, input } = part;
    const [a, b, c] = args.map((arg) => values.get(arg) ?? NaN);
    const isLeaf = op === 'constant' || op === 'input' || op === 'variable';
    values.set(part, !isLeaf ? apply(op, a, b, c, part.data) : input ? readInput(input) : part.value);
  }
  return values.get(node) ?? NaN;
}
