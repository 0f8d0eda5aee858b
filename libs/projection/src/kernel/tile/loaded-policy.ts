// Adds the calls that project one policy, in any market and on any basis.
import { CASH_FLOWS } from '#policy';
import type { Node, ScenarioInput } from '#product';
import { type Cohort, WHOLE_POLICY } from '../../binding.js';
import { anniversariesOf, lastSharedMonth } from '../../cohorts.js';
import { FIGURE, ROW } from '../code/routine.js';
import type { Method, Program } from '../program/program.js';
import type { Projection } from '../program/projection.js';
import { PRICES } from '../routines/prices.js';
import { SWEEP, unitValues } from '../routines/unit-values.js';
import type { LoadedBasis } from './loaded-basis.js';
import type { LoadedFund, LoadedMarket } from './markets.js';
import type { Workspace } from './workspace.js';

/** Taking a deeper fall away from the base's unit values would lose more than four bits. */
const LEAST_FACTOR = 1 / 16;

export class LoadedPolicy {
  /** The bytes of its rows, from month 0. */
  readonly bytes: number;
  private baseUnits?: number;
  /** The market whose unit values are in the scratch for shocked ones. */
  private shockedIn?: LoadedMarket;
  private retentions?: number[];
  private cohort = WHOLE_POLICY;
  /** Where cohorts share months: the events before maturity, and the number of the cohort's projections so far. */
  private sharing?: { readonly events: readonly number[]; projections: number };

  constructor(
    private readonly space: Workspace,
    readonly basis: LoadedBasis,
    readonly market: LoadedMarket,
  ) {
    this.bytes = (basis.binding.policy.termMonths + 1) * ROW;
  }

  /** Takes the next of several cohorts, the first of which never chooses. Each must ask for the same projections. */
  startCohort(cohort: Cohort): void {
    const { binding } = this.basis;
    const lists = [...binding.contract.product.columns.values()].filter(({ type }) => type === 'months');
    const listed = lists
      .flatMap(({ name }) => binding.listed(name))
      .filter((month) => month > 0 && month < binding.policy.termMonths);
    const events =
      this.sharing?.events ?? [...new Set([...anniversariesOf(binding), ...listed])].sort((a, b) => a - b);
    this.cohort = cohort;
    this.sharing = { events, projections: 0 };
  }

  /** A spare balance is empty, so any fund will do for it. */
  fundOf(holding: number, market = this.market): LoadedFund {
    const { holdings } = this.basis.binding.policy;
    return market.fund((holdings.at(holding) ?? holdings[0]).fund);
  }

  retention(holding: number): number {
    const { binding } = this.basis;
    return (this.retentions ??= binding.policy.holdings.map((_, i) => binding.retention(i)))[holding];
  }

  /** Whether a market differs from the base's in anything that the policy can see. */
  isMovedBy(market: LoadedMarket): boolean {
    const isMoved = ({ factor, isBumped }: LoadedFund): boolean => factor !== 1 || isBumped;
    if (market === this.market) return false;
    if (market.curve !== this.market.curve || this.movesUnits(market)) return true;
    return this.basis.binding.contract.product.levels.some((name) => isMoved(market.fund(name)));
  }

  /** Gives the address of the figures. */
  project(basis: LoadedBasis, program: Program, method: Method, market: LoadedMarket): number {
    const { space, cohort, sharing } = this;
    const { request, shape, backward, adjoints } = program.plan;
    const shares =
      sharing && method === 'project' && !backward && !request.yearly && shape.electionRates.size > 0;
    const firstMonth = shares && cohort.choices.size > 0 ? lastSharedMonth(cohort) : 0;
    const projection = program.projection(shares ? (firstMonth > 0 ? 'resume' : 'share') : method);
    const { widths, cells } = projection;
    const kept = shares
      ? space.reused(`kept ${sharing.projections++}`, sharing.events.length * widths.kept)
      : 0;
    const figures = space.arena.take(CASH_FLOWS.length * FIGURE);
    const args = [
      basis.schedule(program, market.curve, cohort),
      figures,
      space.reused('cells', cells.length * ROW),
      space.scratch('tape', widths.tape),
      space.scratch('trace', widths.trace),
      shares && firstMonth > 0 ? kept + sharing.events.indexOf(firstMonth) * widths.kept : kept,
      firstMonth,
      space.sums.years,
    ];
    if (request.flows) {
      for (const name of shape.flows.keys())
        args.push(space.sums.flows.get(name) ?? space.scratch('unwanted', FIGURE));
    }
    for (let table = 0; backward && table <= adjoints.length; table++) args.push(this.adjointTable(table));
    projection.inputs.forEach((node, i) => args.push(this.input(node, i, projection, basis, market)));
    for (const array of projection.arrays) args.push(space.array(array));
    space.calls.strips.add(projection.routine, args);
    return figures;
  }

