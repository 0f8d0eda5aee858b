// Solvency II's quantitative reporting templates, as far as one unit-linked book fills them.
import { structureOf } from '#capital';
import type { Capital } from '#runs';
import {
  DETAIL,
  money,
  notes,
  table,
  text,
  type Cell,
  type Row,
  type Section,
  type Table,
} from '../document.js';
import type { ReportSubject } from '../subject.js';

const NOTE =
  'Row and column codes are those of the templates before Implementing Regulation (EU) 2023/894, and are not confirmed for the current ones. An empty cell is not calculated here.';

type Line = [label: string, code: string, ...figures: Cell[]];

const grid = (columns: Record<string, string>, lines: Line[], title = ''): Table =>
  table(
    title,
    [text(), ['', 'code'], ...money(...Object.values(columns))],
    [{ cells: ['', '', ...Object.keys(columns)], strong: true }, ...lines.map((cells): Row => ({ cells }))],
  );

const template = (code: string, title: string, ...blocks: Table[]): Section => ({
  title: `${code} ${title}`,
  sheet: code,
  tab: 'templates',
  choice: { of: 'template', name: code },
  shownIn: DETAIL,
  blocks: [
    ...blocks.map((block) => ({ ...block, title: block.title || `${code} ${title}` })),
    notes(undefined, [NOTE]),
  ],
});

const lineOf = ({ tree }: Capital, key: string): number => tree.find((line) => line.key === key)?.value ?? 0;

/** A module's net charge is known only where technical provisions absorb nothing. */
const netAndGross = (capital: Capital, gross: number): Cell[] => [
  lineOf(capital, 'technicalProvisions') === 0 ? gross : null,
  gross,
];

function provisions(
  { bestEstimateWithoutGuarantees: plain, riskMargin, technicalProvisions }: Capital,
  bestEstimate: number,
): Section {
  const estimate = [null, plain, bestEstimate - plain, bestEstimate];
  return template(
    'S.12.01',
    'Life technical provisions',
    grid(
      {
        C0030: 'Unit-linked',
        C0040: 'Without options or guarantees',
        C0050: 'With options or guarantees',
        C0150: 'Total of this book',
      },
      [
        ['Calculated as a whole', 'R0010', 0, null, null, 0],
        ['Gross best estimate', 'R0030', ...estimate],
        ['Recoverables from reinsurance', 'R0080'],
        ['Best estimate less recoverables', 'R0090', ...estimate],
        ['Risk margin', 'R0100', riskMargin, null, null, riskMargin],
        ['Technical provisions', 'R0200', technicalProvisions, null, null, technicalProvisions],
      ],
    ),
  );
}

function ownFunds({ ownFunds: funds, scr, mcr }: Capital): Section {
  const tiers = (of: typeof funds.available): number[] => [
    of.total,
    of.tier1,
    of.restrictedTier1,
    of.tier2,
    of.tier3,
  ];
  const { available } = funds;
  return template(
    'S.23.01',
    'Own funds',
    grid(
      {
        C0010: 'Total',
        C0020: 'Tier 1 unrestricted',
        C0030: 'Tier 1 restricted',
        C0040: 'Tier 2',
        C0050: 'Tier 3',
      },
      [
        ['Basic own funds', 'R0290', ...tiers(available)],
        ['Available to meet the SCR', 'R0500', ...tiers(available)],
        [
          'Available to meet the MCR',
          'R0510',
          ...tiers({ ...available, total: available.total - available.tier3 }).slice(0, 4),
        ],
        ['Eligible to meet the SCR', 'R0540', ...tiers(funds.eligibleForScr)],
        ['Eligible to meet the MCR', 'R0550', ...tiers(funds.eligibleForMcr).slice(0, 4)],
        ['SCR', 'R0580', scr],
        ['MCR', 'R0600', mcr],
        ['Eligible own funds over the SCR', 'R0620', { value: funds.scrRatio, format: 'percent' }],
        ['Eligible own funds over the MCR', 'R0640', { value: funds.mcrRatio, format: 'percent' }],
      ],
    ),
  );
}

function requirement(capital: Capital): Section {
  const module = (label: string, code: string, gross: number): Line => [
    label,
    code,
    ...netAndGross(capital, gross),
  ];
  return template(
    'S.25.01',
    'Solvency capital requirement',
    grid({ C0030: 'Net', C0040: 'Gross' }, [
      module('Market risk', 'R0010', capital.market.total),
      module('Counterparty default risk', 'R0020', capital.default),
      module('Life underwriting risk', 'R0030', capital.life.total),
      module('Health underwriting risk', 'R0040', capital.health),
      module('Non-life underwriting risk', 'R0050', capital.nonLife),
      module('Diversification', 'R0060', capital.diversification),
      module('Intangible asset risk', 'R0070', capital.intangibles),
      module('Basic SCR', 'R0100', capital.bscr),
    ]),
    grid(
      { C0100: 'Value' },
      [
        ['Operational risk', 'R0130', capital.operational],
        ['Loss absorption by technical provisions', 'R0140', lineOf(capital, 'technicalProvisions')],
        ['Loss absorption by deferred taxes', 'R0150', lineOf(capital, 'deferredTaxes')],
        ['SCR before add-on', 'R0200', capital.scr - capital.addOn],
        ['Capital add-on', 'R0210', capital.addOn],
        ['SCR', 'R0220', capital.scr],
      ],
      'Calculation of the SCR',
    ),
  );
}

