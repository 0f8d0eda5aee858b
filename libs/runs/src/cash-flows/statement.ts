// The book's cash flows by period, group and named flow, and the split of its guarantees into intrinsic and time value.
import { CASH_FLOWS, type CashFlow, type CashFlows } from '#policy';
import { LEFT_IN_ACCOUNTS, OVERHEADS, type Flow } from '#product';
import type { Ledger } from '#projection';
import type { BookBasis } from '../book/basis.js';
import { contractsOf } from '../products/basis.js';

export const PERIOD_MONTHS = { month: 1, quarter: 3, year: 12 } as const;
export type Period = keyof typeof PERIOD_MONTHS;

export type StatementBasis = BookBasis & { readonly statement?: Period };

/** A named flow's whole amount or, with `total`, its part in that total of the best estimate. */
export interface StatementLine {
  /** A place among the result's groups; 0 if it has none. */
  group: number;
  flow: string;
  total?: CashFlow;
  /** Means by period, from the first until the last that is not zero. */
  amounts: number[];
  presentValues: number[];
  /** Of the amounts. */
  standardErrors: number[];
}

/** A claim or a rider fee. Intrinsic value is its present value if every index earns the forward rates. */
export interface GuaranteeSplit {
  group: number;
  flow: string;
  total: CashFlow;
  presentValue: number;
  intrinsicValue: number;
  timeValue: number;
  standardError: number;
}

export interface CashFlowStatement {
  period: Period;
  lines: StatementLine[];
  guarantees: GuaranteeSplit[];
  /** The share of each total that reinsurers take. */
  ceded?: CashFlows;
}

function totalsOf({ verb, mark }: Flow): CashFlow[] {
  if (verb === 'charge') return [mark === 'rider-fee' ? 'riderFees' : 'baseFees'];
  if (verb === 'spend') return ['expenses'];
  if (verb === 'exit') return ['claims', 'baseFees'];
  return verb === 'credit' || verb === 'withdraw' ? ['claims'] : [];
}

/** A charge, an expense or a credit is wholly in its total, so it needs no line for its whole amount. */
export function ledgerOf(basis: BookBasis, period: Period): Ledger {
  const overheads: Flow[] = basis.assumptions.overheads ? [{ name: OVERHEADS, verb: 'spend' }] : [];
  const flows = [...contractsOf(basis).flatMap(({ product }) => product.flows), ...overheads];
  const lines = [...new Set(flows.map(({ name }) => name))].flatMap((flow) => {
    const own = flows.filter(({ name }) => name === flow);
    const totals = CASH_FLOWS.filter((total) => own.some((each) => totalsOf(each).includes(total)));
    const hasWhole = own.some(({ verb }) => !['charge', 'spend', 'credit'].includes(verb));
    return [...(hasWhole ? [{ flow }] : []), ...totals.map((total) => ({ flow, total }))];
  });
  return { months: PERIOD_MONTHS[period], lines: [...lines, { flow: LEFT_IN_ACCOUNTS }] };
}

export const periodsOf = ({ portfolio }: BookBasis, { months }: Ledger): number =>
  Math.ceil(portfolio.longestTermMonths / months);

export function cellsOf(basis: BookBasis, period: Period): number {
  const ledger = ledgerOf(basis, period);
  return (basis.grouping?.groups.length ?? 1) * ledger.lines.length * periodsOf(basis, ledger);
}