  adjointTable(table: number): number {
    return this.space.scratch(`adjoint ${table}`, ROW);
  }

  private input(
    node: Node,
    position: number,
    projection: Projection,
    basis: LoadedBasis,
    market: LoadedMarket,
  ): number {
    const input = node.input as ScenarioInput;
    switch (input.kind) {
      case 'unitValue':
        return this.unitValues(market);
      case 'deflator':
        return this.space.tables.deflators();
      case 'fundStep':
        return this.fundOf(input.holding, market).tables.steps();
      case 'holdingShock':
        return this.fundOf(input.holding, market).factorAt;
      case 'level':
        return market.fund(input.name).tables.levels();
      case 'levelShock':
        return market.fund(input.name).factorAt;
      case 'marketAnnuity':
      case 'bond': {
        const prices = this.space.scratch(`prices ${position}`, ROW);
        const { shift, unshift } = market.curve;
        this.space.calls.strips.add(PRICES, [
          ...basis.purchasesOf(node, projection.atMaturity.has(node)),
          shift,
          unshift,
          prices,
        ]);
        return prices;
      }
    }
  }

  /** An instant move leaves an empty account as it is. */
  private factorOf(holding: number, market: LoadedMarket): number {
    return this.basis.binding.account > 0 ? this.fundOf(holding, market).factor : 1;
  }

  private movesUnits(market: LoadedMarket): boolean {
    return this.basis.binding.policy.holdings.some(
      (_, i) => this.factorOf(i, market) !== 1 || this.fundOf(i, market).isBumped,
    );
  }

  /** Unit values are linear in the holdings, so a shocked market's can be the base's plus the change in the moved funds. */
  private unitValues(market: LoadedMarket): number {
    const { space } = this;
    const holdings = [...this.basis.binding.policy.holdings.keys()];
    if (market === this.market || !this.movesUnits(market)) {
      return (this.baseUnits ??= this.sweep(space.scratch('units', ROW), holdings, () => 1, this.market));
    }
    const target = space.scratch('shocked units', ROW);
    if (this.shockedIn === market) return target;
    this.shockedIn = market;
    const factors = holdings.map((i) => this.factorOf(i, market));
    const moved = holdings.filter((i) => factors[i] !== 1);
    const startsFromBase =
      moved.length > 0 && moved.length < holdings.length && Math.min(...factors) >= LEAST_FACTOR;
    if (!startsFromBase) return this.sweep(target, holdings, (i) => factors[i], market);
    return this.sweep(target, moved, (i) => factors[i] - 1, market, this.unitValues(this.market));
  }

  private sweep(
    target: number,
    holdings: readonly number[],
    factorOf: (holding: number) => number,
    market: LoadedMarket,
    source?: number,
  ): number {
    const { heap, calls } = this.space;
    for (let first = 0; first < holdings.length; first += SWEEP) {
      const few = holdings.slice(first, first + SWEEP);
      const numbers: number[] = [];
      for (const i of few) numbers.push(this.basis.binding.unitShare(i) * factorOf(i), this.retention(i));
      const from = first > 0 ? target : source;
      const levels = few.map((i) => this.fundOf(i, market).tables.levels());
      calls.strips.add(unitValues(few.length, from !== undefined), [
        this.bytes,
        target,
        from ?? 0,
        heap.append(numbers),
        ...levels,
      ]);
    }
    return target;
  }
}
