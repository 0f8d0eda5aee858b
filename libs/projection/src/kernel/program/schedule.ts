// A policy's schedule holds all that its scenarios share, worked out once for a block of them: a header with what
// never changes, and then a record for each month from 0, which starts with its stage and its year's offset.
import { inOrder, Level, type Node } from '#product';
import type { Code, Mask, Register, Value, Whole } from '../code/code.js';
import { FIGURE, type Routine, scalarRoutine } from '../code/routine.js';
import { constantOf, writeOperation } from './arithmetic.js';
import { byStage, type Plan, rootsOf, type Stage, STAGES, YEAR_FIGURES } from './plan.js';

export const stageNumber = (stage: Stage): number => STAGES.indexOf(stage);

const isShared = ({ level }: Node): boolean => level < Level.Scenario;
const isFixed = ({ level }: Node): boolean => level <= Level.Policy;

/** The shared nodes that the scenarios' own work reads. */
const frontierOf = (roots: readonly Node[]): Node[] =>
  [...roots, ...inOrder(roots, isShared).flatMap(({ args }) => args)].filter(isShared);

const offsetsOf = (nodes: readonly Node[], first: number): Map<Node, number> =>
  new Map([...new Set(nodes)].map((node, i) => [node, first + 8 * i]));

export const arraysIn = (nodes: readonly Node[]): Float64Array[] => [
  ...new Set(nodes.flatMap(({ data }) => (data ? [data] : []))),
];

export class Schedule {
  /** The offset of each node in the header, which also takes what the results read of the last month's variables. */
  readonly header: ReadonlyMap<Node, number>;
  readonly records: Readonly<Record<Stage, ReadonlyMap<Node, number>>>;
  readonly headerSize: number;
  readonly recordSize: number;
  /** What its routine takes after the schedule's address, the term, and the address of the `numbers`. */
  readonly numbers: readonly Node[];
  readonly series: readonly Node[];
  readonly arrays: readonly Float64Array[];
  /** Those of the series that only the last month reads. */
  readonly atMaturity: ReadonlySet<Node>;
  readonly routine: Routine;
  private readonly isEvent: Node;
  private readonly fixed: readonly Node[];

  constructor(private readonly plan: Plan) {
    const { forward, backward, results, shared, shape } = plan;
    const read = byStage((stage) =>
      frontierOf([forward, ...(backward ? [backward] : [])].flatMap((pass) => rootsOf(pass[stage]))),
    );
    this.header = offsetsOf([...Object.values(read).flat().filter(isFixed), ...frontierOf(results)], 0);
    this.records = byStage((stage) =>
      offsetsOf(
        read[stage].filter((node) => !isFixed(node)),
        8,
      ),
    );
    this.headerSize = 8 * this.header.size;
    this.recordSize = 8 + 8 * Math.max(...Object.values(this.records).map(({ size }) => size));
    this.isEvent = plan.hasEvents ? shape.isEvent : shape.algebra.graph.no;

    const rootsIn = (stage: Stage): Node[] => [...this.records[stage].keys(), ...shared[stage].values()];
    const nodes = inOrder([...this.header.keys(), this.isEvent, ...STAGES.flatMap(rootsIn)]);
    const earlier = new Set(
      inOrder([this.isEvent, ...STAGES.filter((stage) => stage !== 'last').flatMap(rootsIn)]),
    );
    this.fixed = nodes.filter(isFixed);
    this.numbers = this.fixed.filter(({ input }) => input);
    this.series = nodes.filter(
      ({ input, level }) => input && level === Level.Month && input.kind !== 'month',
    );
    this.atMaturity = new Set(this.series.filter((node) => !earlier.has(node)));
    this.arrays = arraysIn(nodes);
    this.routine = scalarRoutine('schedule', (code, args) => {
      const [schedule, term, numbers] = [args.next(), args.next(), args.next()];
      const addresses = new Map([...this.series, ...this.arrays].map((each) => [each, args.next()]));
      this.write(code, { schedule, term, numbers }, (each) => addresses.get(each) as Whole);
    });
  }

  sizeFor(termMonths: number): number {
    return this.headerSize + (termMonths + 1) * this.recordSize;
  }

  private write(
    code: Code,
    { schedule, term, numbers }: Record<'schedule' | 'term' | 'numbers', Whole>,
    addressOf: (each: Node | Float64Array) => Whole,
  ): void {
    const { shared, request } = this.plan;
    const month = code.variable(code.whole(0));
    const record = code.variable(code.plus(schedule, this.headerSize));
    const lasting = new Map<Node, Register>(
      [...shared.opening.keys()].map((variable) => [variable, code.variable(code.constant(0))]),
    );

    const leaf = (node: Node): Register => {
      if (node.op === 'constant') return constantOf(code, node);
      if (node.level === Level.Policy) return code.splat(numbers, 8 * this.numbers.indexOf(node));
      return node.input?.kind === 'month'
        ? code.toValue(month)
        : code.splat(code.plus(addressOf(node), code.times(month, 8)));
    };
    function work(roots: readonly Node[], known = new Map<Node, Register>()): (node: Node) => Register {
      const registerOf = (node: Node): Register => (known.get(node) ?? lasting.get(node)) as Register;
      for (const node of inOrder(roots, (each) => lasting.has(each))) {
        known.set(
          node,
          node.args.length === 0 ? leaf(node) : writeOperation(code, node, registerOf, addressOf),
        );
      }
      return registerOf;
    }
    function store(
      address: Whole,
      offsets: ReadonlyMap<Node, number>,
      registerOf: (node: Node) => Register,
    ): void {
      for (const [node, offset] of offsets) {
        const register = registerOf(node);
        code.storeOne(
          address,
          offset,
          node.isCondition ? code.masked('keep', register as Mask, code.constant(1)) : (register as Value),
        );
      }
    }
    const writeMonth = (stage: Stage): void => {
      const registerOf = work([...this.records[stage].keys(), ...shared[stage].values()]);
      code.storeWhole(record, 0, stageNumber(stage));
      store(record, this.records[stage], registerOf);
      const next = [...shared[stage].values()].map((value) => code.variable(registerOf(value)));
      [...shared[stage].keys()].forEach((variable, i) => code.set(registerOf(variable), next[i]));
    };

    work(this.fixed, lasting);
    const { ledger } = request;
    const [period, figures] = ledger ? [ledger.months, 2 * ledger.lines.length] : [12, YEAR_FIGURES.length];
    const [year, monthsLeft] = [code.variable(code.whole(0)), code.variable(code.whole(period))];
    function nextMonth(): void {
      code.advance(month, 1);
      if (!request.yearly) return;
      code.storeWhole(record, 4, year);
      code.advance(monthsLeft, -1);
      code.when(code.same(monthsLeft, 0), () => {
        code.advance(year, figures * FIGURE);
        code.set(monthsLeft, code.whole(period));
      });
    }
    const moveOn = (): Whole => {
      code.advance(record, this.recordSize);
      nextMonth();
      return code.below(month, term);
    };
    writeMonth('opening');
    code.when(moveOn(), () =>
      code.repeat(() => {
        if (!this.plan.hasEvents) writeMonth('quiet');
        else
          code.when(
            code.isTrue(work([this.isEvent])(this.isEvent) as Mask),
            () => writeMonth('event'),
            () => writeMonth('quiet'),
          );
        return moveOn();
      }),
    );
    writeMonth('last');
    store(schedule, this.header, work([...this.header.keys()]));
  }
}
