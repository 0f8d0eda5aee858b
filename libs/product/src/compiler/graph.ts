// The graph of arithmetic from which the interpreter, the kernels and the adjoint are all made.
import { positionIn } from '../language/tables.js';
import { expOf, logOf, NUMBERS, powOf } from './elementary.js';
import type { MonthInputOf, PolicyInput, ScenarioInputOf } from './inputs.js';

export type MonthInput = MonthInputOf<Node>;
export type ScenarioInput = ScenarioInputOf<Node>;
export type Input = PolicyInput | MonthInput | ScenarioInput;

/** How often a value changes. Work is done at the lowest level that it can be. */
export enum Level {
  Constant,
  Policy,
  Month,
  Scenario,
}

export type Operation =
  | ('add' | 'sub' | 'mul' | 'div' | 'min' | 'max' | 'pow')
  | ('abs' | 'floor' | 'sqrt' | 'exp' | 'log')
  | ('lt' | 'le' | 'eq' | 'and' | 'or' | 'not' | 'select')
  /** The position of a number among the keys in `data`, and the value in `data` at a position. */
  | ('search' | 'fetch');

export interface Node {
  /** Its place in the graph's list. It depends on what was compiled before, so nothing may be ordered by it. */
  readonly id: number;
  /** A variable holds a value from one month to the next. */
  readonly op: Operation | 'constant' | 'input' | 'variable';
  readonly args: readonly Node[];
  readonly level: Level;
  /** A condition is 1 or 0. */
  readonly isCondition: boolean;
  /** Whether it moves with the market by arithmetic, and not only through conditions. Only these have derivatives. */
  readonly moves: boolean;
  readonly value: number;
  readonly input?: Input;
  readonly name?: string;
  readonly data?: Float64Array;
}

const CONDITIONS = new Set<Operation>(['lt', 'le', 'eq', 'and', 'or', 'not']);
const STEPS = new Set<Operation>([...CONDITIONS, 'floor', 'search', 'fetch']);

export function apply(op: Operation, a: number, b: number, c: number, data?: Float64Array): number {
  switch (op) {
    case 'mul':
      return a * b;
    case 'add':
      return a + b;
    case 'sub':
      return a - b;
    case 'div':
      return a / b;
    case 'min':
      return NUMBERS.min(a, b);
    case 'max':
      return NUMBERS.max(a, b);
    case 'lt':
      return Number(a < b);
    case 'le':
      return Number(a <= b);
    case 'eq':
      return Number(a === b);
    case 'and':
      return a & b;
    case 'or':
      return a | b;
    case 'not':
      return 1 - a;
    case 'select':
      return a ? b : c;
    case 'abs':
      return Math.abs(a);
    case 'floor':
      return Math.floor(a);
    case 'sqrt':
      return Math.sqrt(a);
    case 'exp':
      return expOf(NUMBERS, a);
    case 'log':
      return logOf(NUMBERS, a);
    case 'pow':
      return powOf(NUMBERS, a, b);
    case 'search':
      return positionIn(data ?? [], a);
    case 'fetch':
      return data?.[a] ?? NaN;
  }
}

/** Makes each distinct node once, so that equal formulas are the same object and are worked out once. */
export class Graph {
  private readonly nodes = new Map<string, Node>();
  private readonly tables = new Map<Float64Array, number>();
  readonly zero = this.constant(0);
  readonly one = this.constant(1);
  readonly yes = this.constant(1, true);
  readonly no = this.constant(0, true);

  get size(): number {
    return this.nodes.size;
  }

  constant(value: number, isCondition = false): Node {
    return this.node(`${value} ${isCondition}`, { op: 'constant', value: value + 0, isCondition });
  }

  ofPolicy(input: PolicyInput): Node {
    return this.input(input, Level.Policy);
  }

  ofMonth(input: MonthInput): Node {
    return this.input(input, Level.Month);
  }

  ofScenario(input: ScenarioInput): Node {
    return this.input(input, Level.Scenario);
  }

  variable(name: string, level: Level, moves: boolean): Node {
    return this.node(`variable ${name} ${level} ${moves}`, { op: 'variable', name, level, moves });
  }

