// The interpreter: one policy through one scenario, on the graph from which its kernel is made.
import { NumericalError } from '#errors';
import {
  evaluate,
  type Happening,
  inOrder,
  Level,
  MONTH_TYPES,
  type MonthInput,
  type MonthType,
  type Node,
  type Place,
  type PolicyInput,
  type PolicyReader,
  type ScenarioInput,
  type Shape,
  type Updates,
} from '#product';
import { type Binding, WHOLE_POLICY } from '../binding.js';
import type { Path } from './path.js';

type Stage = MonthType | 'opening' | 'dates' | 'surrender' | 'closing';
type Orders = Record<Stage | 'policy', readonly Node[]>;

const nodesOf = (happenings: readonly Happening[]): Node[] =>
  happenings.flatMap((each) => [each.path, 'value' in each ? each.value : each.holds]);

const orders = new WeakMap<Shape, Orders>();

function ordersOf(shape: Shape): Orders {
  let known = orders.get(shape);
  if (known) return known;
  const { opening, surrender } = shape;
  const months = MONTH_TYPES.map((type): [Stage, Node[]] => {
    const { updates, happenings, payments, leavers, inForce, account, balances = [] } = shape.months[type];
    const amounts = [...payments.map(({ amount }) => amount), ...leavers.map(({ share }) => share)];
    return [
      type,
      [
        ...updates.values(),
        ...nodesOf(happenings),
        ...amounts,
        inForce,
        account,
        ...balances,
        ...shape.state.values(),
      ],
    ];
  });
  const roots: [Stage, Node[]][] = [
    ...months,
    ['opening', [...opening.updates.values(), ...nodesOf(opening.happenings), ...shape.state.values()]],
    ['dates', [shape.isEvent]],
    [
      'surrender',
      [
        surrender.isAllowed,
        surrender.value,
        surrender.expense,
        surrender.account,
        ...nodesOf(surrender.happenings),
      ],
    ],
    ['closing', [...Object.values(shape.totals), ...shape.flows.values()]],
  ];
  const isFixed = ({ level }: Node): boolean => level <= Level.Policy;
  known = Object.fromEntries([
    ...roots.map(([stage, nodes]) => [stage, inOrder(nodes, isFixed)]),
    ['policy', inOrder(roots.flatMap(([, nodes]) => nodes)).filter(isFixed)],
  ]) as Orders;
  orders.set(shape, known);
  return known;
}

/** Shared by all walks, which are therefore taken one at a time. */
let values = new Float64Array(0);

export class Walk {
  private readonly shape: Shape;
  private readonly orders: Orders;
  private readonly readPolicy: PolicyReader;
  /** The first named value that was not finite. It may be harmless, as a cap is. */
  private suspect?: string;

  /** `scenario` counts from 0, and is only for messages. */
  constructor(
    private readonly binding: Binding,
    private readonly path: Path,
    private readonly scenario?: number,
    cohort = WHOLE_POLICY,
  ) {
    this.readPolicy = binding.readerFor(cohort);
    this.shape = binding.shape;
    this.orders = ordersOf(this.shape);
    const { size } = this.shape.algebra.graph;
    if (values.length < size) values = new Float64Array(2 * size);
    evaluate(this.orders.policy, values, this.read);
    this.work('opening', this.shape.opening.happenings);
    this.update(this.shape.opening.updates);
  }

  valueOf(node: Node): number {
    return values[node.id];
  }

  /** Takes the next month. `look` sees its values before the variables move on. */
  advance(look?: (month: Shape['months'][MonthType]) => void): void {
    const { shape, path } = this;
    path.advance();
    this.work('dates');
    const type =
      path.month === this.binding.policy.termMonths
        ? 'last'
        : this.valueOf(shape.isEvent)
          ? 'event'
          : 'quiet';
    const month = shape.months[type];
    this.work(type, month.happenings);
    look?.(month);
    for (const { amount, step } of month.payments) this.watch(step.name, amount, step.place);
    if (!Number.isFinite(this.valueOf(month.account))) this.fail();
    this.update(month.updates);
  }

  /** Works out a surrender at the start of the first month. No month can follow. */
  surrender(): void {
    this.path.advance();
    this.work('surrender', this.shape.surrender.happenings);
    if (
      this.valueOf(this.shape.surrender.isAllowed) &&
      !Number.isFinite(this.valueOf(this.shape.surrender.value) + this.valueOf(this.shape.surrender.expense))
    )
      this.fail();
  }

  /** Works out the present values, after the last month. */
  close(): void {
    this.work('closing');
    const results = [...Object.values(this.shape.totals), ...this.shape.flows.values()];
    // Standard errors need the squares.
    if (!results.every((node) => Number.isFinite(this.valueOf(node) * this.valueOf(node)))) this.fail();
  }

  private readonly read = ({ input, level }: Node): number => {
    if (level === Level.Policy) return this.readPolicy(input as PolicyInput);
    return level === Level.Month
      ? this.path.ofMonth(input as MonthInput)
      : this.path.ofScenario(input as ScenarioInput);
  };

  private work(stage: Stage, happenings: readonly Happening[] = []): void {
    evaluate(this.orders[stage], values, this.read);
    for (const each of happenings) {
      if (!this.valueOf(each.path)) continue;
      if ('value' in each) this.watch(each.name, each.value, each.place);
      else if (!this.valueOf(each.holds)) this.fail(this.where(each.place, each.cause));
    }
  }

  private update(updates: Updates): void {
    const next = [...updates.values()].map((node) => values[node.id]);
    [...updates.keys()].forEach((variable, i) => (values[variable.id] = next[i]));
  }

  private watch(name: string, node: Node, place: Place): void {
    const value = this.valueOf(node);
    if (!Number.isFinite(value)) this.suspect ??= this.where(place, `${name} is ${value}`);
  }

  private where({ line, column }: Place, cause: string): string {
    const { file, text } = this.shape.product;
    const month = this.path.month === 0 ? 'at the valuation date' : `in month ${this.path.month}`;
    return `${month}, ${cause} (${file}, line ${line}, column ${column}: ${text.split('\n')[line - 1]?.trim()})`;
  }

  private fail(cause = this.suspect): never {
    throw notFinite(this.binding.policy.id, this.scenario, cause);
  }
}

/** `scenario` counts from 0; users count from 1. */
export const notFinite = (
  id: string,
  scenario?: number,
  cause = "check the policy's amounts and the scenario's levels and deflators",
): NumericalError =>
  new NumericalError(
    `policy ${JSON.stringify(id)} has no finite value${scenario === undefined ? '' : ` in scenario ${scenario + 1}`}: ${cause}`,
  );
