// The templates of technical provisions. They cover the linked business that is modelled here.
import type { Capital } from '#runs';
import { notes, type Section } from '../../document.js';
import { grid, template, type Line } from './grid.js';

export function provisions(capital: Capital, gross: number): Section {
  const { bestEstimateWithoutGuarantees: plain, riskMargin, technicalProvisions, measures } = capital;
  const {
    adjustments = 0,
    recoverables = 0,
    expectedDefault = 0,
    adjustmentBenefit = 0,
    cededWithoutGuarantees: ceded = 0,
  } = measures?.book ?? {};
  const estimate = gross + adjustments;
  const whole = (label: string, code: string, value?: number): Line => [
    label,
    code,
    value,
    null,
    null,
    value,
  ];
  // What belongs to no policy, such as an adjustment or expected default, is put with the guarantees, if there are any.
  const isAllPlain = measures?.book.guaranteed === 0;
  const split = (label: string, code: string, value: number, without = 0): Line => [
    label,
    code,
    null,
    isAllPlain ? value : without,
    isAllPlain ? 0 : value - without,
    value,
  ];
  return template(
    'S.12.01',
    'Life technical provisions',
    grid(
      {
        C0030: 'Unit-linked',
        C0040: 'Without options or guarantees',
        C0050: 'With options or guarantees',
        C0150: 'Total of this business',
      },
      [
        whole('Calculated as a whole', 'R0010', 0),
        split('Gross best estimate', 'R0030', estimate, plain),
        split('Recoverables before expected default', 'R0040', recoverables + expectedDefault, ceded),
        split('Recoverables after expected default', 'R0080', recoverables, ceded),
        split('Best estimate less recoverables', 'R0090', estimate - recoverables, plain - ceded),
        whole('Risk margin', 'R0100', riskMargin),
        whole('Technical provisions', 'R0200', technicalProvisions),
        whole('Technical provisions less recoverables', 'R0210', technicalProvisions - recoverables),
        whole('Best estimate of products with a surrender option', 'R0220', measures?.book.surrenderable),
        whole('Surrender value', 'R0300', measures?.book.surrenderValue),
        whole('Best estimate subject to the volatility adjustment', 'R0330', measures?.book.withAdjustment),
        whole(
          'Technical provisions without it',
          'R0340',
          capital.volatilityAdjustment && technicalProvisions + adjustmentBenefit,
        ),
        whole('Expected profits in future premiums', 'R0370', capital.profitInFuturePremiums),
      ],
    ),
  );
}

/** Each row's first year, from 1. */
const ROW_STARTS = [...Array.from({ length: 31 }, (_, i) => i + 1), 41, 51];

export function cashFlows({ measures }: Capital): Section | undefined {
  if (!measures) return undefined;
  const { cashFlows: years } = measures;
  const [code, title] = ['S.13.01', 'Future gross cash flows'];
  if (!years)
    return {
      ...template(code, title),
      blocks: [notes(undefined, ['Run with cashFlows: { by: year } to fill this template.'])],
    };
  const rows = ROW_STARTS.map((first, i): Line => {
    const last = (ROW_STARTS.at(i + 1) ?? Infinity) - 1;
    const total = (key: keyof (typeof years)[number]): number =>
      years.slice(first - 1, last).reduce((sum, year) => sum + year[key], 0);
    const label =
      last === first ? `Year ${first}` : last < Infinity ? `Years ${first} to ${last}` : `From year ${first}`;
    const row = `R${String(10 * (i + 1)).padStart(4, '0')}`;
    return [
      label,
      row,
      total('benefits'),
      0,
      total('expenses'),
      total('premiums'),
      null,
      total('recoverable'),
    ];
  });
  const columns = {
    C0051: 'Guaranteed benefits',
    C0055: 'Discretionary benefits',
    C0060: 'Expenses and other outflows',
    C0070: 'Premiums',
    C0080: 'Other inflows',
    C0085: 'Recoverable from reinsurance',
  };
  return template(code, title, {
    ...grid(columns, rows),
    note: 'Unit-linked business: undiscounted means over the scenarios.',
  });
}

export function products({ measures }: Capital): Section | undefined {
  if (!measures) return undefined;
  const count = (value: number) => ({ value, format: 'count' as const });
  const columns = {
    C0030: 'Line of business',
    C0040: 'Contracts',
    C0041: 'With a surrender option',
    C0180: 'Best estimate',
    C0190: 'Capital at risk',
    C0200: 'Surrender value',
  };
  const lines = measures.products.map((product, i): Line => [
    product.name,
    String(i + 1),
    count(31),
    count(product.policyCount),
    count(product.surrenderableCount),
    product.bestEstimate,
    product.capitalAtRisk,
    product.surrenderValue,
  ]);
  return template('S.14.01', 'Life obligations by product', {
    ...grid(columns, lines),
    note: "A row for each entry of the run's products. The past year's premiums, claims and commission come from your ledger.",
  });
}