  /** The operation just as it is given, unless its result is known without it. */
  make(op: Operation, ...args: Node[]): Node {
    return this.known(op, args) ?? this.operation(op, args);
  }

  lookUp(op: 'search' | 'fetch', data: Float64Array, argument: Node): Node {
    if (!this.tables.has(data)) this.tables.set(data, this.tables.size);
    return this.operation(op, [argument], data);
  }

  private known(op: Operation, [a, b, c]: readonly Node[]): Node | undefined {
    const { zero, one, yes, no } = this;
    switch (op) {
      case 'add':
        return a === zero ? b : b === zero ? a : undefined;
      case 'sub':
        return b === zero ? a : a === b ? zero : undefined;
      case 'mul':
        return a === zero || b === zero ? zero : a === one ? b : b === one ? a : undefined;
      case 'div':
        return a === zero || b === one ? a : undefined;
      case 'min':
      case 'max':
        return a === b ? a : undefined;
      case 'and':
        return a === no || b === no ? no : a === yes || a === b ? b : b === yes ? a : undefined;
      case 'or':
        return a === yes || b === yes ? yes : a === no || a === b ? b : b === no ? a : undefined;
      case 'not':
        return a.op === 'not' ? a.args[0] : undefined;
      case 'select':
        return a === yes || b === c ? b : a === no ? c : undefined;
      default:
        return undefined;
    }
  }

  private operation(op: Operation, args: readonly Node[], data?: Float64Array): Node {
    const isCondition = CONDITIONS.has(op);
    const level: Level = Math.max(...args.map((arg) => arg.level));
    if (level === Level.Constant) {
      const [a, b, c] = args.map(({ value }) => value);
      return this.constant(apply(op, a, b, c, data), isCondition);
    }
    const key = `${op} ${args.map(({ id }) => id).join()} ${data ? this.tables.get(data) : ''}`;
    const moves = !STEPS.has(op) && args.some((arg) => arg.moves);
    return this.node(key, { op, args, level, isCondition, moves, data });
  }

  private input(input: Input, level: Level): Node {
    const detail =
      'name' in input
        ? input.name
        : 'holding' in input
          ? input.holding
          : 'argument' in input
            ? input.argument.id
            : '';
    return this.node(`input ${input.kind} ${detail}`, {
      op: 'input',
      input,
      level,
      moves: level === Level.Scenario,
    });
  }

  private node(key: string, parts: Partial<Node> & Pick<Node, 'op'>): Node {
    let node = this.nodes.get(key);
    if (!node) {
      const {
        op,
        args = [],
        level = Level.Constant,
        isCondition = false,
        moves = false,
        value = NaN,
      } = parts;
      const { input, name, data } = parts;
      node = { id: this.nodes.size, op, args, level, isCondition, moves, value, input, name, data };
      this.nodes.set(key, node);
    }
    return node;
  }
}

/** The nodes that the roots need, each after its arguments. It neither lists nor enters those that `stop` names. */
export function inOrder(roots: Iterable<Node>, stop: (node: Node) => boolean = () => false): Node[] {
  const order: Node[] = [];
  const met = new Set<Node>();
  const pending: { node: Node; next: number }[] = [];
  function meet(node: Node): void {
    if (met.has(node) || stop(node)) return;
    met.add(node);
    pending.push({ node, next: 0 });
  }
  for (const root of roots) {
    meet(root);
    for (let top; (top = pending.at(-1));) {
      if (top.next < top.node.args.length) meet(top.node.args[top.next++]);
      else order.push(pending.splice(-1)[0].node);
    }
  }
  return order;
}

/** Works the nodes out in order, into `values` by their ids. Variables must be there already. */
export function evaluate(order: readonly Node[], values: Float64Array, read: (node: Node) => number): void {
  for (const node of order) {
    const { op, args } = node;
    if (op === 'variable') continue;
    if (op === 'constant') values[node.id] = node.value;
    else if (op === 'input') values[node.id] = read(node);
    else {
      const b = args.length > 1 ? values[args[1].id] : 0;
      values[node.id] = apply(op, values[args[0].id], b, args.length > 2 ? values[args[2].id] : 0, node.data);
    }
  }
}
