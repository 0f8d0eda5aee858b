import type { Product } from '../language/product.js';
import type { Algebra } from './algebra.js';
import type { Node } from './graph.js';

/**
 * A month is compiled three times. Most months are `quiet`: not the last, and with no anniversary or listed date, so
 * that the steps for those drop out. An `event` has an anniversary or a listed date.
 */
export const MONTH_TYPES = ['quiet', 'event', 'last'] as const;
export type MonthType = (typeof MONTH_TYPES)[number];

/** A policy's dates in one type of month; in the first month, as opening values see it; or in any month. */
export class Calendar {
  /** From 1 at the start of this projection. */
  private readonly step: Node;

  constructor(
    private readonly product: Product,
    private readonly algebra: Algebra,
    private readonly type: MonthType | 'opening' | 'any',
  ) {
    const { graph } = algebra;
    this.step = type === 'opening' ? graph.one : graph.ofMonth({ kind: 'month' });
  }

  /** A policy that has been rolled forward goes on counting from its valuation date. */
  get month(): Node {
    return this.algebra.graph.make('add', this.step, this.of('monthsSoFar'));
  }

  get termMonths(): Node {
    return this.algebra.graph.make('add', this.of('termMonths'), this.of('monthsSoFar'));
  }

  get durationMonths(): Node {
    return this.algebra.graph.make('sub', this.of('durationMonths'), this.of('monthsSoFar'));
  }

  get age(): Node {
    return this.years(this.algebra.graph.make('add', this.of('ageMonths'), this.monthsPassed));
  }

  get policyYear(): Node {
    const { graph } = this.algebra;
    const sinceIssue = this.years(graph.make('add', this.of('durationMonths'), this.monthsPassed));
    return this.algebra.facts.assume(graph.make('add', graph.make('floor', sinceIssue), graph.one), {
      positive: true,
      nonNegative: true,
    });
  }

  get calendarYear(): Node {
    const { graph } = this.algebra;
    const first = graph.make('add', this.of('firstCalendarMonth'), this.of('monthsSoFar'));
    return graph.make('floor', this.years(graph.make('add', first, this.monthsPassed)));
  }

  /** Whether this month, or the next, lies beyond a contract boundary. */
  isBeyond(end: 'premiumsEnd' | 'flowsEnd', month: 'this' | 'next' = 'this'): Node {
    const { graph } = this.algebra;
    const last = graph.ofPolicy({ kind: end });
    const isBounded = this.algebra.decide(graph.make('lt', last, graph.constant(Infinity)));
    return graph.make('and', isBounded, graph.make(month === 'this' ? 'lt' : 'le', last, this.step));
  }

  get isLast(): Node {
    const { graph } = this.algebra;
    if (this.type === 'any') return graph.make('eq', this.step, this.of('termMonths'));
    return this.type === 'last' ? graph.yes : graph.no;
  }

  get isAnniversary(): Node {
    const { graph } = this.algebra;
    if (this.type === 'quiet') return graph.no;
    if (this.type === 'event' && this.isListed === graph.no) return graph.yes;
    const sinceIssue = this.years(graph.make('add', this.of('durationMonths'), this.step));
    return graph.make('eq', graph.make('floor', sinceIssue), sinceIssue);
  }

  get isEvent(): Node {
    return this.algebra.graph.make('or', this.isAnniversary, this.isListed);
  }

  /** Whether the cohort made this election in an earlier month. */
  isAfterElection(name: string): Node {
    const { graph } = this.algebra;
    // One that chooses at the valuation date does so after its states have opened.
    if (this.type === 'opening') return graph.no;
    return graph.make('lt', graph.ofPolicy({ kind: 'electionMonth', name }), this.step);
  }

  listed(name: string): Node {
    const { graph, facts } = this.algebra;
    if (this.type === 'quiet' || facts.isZero(graph.ofPolicy({ kind: 'column', name }))) return graph.no;
    return graph.make('lt', graph.zero, graph.ofMonth({ kind: 'listed', name }));
  }

  private get isListed(): Node {
    const { graph } = this.algebra;
    const lists = [...this.product.columns.values()].filter(({ type }) => type === 'months');
    return lists.reduce((found, { name }) => graph.make('or', found, this.listed(name)), graph.no);
  }

  private get monthsPassed(): Node {
    const { graph, facts } = this.algebra;
    return facts.assume(graph.make('sub', this.step, graph.one), { nonNegative: true });
  }

  private of(
    kind: 'ageMonths' | 'termMonths' | 'durationMonths' | 'monthsSoFar' | 'firstCalendarMonth',
  ): Node {
    return this.algebra.graph.ofPolicy({ kind });
  }

  private years(months: Node): Node {
    return this.algebra.graph.make('div', months, this.algebra.graph.constant(12));
  }
}
