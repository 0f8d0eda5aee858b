// Writes the routine that takes a strip of scenarios through a policy's months.
import { CASH_FLOWS } from '#policy';
import { inOrder, Level, type Node } from '#product';
import type { Code, Register, Value, Whole } from '../code/code.js';
import { acrossRow, type Arguments, FIGURE, type Routine, routine, ROW } from '../code/routine.js';
import { writeOperation } from './arithmetic.js';
import { type Pass, type Plan, rootsOf, type Stage, type Work, type Write } from './plan.js';
import { arraysIn, type Schedule, stageNumber } from './schedule.js';

const isShared = ({ level }: Node): boolean => level < Level.Scenario;
const isShock = ({ input }: Node): boolean => input?.kind === 'holdingShock' || input?.kind === 'levelShock';
/** The others' rows are worked out for each policy, and hold one strip. */
const isTable = ({ input }: Node): boolean => ['deflator', 'fundStep', 'level'].includes(input?.kind ?? '');

/** The bytes that a month takes on the tape or in the trace. */
export const widthOf = (writes: readonly Write[], kind: Write['to']): number =>
  ROW * Math.max(0, ...writes.filter(({ to }) => to === kind).map(({ index }) => index + 1));

/** The nodes that a month works out for each scenario, given those that it reads. */
function nodesOf(work: Work): Node[] {
  const read = new Set(work.reads?.map(({ value }) => value));
  return inOrder(rootsOf(work), (node) => isShared(node) || read.has(node));
}

/**
 * Its arguments: the schedule, the figures, the tape, the trace and the yearly sums; then the sums of each named flow, the
 * table of each adjoint, each of `inputs` and each of `arrays`.
 */
export class Projection {
  readonly inputs: readonly Node[];
  readonly arrays: readonly Float64Array[];
  /** Those of the inputs that only the last month reads. */
  readonly atMaturity: ReadonlySet<Node>;
  readonly tapeWidth: number;
  readonly routine: Routine;

  constructor(
    readonly plan: Plan,
    readonly schedule: Schedule,
    readonly forward: Pass,
    readonly traceWidth: number,
    name: string,
  ) {
    const passes = [forward, ...(plan.backward ? [plan.backward] : [])];
    const earlier = new Set(passes.flatMap(({ opening, quiet, event }) => [opening, quiet, event].flatMap(nodesOf)));
    const nodes = [...new Set([...earlier, ...passes.flatMap(({ last }) => nodesOf(last))])];
    this.inputs = nodes.filter(({ input }) => input);
    this.atMaturity = new Set(this.inputs.filter((node) => !earlier.has(node)));
    this.arrays = arraysIn(nodes);
    this.tapeWidth = widthOf(Object.values(forward).flatMap(({ writes }) => writes), 'tape');
    this.routine = routine(name, (code, args, { registers }) => {
      const addresses = this.addresses(args);
      const together = name === 'reweight' ? Number(process.env.RT ?? 2) : Number(process.env.PT ?? 1);
      acrossRow(code, together * registers / 14, (lane, offsets) => new Months(code, this, addresses, lane, offsets).write());
    });
  }

  private addresses(args: Arguments): Addresses {
    const { results, backward, adjoints } = this.plan;
    return {
      schedule: args.next(),
      figures: args.figures(),
      tape: args.next(),
      trace: args.next(),
      years: args.figures(),
      flows: results.slice(CASH_FLOWS.length).map(() => args.figures()),
      adjoints: Array.from({ length: backward ? adjoints.length + 1 : 0 }, () => args.next()),
      inputs: new Map(this.inputs.map((node) => [node, isTable(node) ? args.table() : args.next()])),
      arrays: new Map(this.arrays.map((array) => [array, args.next()])),
    };
  }
}

interface Addresses extends Record<'schedule' | 'figures' | 'tape' | 'trace' | 'years', Whole> {
  readonly flows: readonly Whole[];
  readonly adjoints: readonly Whole[];
  readonly inputs: ReadonlyMap<Node, Whole>;
  readonly arrays: ReadonlyMap<Float64Array, Whole>;
}

/** The registers of the nodes that are in hand: one map for each vector. */
type InHand = Map<Node, Register>[];

/** Takes the vectors at `offsets` from `lane` through every month, and back again for Greeks. */
class Months {
  /** Where the month in hand is in the schedule, in the tables, on the tape and in the trace. */
  private readonly at: Record<'record' | 'row' | 'tape' | 'trace', Whole>;
  private readonly variables: Map<Node, Value>[];

  constructor(
    private readonly code: Code,
    private readonly projection: Projection,
    private readonly addresses: Addresses,
    private readonly lane: Whole,
    private readonly offsets: readonly number[],
  ) {
    const { forward, plan, schedule } = projection;
    this.at = {
      record: code.variable(code.plus(addresses.schedule, schedule.headerSize)),
      row: code.variable(lane),
      tape: code.variable(code.plus(addresses.tape, lane)),
      trace: code.variable(code.plus(addresses.trace, lane)),
    };
    const all = new Set([forward, ...(plan.backward ? [plan.backward] : [])].flatMap((pass) => Object.values(pass).flatMap(({ updates }) => [...updates.keys()])));
    this.variables = offsets.map(() => new Map([...all].map((variable) => [variable, code.variable(code.constant(0))])));
  }

