import type { NamedFlows, Totals } from '#runs';
import {
  EVERYWHERE,
  headline,
  notes,
  pick,
  table,
  text,
  type Block,
  type ReportDocument,
} from './document.js';
import { labelOf } from './figures.js';
import { VALUE_LINES } from './sections/valuation.js';

const OPTION = ['price', 'delta', 'gamma', 'hedgeRatio', 'realWorldHedgeRatio', 'impliedVolatility'] as const;

type Option = { readonly price: number } & Partial<Record<(typeof OPTION)[number], number | null>>;

interface Policy {
  readonly totals: Totals;
  readonly riderFee?: number;
  readonly riderFeeStandardError?: number;
  readonly solved?: string;
  readonly flows?: NamedFlows;
  readonly scenarios?: number;
}

/** The results of `price`, which is in this layer and so cannot be imported. */
type Priced = { readonly method: string } & (
  | Policy
  | Option
  | { readonly options: readonly (Option & { readonly strike: number })[] }
  | { readonly probabilities: readonly number[]; readonly later: number; readonly mean: number }
);

/** A formula has no standard error. */
function policyBlock({
  totals,
  riderFee,
  riderFeeStandardError = 0,
  solved = 'rider fee',
  flows = {},
  scenarios,
}: Policy): Block {
  const error = (value: number) =>
    scenarios !== undefined && { cells: [labelOf('standardError'), value], indent: 1 };
  return table(
    '',
    [text(), ['', 'factor']],
    [
      ...(riderFee === undefined
        ? []
        : [[`Fair ${solved}, bp`, 1e4 * riderFee], error(1e4 * riderFeeStandardError)]),
      ...VALUE_LINES.flatMap((name) => [
        [labelOf(name), totals[name]],
        name === 'guaranteeValue' && error(totals.standardError),
      ]),
      ...Object.entries(flows).map(
        ([name, { presentValue }]) => presentValue !== 0 && [`Flow ${name}`, presentValue],
      ),
      scenarios !== undefined && [labelOf('scenarios'), { value: scenarios, format: 'count' }],
    ],
  );
}

function blockOf(result: Priced): Block {
  if ('totals' in result) return policyBlock(result);
  if ('price' in result) return headline(Object.fromEntries(OPTION.map((name) => [name, result[name]])));
  if ('options' in result) {
    const names = OPTION.filter((name) => result.options[0][name] !== undefined);
    const rows = result.options.map((option) => [
      String(option.strike),
      ...pick(option, names).map((cell) => cell ?? 'None'),
    ]);
    return table('', ['strike', ...names], rows);
  }
  return table(
    '',
    [text('Move'), ['Probability', 'fine']],
    [
      ...result.probabilities.map((chance, move) => chance > 0 && [move, chance]),
      ['Later', result.later],
      ['Mean moves', { value: result.mean, format: 'count' }],
    ],
  );
}

export const priceDocument = (result: Priced, title = ''): ReportDocument => ({
  title,
  size: 0,
  sections: [
    {
      title: 'Price',
      tab: 'value',
      shownIn: EVERYWHERE,
      blocks: [blockOf(result), notes(undefined, [`Method: ${result.method}`])],
    },
  ],
});
