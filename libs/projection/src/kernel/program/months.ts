// Writes a projection's loop over the months: forwards, and back again for Greeks.
import { CASH_FLOWS } from '#policy';
import { inOrder, Level, type Node } from '#product';
import type { Code, Register, Value, Whole } from '../code/code.js';
import { FIGURE, ROW, type Target } from '../code/routine.js';
import { writeOperation } from './arithmetic.js';
import { type Pass, type Plan, rootsOf, type Stage, type Work } from './plan.js';
import { type Schedule, stageNumber } from './schedule.js';
import { type EachVector, inMemory, inRegisters, type Vector } from './vectors.js';

export interface Layout {
  readonly plan: Plan;
  readonly schedule: Schedule;
  readonly forward: Pass;
  /** The bytes that a month takes on the tape and in the trace, and that an event keeps for cohorts. */
  readonly widths: Readonly<Record<'tape' | 'trace' | 'kept', number>>;
  /** The variables, and the values that are kept from one event to the next. */
  readonly cells: readonly Node[];
}

export interface Addresses extends Record<
  'schedule' | 'figures' | 'cells' | 'tape' | 'trace' | 'kept' | 'years',
  Whole
> {
  /** The month in whose place the opening stands: 0, unless a cohort resumes. */
  readonly firstMonth: Whole;
  readonly flows: readonly Whole[];
  readonly adjoints: readonly Whole[];
  readonly inputs: ReadonlyMap<Node, Whole>;
  readonly arrays: ReadonlyMap<Float64Array, Whole>;
}

const isShared = ({ level }: Node): boolean => level < Level.Scenario;
const isShock = ({ input }: Node): boolean => input?.kind === 'holdingShock' || input?.kind === 'levelShock';

/** The nodes that a month works out for each scenario, given those that it reads and any that are `known`. */
export function nodesOf(work: Work, known: readonly Node[] = []): Node[] {
  const given = new Set([...known, ...(work.reads ?? []).map(({ value }) => value)]);
  return inOrder(rootsOf(work), (node) => isShared(node) || given.has(node));
}

/** The results of operations that a run of such months would otherwise repeat. */
export function steadyIn(work: Work): Node[] {
  const changing = new Set([...work.updates.keys(), ...(work.reads ?? []).map(({ value }) => value)]);
  const isSteady = (node: Node): boolean => node.level !== Level.Month && !changing.has(node);
  const nodes = nodesOf(work);
  for (const node of nodes)
    if (node.input ? !isShock(node) : node.isCondition || !node.args.every(isSteady)) changing.add(node);
  const used = [...rootsOf(work), ...nodes.filter((node) => changing.has(node)).flatMap(({ args }) => args)];
  return [...new Set(used)].filter((node) => isSteady(node) && !isShared(node) && node.args.length > 0);
}

class Months {
  /** Where the month in hand is in the schedule, in the tables, on the tape and in the trace. */
  private readonly at: Record<'record' | 'row' | 'tape' | 'trace' | 'kept', Whole>;

  constructor(
    private readonly code: Code,
    private readonly layout: Layout,
    private readonly addresses: Addresses,
    private readonly each: EachVector,
  ) {
    const { headerSize, recordSize } = layout.schedule;
    this.at = {
      record: code.variable(
        code.plus(code.plus(addresses.schedule, headerSize), code.times(addresses.firstMonth, recordSize)),
      ),
      row: code.variable(code.times(addresses.firstMonth, ROW)),
      kept: code.variable(addresses.kept),
      tape: code.variable(addresses.tape),
      trace: code.variable(addresses.trace),
    };
  }

  write(): void {
    const { forward, plan } = this.layout;
    this.month(forward.opening, 'opening');
    this.monthsBetween(forward, 1);
    this.month(forward.last, 'last');
    this.results();
    if (!plan.backward) return;
    this.month(plan.backward.last, 'last');
    this.monthsBetween(plan.backward, -1);
    this.month(plan.backward.opening, 'opening');
  }

  /** Goes from one end of the term to the other, and stops on that month without working it. */
  private monthsBetween({ quiet, event }: Pass, direction: 1 | -1): void {
    const { code, at } = this;
    const { schedule, widths, plan } = this.layout;
    const is = (stage: Stage): Whole => code.same(code.loadWhole(at.record), stageNumber(stage));
    function moveOn(): void {
      code.advance(at.record, direction * schedule.recordSize);
      code.advance(at.row, direction * ROW);
      for (const slots of ['tape', 'trace'] as const)
        if (widths[slots] > 0) code.advance(at[slots], direction * widths[slots]);
    }
    const steady = steadyIn(quiet);
    moveOn();
    code.repeat(() => {
      code.when(is('quiet'), () => {
        this.month({ updates: new Map(steady.map((node) => [node, node])), writes: [] });
        const fixed = this.shared(
          rootsOf(quiet),
          nodesOf(quiet, steady),
          ({ level }) => level <= Level.Policy,
        );
        code.repeat(() => {
          this.month(quiet, 'quiet', steady, fixed);
          moveOn();
          return is('quiet');
        });
      });
      if (!plan.hasEvents) return code.whole(0);
      const isEvent = is('event');
      code.when(isEvent, () => {
        this.month(event, 'event');
        if (widths.kept > 0) code.advance(at.kept, widths.kept);
        moveOn();
      });
      return isEvent;
    });
  }

