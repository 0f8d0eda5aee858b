import { branchesOf, structureOf, type Branch } from '#capital';
import type { Capital } from '#runs';
import {
  everywhere,
  figureRow,
  money,
  pick,
  series,
  strong,
  table,
  text,
  waterfall,
  type Block,
  type Row,
  type Section,
} from '../document.js';
import type { BookFigures, ReportSubject } from '../subject.js';
import { creditAndTax } from './own-funds.js';

/** A module is opened into its risks wherever it shows its diversification. */
const risksOf = (branch: Branch): Branch[] =>
  branch.diversification ? branch.parts.flatMap(risksOf) : [branch];

const diversificationIn = ({ diversification, parts }: Branch): number =>
  parts.reduce((sum, part) => sum + diversificationIn(part), diversification?.value ?? 0);

/** The risks stack up, and diversification brings them down to the SCR. */
function buildUp(scr: Branch): Block {
  const steps = scr.parts.flatMap((part) =>
    part.diversification
      ? [...risksOf(part), { label: 'Diversification', value: diversificationIn(part) }]
      : [part],
  );
  return waterfall(
    'From each risk to the SCR',
    steps.filter(({ value }) => value !== 0),
    'SCR',
  );
}

/** A risk that costs nothing is left out. */
function treeRows({ label, value, entered, parts, diversification }: Branch, indent = 0): Row[] {
  if (value === 0 && indent > 0) return [];
  return [
    {
      cells: [entered ? `${label} (entered)` : label, value],
      indent,
      strong: indent < 2 || diversification !== undefined,
    },
    ...[...parts, ...(diversification ? [diversification] : [])].flatMap((part) =>
      treeRows(part, indent + 1),
    ),
  ];
}

function requirement(
  { tree, shocks, scrStandardError, regime, reinsurance }: Capital,
  hasPolicies: boolean,
): Section {
  const scr = branchesOf(tree);
  const counted = structureOf(regime).lifeSelection === 'by-product' ? 'product types' : 'policies';
  return {
    title: 'Solvency capital requirement',
    sheet: 'SCR',
    tab: 'capital',
    blocks: [
      buildUp(scr),
      everywhere(
        table(
          'SCR tree',
          [text(), ...money('Charge')],
          [...treeRows(scr), ['Standard error of the SCR, at most', scrStandardError]],
        ),
      ),
      table(
        'Shocks',
        [
          text(),
          ['Rows counted', 'count'],
          ...money(
            'Change in assets',
            ...(reinsurance
              ? ['Change in net liabilities', 'Borne by reinsurers']
              : ['Change in liabilities']),
          ),
          'loss',
          'standardError',
        ],
        shocks.map(({ key, label, policies, assets, liabilities, recoverable, loss, standardError }) => ({
          cells: [
            label,
            policies,
            assets.after - assets.before,
            liabilities.after - liabilities.before,
            ...(reinsurance ? [recoverable] : []),
            loss,
            standardError,
          ],
          drill: hasPolicies ? { figure: `scr.${key}`, total: loss } : undefined,
        })),
        `A life shock counts only for the ${counted} that it hurts, and its standard error is then an upper bound.`,
      ),
    ],
  };
}

const TIERS = ['tier1', 'restrictedTier1', 'tier2', 'tier3', 'total'] as const;

const cover = ({ minimum, ownFunds }: Capital): Section => ({
  title: 'MCR and own funds',
  tab: 'capital',
  blocks: [
    table(
      'Minimum capital requirement',
      [text(), ...money('Amount')],
      [
        ['Linear formula', minimum.linear],
        ['Floor, from the SCR', minimum.floor],
        ['Cap, from the SCR', minimum.cap],
        ['Absolute floor', minimum.absoluteFloor],
        strong(...figureRow('mcr', minimum.mcr)),
      ],
    ),
    table(
      'Own funds by tier',
      [text(), ...money('Tier 1', 'Restricted Tier 1', 'Tier 2', 'Tier 3', 'Total')],
      [
        ['Available', ...pick(ownFunds.available, TIERS)],
        ['Eligible for the SCR', ...pick(ownFunds.eligibleForScr, TIERS)],
        ['Eligible for the MCR', ...pick(ownFunds.eligibleForMcr, TIERS)],
      ],
    ),
  ],
});

const riskMargin = ({ runOff, riskMargin, riskMarginStandardError: error }: Capital): Section => ({
  title: 'Risk margin',
  tab: 'capital',
  blocks: [
    {
      type: 'plot',
      title: 'Run-off of the SCR',
      note: 'that of the reference undertaking',
      x: { label: 'Years from now', unit: 'year' },
      series: [
        series(
          'SCR',
          'line',
          runOff.map(({ year }) => year),
          runOff.map(({ scr }) => scr),
        ),
      ],
    },
    table(
      'Risk margin',
      [
        text('Years from now'),
        ...money('Life', 'Unavoidable market', 'Default', 'Operational', 'SCR', 'Discounted cost'),
      ],
      [
        ...runOff.map((year) =>
          pick(year, ['year', 'life', 'market', 'default', 'operational', 'scr', 'cost']),
        ),
        strong(...figureRow('riskMargin', null, null, null, null, null, riskMargin)),
        error !== undefined && figureRow('standardError', null, null, null, null, null, error),
      ],
      error === undefined
        ? 'Each life risk runs off with the value of the expected claims, fees or expenses that it puts at stake.'
        : 'Each year’s charges are means over market paths, along which the book is rolled forward and revalued.',
    ),
  ],
});

export const solvency = ({ run, figures: { capital } }: ReportSubject<{ capital?: Capital }>): Section[] =>
  capital
    ? [
        requirement(capital, run.kind !== 'entity'),
        cover(capital),
        creditAndTax(capital),
        riskMargin(capital),
      ]
    : [];

export const hedges = ({
  figures: { hedges = [], capital },
}: ReportSubject<Partial<BookFigures>>): Section => ({
  title: 'Hedges',
  tab: capital ? 'capital' : 'stresses',
  blocks: [
    table(
      'Hedges',
      [text('Position'), ['Years to run', 'decimal'], 'notional', 'value'],
      hedges.map((hedge) => pick(hedge, ['name', 'years', 'notional', 'value'])),
    ),
    capital?.hedging &&
      everywhere(
        table(
          'Hedge effectiveness',
          [text(), ...money('Without hedges', 'With hedges'), ['Effectiveness', 'percent']],
          [
            [
              'Market risk',
              capital.hedging.marketWithout,
              capital.market.total,
              capital.hedging.marketEffectiveness,
            ],
            ['SCR', capital.hedging.scrWithout, capital.scr, capital.hedging.effectiveness],
          ],
          'Effectiveness is 1 − capital with the hedges / capital without.',
        ),
      ),
  ],
});