  write(): void {
    const { forward, plan } = this.projection;
    this.month(forward, 'opening');
    this.monthsBetween(forward, 1);
    this.month(forward, 'last');
    this.results();
    if (!plan.backward) return;
    this.month(plan.backward, 'last');
    this.monthsBetween(plan.backward, -1);
    this.month(plan.backward, 'opening');
  }

  /** Goes from one end of the term to the other, and stops on that month without working it. */
  private monthsBetween(pass: Pass, direction: 1 | -1): void {
    const { code, at } = this;
    const { schedule, tapeWidth, traceWidth, plan } = this.projection;
    const is = (stage: Stage): Whole => code.same(code.loadWhole(at.record), stageNumber(stage));
    function moveOn(): void {
      code.advance(at.record, direction * schedule.recordSize);
      code.advance(at.row, direction * ROW);
      if (tapeWidth > 0) code.advance(at.tape, direction * tapeWidth);
      if (traceWidth > 0) code.advance(at.trace, direction * traceWidth);
    }
    moveOn();
    code.repeat(() => {
      code.when(is('quiet'), () => {
        const steady = this.steadyIn(pass.quiet);
        code.repeat(() => {
          this.month(pass, 'quiet', steady);
          moveOn();
          return is('quiet');
        });
      });
      if (!plan.hasEvents) return code.whole(0);
      const isEvent = is('event');
      code.when(isEvent, () => {
        this.month(pass, 'event');
        moveOn();
      });
      return isEvent;
    });
  }

  /** Works out what stays the same from one event to the next. */
  private steadyIn(work: Work): InHand {
    const changing = new Set([...work.updates.keys(), ...(work.reads ?? []).map(({ value }) => value)]);
    const isSteady = (node: Node): boolean => node.level !== Level.Month && !changing.has(node);
    const nodes = nodesOf(work);
    for (const node of nodes) if (node.input ? !isShock(node) : !node.args.every(isSteady)) changing.add(node);
    const inHand: InHand = this.offsets.map(() => new Map<Node, Register>());
    const steady = [...nodes, ...nodes.flatMap(({ args }) => args)].filter((node) => isSteady(node) && node.value !== 0);
    this.offsets.forEach((_, vector) => steady.forEach((node) => this.registerOf(node, vector, inHand)));
    return inHand;
  }

  private month(pass: Pass, stage: Stage, steady?: InHand): void {
    const { code, addresses, at } = this;
    const work = pass[stage];
    const inHand: InHand = this.offsets.map((_, vector) => new Map(steady?.[vector]));
    const nodes = nodesOf(work);
    this.offsets.forEach((offset, vector) => {
      const variables = this.variables[vector];
      const valueOf = (node: Node): Value => this.registerOf(node, vector, inHand, stage) as Value;
      for (const { value, to, index } of work.reads ?? []) {
        const read = code.load(to === 'tape' ? at.tape : at.trace, index * ROW + offset);
        const variable = variables.get(value);
        if (variable) code.set(variable, read);
        else inHand[vector].set(value, read);
      }
      nodes.forEach(valueOf);
      for (const { value, to, index } of work.writes) {
        if (to === 'year') {
          const year = code.plus(code.plus(addresses.years, this.lane), code.loadWhole(at.record, 4));
          code.addTo(year, index * FIGURE + offset, valueOf(value));
        } else if (to === 'adjoint') code.store(code.plus(addresses.adjoints[index], at.row), offset, valueOf(value));
        else code.store(at[to], index * ROW + offset, valueOf(value));
      }
      const next = [...work.updates.values()].map((value) => code.variable(valueOf(value)));
      [...work.updates.keys()].forEach((variable, i) => code.set(variables.get(variable) as Value, next[i]));
    });
  }

  private results(): void {
    const { code, addresses, lane } = this;
    const { results } = this.projection.plan;
    const inHand: InHand = this.offsets.map(() => new Map<Node, Register>());
    this.offsets.forEach((offset, vector) => {
      for (const node of inOrder(results, isShared)) this.registerOf(node, vector, inHand);
      results.forEach((result, i) => {
        const value = this.registerOf(result, vector, inHand) as Value;
        if (i < CASH_FLOWS.length) code.store(code.plus(addresses.figures, lane), i * FIGURE + offset, value);
        else if (result.value !== 0) code.addTo(code.plus(addresses.flows[i - CASH_FLOWS.length], lane), offset, value);
      });
    });
  }

  /** The arguments of an operation by scenario must be in hand. Without a `stage`, shared nodes are the header's. */
  private registerOf(node: Node, vector: number, inHand: InHand, stage?: Stage): Register {
    const own = inHand[isShared(node) ? 0 : vector];
    const register = own.get(node) ?? this.variables[vector].get(node) ?? this.compute(node, vector, inHand, stage);
    own.set(node, register);
    return register;
  }

  private compute(node: Node, vector: number, inHand: InHand, stage?: Stage): Register {
    const { code, addresses, at } = this;
    const { header, records } = this.projection.schedule;
    if (isShared(node)) {
      const offset = stage && records[stage].get(node);
      const value =
        node.value === 0 ? code.constant(0) : offset ? code.splat(at.record, offset) : code.splat(addresses.schedule, header.get(node));
      return node.isCondition ? code.lt(code.constant(0), value) : value;
    }
    const address = addresses.inputs.get(node);
    if (address) return isShock(node) ? code.splat(address) : code.load(code.plus(address, at.row), this.offsets[vector]);
    const operand = (argument: Node): Register => this.registerOf(argument, vector, inHand, stage);
    return writeOperation(code, node, operand, (data) => addresses.arrays.get(data) as Whole);
  }
}
