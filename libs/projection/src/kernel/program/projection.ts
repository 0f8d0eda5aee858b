// The routine that takes a strip of scenarios through a policy's months.
import { CASH_FLOWS } from '#policy';
import type { Node } from '#product';
import { type Arguments, type Routine, routine, ROW } from '../code/routine.js';
import { type Addresses, type Layout, nodesOf, steadyIn, writeMonths } from './months.js';
import type { Pass, Plan, Write } from './plan.js';
import { arraysIn, type Schedule } from './schedule.js';

/** Other inputs' rows are worked out for each policy, and hold one strip. */
const isTable = ({ input }: Node): boolean => ['deflator', 'fundStep', 'level'].includes(input?.kind ?? '');

/** The bytes that a month takes in one kind of slots. */
const widthOf = (writes: readonly Write[], kind: Write['to']): number =>
  ROW * Math.max(0, ...writes.filter(({ to }) => to === kind).map(({ index }) => index + 1));

/** `addresses` lists its arguments. */
export class Projection implements Layout {
  readonly inputs: readonly Node[];
  readonly arrays: readonly Float64Array[];
  /** Those of the inputs that only the last month reads. */
  readonly atMaturity: ReadonlySet<Node>;
  readonly widths: Layout['widths'];
  readonly cells: readonly Node[];
  readonly routine: Routine;

  constructor(
    readonly plan: Plan,
    readonly schedule: Schedule,
    readonly forward: Pass,
    name: string,
  ) {
    const passes = [forward, ...(plan.backward ? [plan.backward] : [])];
    const earlier = new Set(
      passes.flatMap(({ opening, quiet, event }) => [opening, quiet, event].flatMap((work) => nodesOf(work))),
    );
    const nodes = [...new Set([...earlier, ...passes.flatMap(({ last }) => nodesOf(last))])];
    this.inputs = nodes.filter(({ input }) => input);
    this.atMaturity = new Set(this.inputs.filter((node) => !earlier.has(node)));
    this.arrays = arraysIn(nodes);
    const slots = Object.values(forward).flatMap(({ reads = [], writes }) => [...reads, ...writes]);
    this.widths = {
      tape: widthOf(slots, 'tape'),
      trace: widthOf(slots, 'trace'),
      kept: widthOf(slots, 'kept'),
    };
    const variables = passes.flatMap((pass) =>
      Object.values(pass).flatMap(({ updates }) => [...updates.keys()]),
    );
    this.cells = [...new Set([...variables, ...passes.flatMap(({ quiet }) => steadyIn(quiet))])];
    this.routine = routine(name, (code, args, target) =>
      writeMonths(code, target, this, this.addresses(args)),
    );
  }

  private addresses(args: Arguments): Addresses {
    const { results, backward, adjoints } = this.plan;
    return {
      schedule: args.next(),
      figures: args.figures(),
      cells: args.next(),
      tape: args.next(),
      trace: args.next(),
      kept: args.next(),
      firstMonth: args.next(),
      years: args.figures(),
      flows: results.slice(CASH_FLOWS.length).map(() => args.figures()),
      adjoints: Array.from({ length: backward ? adjoints.length + 1 : 0 }, () => args.next()),
      inputs: new Map(this.inputs.map((node) => [node, isTable(node) ? args.table() : args.next()])),
      arrays: new Map(this.arrays.map((array) => [array, args.next()])),
    };
  }
}
