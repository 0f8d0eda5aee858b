// The change in own funds by cause, from the steps of the best estimate and the cash that the period should have given.
import type { Capital } from '../capital/figures.js';
import { CAUSES } from './actual/experience.js';
import type { OwnFundsItems, PreviousQuarter } from './basis.js';
import { outgoIn, type BestEstimateChange, type ChangeStep } from './change.js';
import type { ValuedLegs } from './legs/join.js';

/** In their order, as reports name them. */
export const OWN_FUNDS_CAUSES = {
  expected: 'Expected from the book in force',
  newBusiness: 'New business',
  experience: 'Experience',
  assumptions: 'Assumptions',
  model: 'Model changes',
  markets: 'Markets, before hedges',
  hedges: 'Hedges and listed assets',
  riskMargin: 'Risk margin',
  reinsurance: 'Reinsurance recoverables',
  deferredTax: 'Deferred tax',
  adjustments: 'Manual adjustments',
  capital: 'Capital movements',
  data: 'Data that does not follow',
  unexplained: 'Unexplained in the best estimate',
  other: 'Other movements in net assets',
};

/** A gain is positive. */
export interface OwnFundsLine {
  cause: keyof typeof OWN_FUNDS_CAUSES;
  amount: number;
  /** They add up to it. */
  parts: { part: string; amount: number }[];
}

export interface OwnFundsChange {
  opening: number;
  lines: OwnFundsLine[];
  closing: number;
}

/** What the period gave beside the book's steps. */
export interface PeriodFigures {
  /** Of 1, at last quarter's rates. */
  readonly interest: number;
  /** Claims and expenses less fees, as last quarter's basis expected, overheads included. */
  readonly expectedOutgo: number;
  readonly hedges: { readonly time: number; readonly markets: number };
}

const total = (amounts: readonly number[]): number => amounts.reduce((a, b) => a + b, 0);

export const stepOf = ({ steps }: BestEstimateChange, name: ChangeStep['step']): ChangeStep | undefined =>
  steps.find(({ step }) => step === name);

/** The change in the accounts and beyond them, had exactly the expected policies left. */
export function expectedChange(
  change: BestEstimateChange,
  { released }: ValuedLegs,
): Record<'accountValue' | 'outgo', number> {
  const steps = change.steps.filter(({ step }) => step === 'time' || step === 'exits');
  return {
    accountValue: total([...steps, ...Object.values(released)].map(({ accountValue }) => accountValue)),
    outgo: total([...steps.map(outgoIn), ...CAUSES.map((cause) => released[cause].outgo)]),
  };
}

export function ownFundsChange(
  previous: PreviousQuarter,
  change: BestEstimateChange,
  valued: ValuedLegs,
  period: PeriodFigures,
  capital: Capital,
): OwnFundsChange {
  const [then, now]: OwnFundsItems[] = [previous.ownFunds, capital.ownFunds];
  const gain = (name: ChangeStep['step']): number => {
    const step = stepOf(change, name);
    return step ? -outgoIn(step) : 0;
  };
  const cash = (key: string): number => -(valued.experience.outgo[key] ?? 0);
  const [deaths, surrenders] = (['deaths', 'surrenders'] as const).map(
    (cause) => valued.released[cause].outgo + cash(cause),
  );
  const { products = 0, ...assumptions } = Object.fromEntries(
    (stepOf(change, 'assumptions')?.parts ?? []).map((each) => [each.part, -outgoIn(each)]),
  );
  const rise = (item: keyof OwnFundsItems): number => (now[item] ?? 0) - (then[item] ?? 0);
  const { expenses, capitalMovements = [] } = previous.actuals;
  const causes: Record<Exclude<OwnFundsLine['cause'], 'other'>, number | [string, number][]> = {
    expected: Object.entries({
      margins: -period.expectedOutgo,
      provisions: -expectedChange(change, valued).outgo,
      interest: then.otherNetAssets * period.interest,
    }),
    newBusiness: gain('newBusiness'),
    experience: Object.entries({
      ...(previous.movements ? { deaths, surrenders } : { leavers: deaths + surrenders }),
      elections: gain('elections') + cash('elections'),
      movements: gain('movements'),
      ...(expenses !== undefined && { expenses: (valued.experience.outgo.expenses ?? 0) - expenses }),
    }),
    assumptions: Object.entries(assumptions),
    model: Object.entries({ products, engine: gain('engine') }),
    markets: Object.entries({ provisions: gain('markets'), margins: cash('markets') }),
    hedges: Object.entries({ markets: period.hedges.markets, time: period.hedges.time }),
    riskMargin: previous.position.riskMargin - capital.riskMargin,
    reinsurance: rise('recoverables'),
    deferredTax: -rise('deferredTax'),
    adjustments: -rise('adjustments'),
    capital: [
      ...capitalMovements.map(({ reason, amount }): [string, number] => [reason, amount]),
      ['foreseeableDividends', -rise('foreseeableDividends')],
    ],
    data: Object.entries({ balances: gain('data'), unrecorded: valued.released.unrecorded.outgo }),
    unexplained: gain('unexplained'),
  };
  const lines = Object.entries(causes).map(([cause, given]) => {
    const parts =
      typeof given === 'number' ? [] : given.map(([part, amount]) => ({ part, amount: amount || 0 }));
    const amount = typeof given === 'number' ? given || 0 : total(parts.map((part) => part.amount));
    return { cause: cause as OwnFundsLine['cause'], amount, parts };
  });
  // The insurer's own ledger gives the net assets, so what the modelled cash and hedges miss of it is left here.
  const other = rise('total') - total(lines.map(({ amount }) => amount));
  return {
    opening: then.total,
    lines: [...lines, { cause: 'other', amount: other, parts: [] }],
    closing: now.total,
  };
}