const SHOCK_COLUMNS = {
  C0020: 'Assets before',
  C0030: 'Liabilities before',
  C0040: 'Assets after',
  C0050: 'Liabilities after, net',
  C0060: 'Net charge',
  C0070: 'Liabilities after, gross',
  C0080: 'Gross charge',
};

/** `key` names a prescribed shock, whose balance sheet is then shown. */
function shockLine(capital: Capital, label: string, code: string, source: number | string): Line {
  const shock = capital.shocks.find(({ key }) => key === source);
  const [net, gross] = netAndGross(
    capital,
    typeof source === 'number' ? source : Math.max(0, shock?.loss ?? 0),
  );
  if (!shock) return [label, code, null, null, null, null, net, null, gross];
  const { assets, liabilities } = shock;
  return [
    label,
    code,
    assets.before,
    liabilities.before,
    assets.after,
    net === null ? null : liabilities.after,
    net,
    liabilities.after,
    gross,
  ];
}

/** The charges of the currencies for which that direction is the worse. */
function currencyCharge({ shocks }: Capital, direction: 'up' | 'down'): number {
  const lossOf = (key: string): number => shocks.find((shock) => shock.key === key)?.loss ?? 0;
  return shocks
    .filter(({ key }) => key.startsWith('currency.') && key.endsWith('.up'))
    .map(({ key, loss }) => ({ up: loss, down: lossOf(key.replace(/up$/, 'down')) }))
    .reduce(
      (sum, each) =>
        sum + ((each.up > each.down ? 'up' : 'down') === direction ? Math.max(0, each[direction]) : 0),
      0,
    );
}

function modules(capital: Capital): Section[] {
  const { market, life, shocks } = capital;
  const lines = (...rows: [string, string, number | string][]): Line[] =>
    rows.map((row) => shockLine(capital, ...row));
  const infrastructure = shocks.filter(({ key }) => key.startsWith('equity.infrastructure'));
  return [
    template(
      'S.26.01',
      'Market risk',
      grid(
        SHOCK_COLUMNS,
        lines(
          ['Interest rate risk', 'R0100', market.interest],
          ['Rates down', 'R0110', 'interest.down'],
          ['Rates up', 'R0120', 'interest.up'],
          ['Equity risk', 'R0200', market.equity],
          ['Type 1 equities', 'R0210', 'equity.type1'],
          ['Type 2 equities', 'R0250', 'equity.type2'],
          ...infrastructure.map(({ label, key }): [string, string, string] => [label, '', key]),
          ['Property risk', 'R0300', 'property'],
          ['Spread risk', 'R0400', 'spread'],
          ['Concentration', 'R0500', market.concentration],
          ['Currency risk', 'R0600', market.currency],
          ['Rise in foreign currencies', 'R0610', currencyCharge(capital, 'up')],
          ['Fall in foreign currencies', 'R0620', currencyCharge(capital, 'down')],
          ['Diversification', 'R0700', market.diversification],
          ['Market risk', 'R0800', market.total],
        ),
      ),
    ),
    template(
      'S.26.03',
      'Life underwriting risk',
      grid(
        SHOCK_COLUMNS,
        lines(
          ['Mortality risk', 'R0100', 'mortality'],
          ['Longevity risk', 'R0200', 'longevity'],
          ['Disability-morbidity risk', 'R0300', life.disability],
          ['Lapse risk', 'R0400', life.lapse],
          ['Rise in lapse rates', 'R0410', 'lapse.up'],
          ['Fall in lapse rates', 'R0420', 'lapse.down'],
          ['Mass lapse', 'R0430', 'lapse.mass'],
          ['Expense risk', 'R0500', 'expense'],
          ['Revision risk', 'R0600', life.revision],
          ['Catastrophe risk', 'R0700', 'catastrophe'],
          ['Diversification', 'R0800', life.diversification],
          ['Life underwriting risk', 'R0900', life.total],
        ),
      ),
    ),
  ];
}

function minimum({ minimum: { volumes, ...mcr }, scr }: Capital): Section {
  return template(
    'S.28.01',
    'Minimum capital requirement',
    grid({ C0040: 'Result', C0050: 'Net best estimate', C0060: 'Net capital at risk' }, [
      ['Linear formula for life obligations', 'R0200', mcr.linear],
      ['With-profit guaranteed benefits', 'R0210', null, volumes.guaranteed],
      ['Future discretionary benefits', 'R0220', null, volumes.discretionary],
      ['Index-linked and unit-linked', 'R0230', null, volumes.linked],
      ['Other life', 'R0240', null, volumes.other],
      ['Capital at risk', 'R0250', null, null, volumes.capitalAtRisk],
    ]),
    grid(
      { C0070: 'Value' },
      [
        ['Linear MCR', 'R0300', mcr.linear],
        ['SCR', 'R0310', scr],
        ['MCR cap', 'R0320', mcr.cap],
        ['MCR floor', 'R0330', mcr.floor],
        ['Combined MCR', 'R0340', mcr.combined],
        ['Absolute floor', 'R0350', mcr.absoluteFloor],
        ['MCR', 'R0400', mcr.mcr],
      ],
      'Calculation of the MCR',
    ),
  );
}

export const templates = ({ figures: { capital, totals } }: ReportSubject): Section[] =>
  capital && structureOf(capital.regime).disclosures.includes('eiopa-templates')
    ? [
        provisions(capital, totals.bestEstimate),
        ownFunds(capital),
        requirement(capital),
        ...modules(capital),
        minimum(capital),
      ]
    : [];
