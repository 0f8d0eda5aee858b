// Turns a checked formula into nodes.
import { wordsOf } from '../language/check-formula.js';
import type { Product } from '../language/product.js';
import type { Comparison, Formula, Place } from '../language/syntax.js';
import type { BuiltInFunction, BuiltInName } from '../language/vocabulary.js';
import type { Algebra } from './algebra.js';
import { Level, type Node } from './graph.js';
import { lookUp } from './look-up.js';

/** What a formula can see from the step at which it stands. */
export interface Standpoint {
  /** A state, or a value that the month has set. */
  value(name: string): Node | undefined;
  builtIn(name: BuiltInName, path: Node): Node;
  dynamicLapse(guarantee: Node): Node;
  /** A value of the month's end, or of its start before `grow`. */
  atThisStep(value: Node): Node;
  listed(name: string): Node;
  /** Stops the valuation if `holds` fails where `path` is true. */
  require(holds: Node, path: Node, place: Place, cause: string): void;
}

type Call = Extract<Formula, { kind: 'call' }>;
type Operation = Extract<Formula, { kind: 'operation' }>;

/** Whole powers up to this are multiplied out, which is exact where it can be. */
const MOST_MULTIPLIED = 16;
const LARGEST_EXPONENT = 709;
const LONGEST_BOND_YEARS = 120;

/** `path` is the condition under which the formula is worked out at all: a fault counts only there. */
export class Formulas {
  constructor(
    private readonly product: Product,
    private readonly algebra: Algebra,
    private readonly here: Standpoint,
  ) {}

  number(formula: Formula, path: Node): Node {
    return this.algebra.number(this.value(formula, path));
  }

  value(formula: Formula, path: Node): Node {
    switch (formula.kind) {
      case 'number':
        return this.algebra.graph.constant(formula.value);
      case 'name':
        return this.name(formula.name, path);
      case 'call':
        return this.call(formula, path);
      case 'operation':
        return this.operation(formula, path);
      case 'word':
        throw new TypeError(`the word "${formula.word}" has no value`);
    }
  }

  private name(name: string, path: Node): Node {
    const { graph } = this.algebra;
    const value = this.here.value(name);
    if (value) return value;
    if (this.product.columns.has(name)) return graph.ofPolicy({ kind: 'column', name });
    if (this.product.parameters.has(name)) return graph.ofPolicy({ kind: 'parameter', name });
    return this.here.builtIn(name as BuiltInName, path);
  }

  private operation(operation: Operation, path: Node): Node {
    const { algebra } = this;
    const { graph } = algebra;
    const { operator, args, place } = operation;
    const operand = (i: number): Node => this.number(args[i], path);
    switch (operator) {
      case 'not':
        return graph.make('not', this.value(args[0], path));
      case 'and':
      case 'or': {
        const first = this.value(args[0], path);
        const needed = graph.make('and', path, operator === 'and' ? first : graph.make('not', first));
        return needed === graph.no ? first : graph.make(operator, first, this.value(args[1], needed));
      }
      case 'negate':
        return algebra.negate(operand(0));
      case '+':
        return algebra.add(operand(0), operand(1));
      case '-':
        return algebra.sub(operand(0), operand(1));
      case '*':
        return algebra.mul(operand(0), operand(1));
      case '/':
        return this.divide(operand(0), operand(1), path, place);
      case '^':
        return this.power(operand(0), operand(1), path, place);
      case 'in':
        return this.among(args, path);
      default:
        return this.compare(operator, args[0], args[1], path);
    }
  }

  private among([subject, ...choices]: readonly Formula[], path: Node): Node {
    const { graph } = this.algebra;
    const [first] = choices;
    if (first.kind === 'name' && this.product.columns.get(first.name)?.type === 'months')
      return this.here.listed(first.name);
    return choices.reduce(
      (found, choice) => graph.make('or', found, this.compare('==', subject, choice, path)),
      graph.no,
    );
  }

  private compare(operator: Comparison, left: Formula, right: Formula, path: Node): Node {
    const { algebra } = this;
    const { graph } = algebra;
    if (operator === '!=') return graph.make('not', this.compare('==', left, right, path));
    if (left.kind === 'word') return this.compare(operator, right, left, path);
    if (right.kind === 'word') {
      const position = wordsOf(this.product, left)?.indexOf(right.word) ?? -1;
      return algebra.decide(graph.make('eq', this.value(left, path), graph.constant(position)));
    }
    const [a, b] = [this.number(left, path), this.number(right, path)];
    if (operator === '==') return graph.make('eq', a, b);
    const [less, more] = operator.startsWith('<') ? [a, b] : [b, a];
    return operator.endsWith('=') ? algebra.le(less, more) : algebra.lt(less, more);
  }

  private divide(a: Node, b: Node, path: Node, place: Place): Node {
    const { algebra } = this;
    const { graph, facts } = algebra;
    if (!facts.is('positive', b)) {
      this.here.require(
        graph.make('lt', graph.zero, graph.make('abs', b)),
        path,
        place,
        'it divides by zero',
      );
    }
    return algebra.div(a, b);
  }

