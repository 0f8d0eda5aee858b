// One policy on one set of assumptions and parameters, in the kernel's memory.
import type { Assumptions, DynamicLapse } from '#policy';
import { type Input, type MonthInput, type Node, type PolicyInput, policyValue } from '#product';
import { annuitiesOf, type Annuity, atFixedRate, ONE_PAYMENT } from '../../annuities.js';
import { Binding, type Cohort } from '../../binding.js';
import type { Contract } from '../../tile.js';
import type { Program } from '../program/program.js';
import type { CurveSeries, Purchases } from './curves.js';
import type { Workspace } from './workspace.js';

/** The assumption from which an input comes. */
const SOURCES: Partial<Record<Input['kind'], (binding: Binding) => unknown>> = {
  mortality: ({ assumptions }) => assumptions.mortality,
  catastrophe: ({ assumptions }) => assumptions.mortality,
  secondMortality: ({ assumptions }) => assumptions.mortality,
  lifeAnnuity: ({ annuitants }) => annuitants,
  marketAnnuity: ({ annuitants }) => annuitants,
  lapse: ({ assumptions }) => assumptions.lapse,
  expense: ({ assumptions }) => assumptions.expenses,
  priceIndex: ({ assumptions }) => assumptions.expenses,
  overheads: ({ assumptions }) => assumptions.overheads,
};

/** The parts of a contract from which a policy's shape and numbers come. */
const NUMBERS = ['product', 'parameters', 'columnShock', 'boundary', 'valuationDate'] as const;

const sameDynamic = (a?: DynamicLapse, b?: DynamicLapse): boolean =>
  a?.slope === b?.slope && a?.trigger === b?.trigger && a?.min === b?.min && a?.max === b?.max;

export class LoadedBasis {
  private readonly numbers: { program: Program; cohort: Cohort; address: number }[] = [];
  /** By input: for every month, and for the last alone. */
  private readonly series = [new Map<Node, number>(), new Map<Node, number>()];
  private readonly purchases = [new Map<Node, Purchases>(), new Map<Node, Purchases>()];
  /** Those of the cohort in hand. */
  private schedules: { program: Program; curve: CurveSeries; cohort: Cohort; address: number }[] = [];
  private annuities?: (month: number) => Annuity;

  /** Give the `base` if this differs from it only in its monthly rates. */
  constructor(
    private readonly space: Workspace,
    readonly binding: Binding,
    private readonly base?: LoadedBasis,
  ) {}

  /** The same policy with other assumptions and parameters. */
  varied(assumptions: Assumptions, contract: Contract): LoadedBasis {
    const { policy, market, shape, assumptions: own } = this.binding;
    const keepsNumbers =
      NUMBERS.every((part) => contract[part] === this.binding.contract[part]) &&
      !assumptions.overheads === !own.overheads &&
      sameDynamic(assumptions.lapse.dynamic, own.lapse.dynamic);
    const binding = new Binding(policy, contract, assumptions, market, keepsNumbers ? shape : undefined);
    return new LoadedBasis(this.space, binding, keepsNumbers ? this : undefined);
  }

  /** Whether each of these inputs has its value in the basis from which this was varied. */
  keeps(inputs: readonly Node[]): boolean {
    return inputs.every((node) => this.ownerOf(node) !== this) && this.base !== undefined;
  }

  /** The address of the policy's schedule. The first request for it adds the call that fills it. */
  schedule(program: Program, curve: CurveSeries, cohort: Cohort): number {
    if (this.schedules.at(0)?.cohort !== cohort) this.schedules = [];
    const known = this.schedules.find((each) => each.program === program && each.curve === curve);
    if (known) return known.address;
    const { space } = this;
    const { schedule } = program;
    const { termMonths } = this.binding.policy;
    const address = space.arena.take(schedule.sizeFor(termMonths));
    const args = [address, termMonths, (this.base ?? this).numbersOf(program, cohort)];
    for (const node of schedule.series) {
      const { kind } = node.input as MonthInput;
      const isCurve = kind === 'shift' || kind === 'shiftStep' || kind === 'unshift';
      args.push(isCurve ? curve[kind] : this.ownerOf(node).seriesOf(node, schedule.atMaturity.has(node)));
    }
    for (const array of schedule.arrays) args.push(space.array(array));
    space.calls.before.add(schedule.routine, args);
    this.schedules.push({ program, curve, cohort, address });
    return address;
  }

  /** The purchases whose prices are the input's values. */
  purchasesOf(node: Node, atMaturity: boolean): Purchases {
    const owner = this.ownerOf(node);
    const known = owner.purchases[Number(atMaturity)];
    let purchases = known.get(node);
    if (!purchases) {
      const { input } = node;
      const months = this.months(atMaturity);
      purchases =
        input?.kind === 'bond'
          ? this.space.curves.purchases(
              months,
              () => ONE_PAYMENT,
              policyValue(input.argument, this.binding.read),
            )
          : this.space.curves.purchases(months, (month) => owner.annuity(month), 0);
      known.set(node, purchases);
    }
    return purchases;
  }

  private ownerOf({ input }: Node): LoadedBasis {
    const { base, binding } = this;
    const source = input && SOURCES[input.kind];
    return base && (!source || source(binding) === source(base.binding)) ? base : this;
  }

  private months(atMaturity: boolean): number[] {
    const { termMonths } = this.binding.policy;
    return atMaturity ? [termMonths] : Array.from({ length: termMonths + 1 }, (_, month) => month);
  }

  private annuity(month: number): Annuity {
    return (this.annuities ??= annuitiesOf(this.binding.policy, this.binding.annuitants))(month);
  }

  private numbersOf(program: Program, cohort: Cohort): number {
    const known = this.numbers.findLast((each) => each.program === program && each.cohort === cohort);
    if (known) return known.address;
    const read = this.binding.readerFor(cohort);
    const address = this.space.heap.append(
      program.schedule.numbers.map(({ input }) => read(input as PolicyInput)),
    );
    this.numbers.push({ program, cohort, address });
    return address;
  }

  /** The address that month 0 has, or would have. */
  private seriesOf(node: Node, atMaturity: boolean): number {
    const input = node.input as MonthInput;
    const isByMonth = input.kind === 'listed' || input.kind === 'lifeAnnuity';
    const known = this.series[Number(isByMonth && atMaturity)];
    let address = known.get(node);
    if (address !== undefined) return address;
    const { binding, space } = this;
    if (isByMonth) {
      const months = this.months(atMaturity);
      address = space.heap.append(months.map(this.valueByMonth(input))) - 8 * months[0];
    } else {
      address =
        space.rates.addressOf(binding.monthly(input.kind as 'mortality', binding.policy.termMonths)) - 8;
    }
    known.set(node, address);
    return address;
  }

  private valueByMonth(
    input: Extract<MonthInput, { kind: 'listed' | 'lifeAnnuity' }>,
  ): (month: number) => number {
    if (input.kind === 'listed') {
      const listed = new Set(this.binding.listed(input.name));
      return (month) => Number(listed.has(month));
    }
    const rate = policyValue(input.argument, this.binding.read);
    return (month) => atFixedRate(this.annuity(month), rate);
  }
}