  /** Loads the `wanted` shared nodes that these roots and nodes read. Without a `stage` they are the header's. */
  private shared(
    roots: readonly Node[],
    nodes: readonly Node[],
    wanted: (node: Node) => boolean,
    stage?: Stage,
  ): Map<Node, Register> {
    const { code } = this;
    const { header, records } = this.layout.schedule;
    const read = new Set(
      [...roots, ...nodes.flatMap(({ args }) => args)].filter((node) => isShared(node) && wanted(node)),
    );
    return new Map(
      [...read].map((node) => {
        const offset = stage && records[stage].get(node);
        const [address, from] = offset
          ? [this.at.record, offset]
          : [this.addresses.schedule, header.get(node)];
        const value = node.value === 0 ? code.constant(0) : code.splat(address, from);
        return [node, node.isCondition ? code.lt(code.constant(0), value) : value];
      }),
    );
  }

  /** Gives the register of any node whose arguments are in hand. */
  private inHand(vector: Vector, shared: ReadonlyMap<Node, Register>, steady: readonly Node[] = []) {
    const { code, addresses, at } = this;
    const own = new Map<Node, Register>();
    function compute(node: Node): Register {
      if (node.op === 'variable' || steady.includes(node)) return vector.get(node);
      const address = addresses.inputs.get(node);
      if (!address) return writeOperation(code, node, valueOf, (data) => addresses.arrays.get(data) as Whole);
      return isShock(node)
        ? code.splat(address)
        : code.load(vector.inRow(code.plus(address, at.row)), vector.offset);
    }
    function valueOf(node: Node): Value {
      const register = shared.get(node) ?? own.get(node) ?? compute(node);
      own.set(node, register);
      return register as Value;
    }
    return { own, valueOf };
  }

  private month(
    work: Work,
    stage?: Stage,
    steady: readonly Node[] = [],
    fixed = new Map<Node, Register>(),
  ): void {
    const { code, addresses, at } = this;
    const { reads = [], updates, writes } = work;
    if (reads.length + updates.size + writes.length === 0) return;
    const nodes = nodesOf(work, steady);
    const shared = new Map([
      ...fixed,
      ...this.shared(rootsOf(work), nodes, (node) => !fixed.has(node), stage),
    ]);
    const year = writes.some(({ to }) => to === 'year')
      ? code.plus(addresses.years, code.loadWhole(at.record, 4))
      : addresses.years;
    const isRead = new Set(nodes);

    this.each(stage === 'quiet', (vector) => {
      const { own, valueOf } = this.inHand(vector, shared, steady);
      for (const { value, to, index } of reads) {
        const read = code.load(vector.inRow(at[to as keyof Layout['widths']]), index * ROW + vector.offset);
        own.set(value, read);
        if (value.op === 'variable') vector.set(value, read);
      }
      // Each result is put away as soon as it is known, which frees its register.
      const uses = new Map<Node, ((value: Value) => void)[]>();
      const use = (node: Node, put: (value: Value) => void): unknown =>
        uses.set(node, [...(uses.get(node) ?? []), put]);
      for (const { value: node, to, index } of writes) {
        use(node, (value) => {
          if (to === 'year') code.addTo(vector.inRow(year), index * FIGURE + vector.offset, value);
          else if (to === 'adjoint')
            code.store(vector.inRow(code.plus(addresses.adjoints[index], at.row)), vector.offset, value);
          else code.store(vector.inRow(at[to]), index * ROW + vector.offset, value);
        });
      }
      for (const [cell, node] of updates) {
        use(node, (value) => {
          // All variables change at once, so later work must still find the old value.
          if (isRead.has(cell)) valueOf(cell);
          vector.set(cell, value);
        });
      }
      for (const node of new Set([...nodes, ...uses.keys()])) {
        if (node.op === 'variable' && !uses.has(node)) continue;
        const value = valueOf(node);
        for (const put of uses.get(node) ?? []) put(value);
      }
    });
  }

  private results(): void {
    const { code, addresses } = this;
    const { results } = this.layout.plan;
    const nodes = inOrder(results, isShared);
    const shared = this.shared(results, nodes, () => true);
    this.each(false, (vector) => {
      const { valueOf } = this.inHand(vector, shared);
      nodes.forEach(valueOf);
      results.forEach((result, i) => {
        if (i < CASH_FLOWS.length)
          code.store(vector.inRow(addresses.figures), i * FIGURE + vector.offset, valueOf(result));
        else if (result.value !== 0)
          code.addTo(vector.inRow(addresses.flows[i - CASH_FLOWS.length]), vector.offset, valueOf(result));
      });
    });
  }
}

export function writeMonths(code: Code, target: Target, layout: Layout, addresses: Addresses): void {
  const months = (each: EachVector): void => new Months(code, layout, addresses, each).write();
  if (target.carriesVariables) inRegisters(code, layout.cells, target.registers / 16, months);
  else inMemory(code, layout.cells, addresses.cells, months);
}