  private power(base: Node, exponent: Node, path: Node, place: Place): Node {
    const { algebra } = this;
    const { graph } = algebra;
    const { value } = exponent;
    if (exponent.level === Level.Constant && Number.isInteger(value) && Math.abs(value) <= MOST_MULTIPLIED) {
      let power = graph.one;
      for (let i = 0; i < Math.abs(value); i++) power = algebra.mul(power, base);
      return value < 0 ? this.divide(graph.one, power, path, place) : power;
    }
    const power = graph.make('pow', base, exponent);
    const isFinite = graph.make('lt', graph.make('abs', power), graph.constant(Infinity));
    this.here.require(isFinite, path, place, 'this power is too large, or is not defined');
    return power;
  }

  private call(call: Call, path: Node): Node {
    const { algebra, here, product } = this;
    const { graph } = algebra;
    const { name, args, place } = call;
    const table = product.tables.get(name);
    if (table) {
      const keys = args.map((key) =>
        key.kind === 'word'
          ? { value: graph.zero, words: [key.word] }
          : { value: this.number(key, path), words: wordsOf(product, key) },
      );
      return lookUp(algebra, table, keys);
    }
    const operand = (i: number): Node => this.number(args[i], path);
    const guarded = (holds: (x: Node) => Node, cause: string): Node => {
      const x = operand(0);
      here.require(holds(x), path, place, cause);
      return x;
    };
    const known = name as BuiltInFunction;
    switch (known) {
      case 'if':
        return this.choose(args, path);
      case 'min':
      case 'max':
        return args.map((_, i) => operand(i)).reduce((a, b) => algebra[known](a, b));
      case 'abs':
      case 'floor':
        return graph.make(known, operand(0));
      case 'mod':
        return this.modulo(operand(0), operand(1), path, place);
      case 'exp':
        return graph.make(
          known,
          guarded((x) => algebra.le(x, graph.constant(LARGEST_EXPONENT)), 'this exponential is too large'),
        );
      case 'log':
        return graph.make(
          known,
          guarded((x) => algebra.lt(graph.zero, x), 'it takes the logarithm of zero or less'),
        );
      case 'sqrt':
        return graph.make(
          known,
          guarded((x) => algebra.le(graph.zero, x), 'it takes the root of a negative number'),
        );
      case 'dynamic_lapse':
        return here.dynamicLapse(operand(0));
      case 'level':
        return this.level(args[0].kind === 'word' ? args[0].word : '');
      case 'zero_rate':
        return this.zeroRate(operand(0), path, place);
      case 'life_annuity': {
        const lowest = graph.constant(-0.9);
        const rate = guarded((x) => algebra.le(lowest, x), "this annuity's rate of interest is below −90%");
        return here.atThisStep(
          graph.ofMonth({ kind: 'lifeAnnuity', argument: graph.make('max', lowest, rate) }),
        );
      }
    }
  }

  private choose([test, ifSo, ifNot]: readonly Formula[], path: Node): Node {
    const { graph } = this.algebra;
    const condition = this.value(test, path);
    if (condition.level === Level.Constant) return this.value(condition === graph.yes ? ifSo : ifNot, path);
    return this.algebra.select(
      condition,
      this.value(ifSo, graph.make('and', path, condition)),
      this.value(ifNot, graph.make('and', path, graph.make('not', condition))),
    );
  }

  /** a − b·floor(a / b), which has the sign of b. */
  private modulo(a: Node, b: Node, path: Node, place: Place): Node {
    const { algebra } = this;
    return algebra.sub(a, algebra.mul(b, algebra.graph.make('floor', this.divide(a, b, path, place))));
  }

  private level(name: string): Node {
    const { algebra } = this;
    const { graph } = algebra;
    const scale = graph.make(
      'mul',
      graph.ofPolicy({ kind: 'levelSoFar', name }),
      graph.ofMonth({ kind: 'shift' }),
    );
    const level = graph.make(
      'mul',
      graph.ofScenario({ kind: 'levelShock', name }),
      graph.ofScenario({ kind: 'level', name }),
    );
    return this.here.atThisStep(algebra.mul(scale, level));
  }

  /** The yearly effective rate: price^(−1 / term) − 1, with the term rounded to whole months. */
  private zeroRate(years: Node, path: Node, place: Place): Node {
    const { algebra } = this;
    const { graph } = algebra;
    const rounded = graph.make(
      'floor',
      graph.make('add', graph.make('mul', years, graph.constant(12)), graph.constant(0.5)),
    );
    const months = graph.make(
      'min',
      graph.constant(12 * LONGEST_BOND_YEARS),
      graph.make('max', graph.one, rounded),
    );
    this.here.require(
      graph.make('eq', months, rounded),
      path,
      place,
      `a zero rate's term is from a month to ${LONGEST_BOND_YEARS} years`,
    );
    const price = this.here.atThisStep(graph.ofScenario({ kind: 'bond', argument: months }));
    return algebra.sub(graph.make('pow', price, graph.make('div', graph.constant(-12), months)), graph.one);
  }
}
