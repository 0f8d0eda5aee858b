import type { MoveEstimate, ValueAtRiskFigures } from '#runs';
import {
  everywhere,
  EVERYWHERE,
  figureRow,
  headline,
  money,
  notes,
  series,
  strong,
  table,
  text,
  waterfall,
  type Block,
  type Cell,
  type ReportDocument,
  type Section,
} from '../document.js';
import { level, written } from '../formats.js';
import type { ReportSubject } from '../subject.js';
import { warnings } from './summary.js';

type Figures = ValueAtRiskFigures;
type Loss = NonNullable<Figures['loss']>;

const SOURCES = { gaussian: 'a Gaussian copula', student: 'a Student copula', file: 'a file' };
const MEASURES = { var: 'VaR', cte: 'CTE' } as const;
/** The factors that a table of scenarios has columns for. */
const MOST_FACTORS_SHOWN = 6;
const SCENARIOS_SHOWN = 10;

export const moveCell = ({ unit }: { unit: string }, value: number): Cell => ({
  value,
  format: unit === 'state' ? 'factor' : 'rate',
});

export const measuresTable = (title: string, levels: readonly number[], loss: Loss): Block =>
  table(
    title,
    [text(), ...money('Loss', '95% from', 'to', 'Error: outer', 'inner', 'proxy')],
    levels.flatMap((at) =>
      (['var', 'cte'] as const).map((which) => {
        const { outer, inner, proxy } = loss.errors[which][at];
        const label = `${MEASURES[which]} ${level(at)}`;
        return [label, loss[which][at], ...loss.confidence[which][at], outer, inner, proxy];
      }),
    ),
    'The interval takes in three standard errors: from the sampling of outer scenarios, from the inner ones, and from the proxy.',
  );

function distribution({ horizon }: Figures, loss: Loss): Block {
  const shares = loss.histogram.counts.map((count) => count / horizon.count);
  const mark = (label: string, at: number) => series(label, 'guide', [at, at], [0, Math.max(...shares)]);
  return {
    type: 'plot',
    title: 'Distribution of the loss',
    note: 'the end bars hold the tails',
    x: { label: 'Loss of own funds', tight: true },
    y: { unit: 'percent' },
    series: [
      series('Share of scenarios', 'columns', loss.histogram.middles, shares),
      mark('Mean', loss.mean),
      mark(`VaR ${level(horizon.mainLevel)}`, loss.var[horizon.mainLevel]),
    ],
  };
}

function overview(subject: ReportSubject<Figures>): Section {
  const { figures } = subject;
  const { horizon, today, loss, method, standardFormula } = figures;
  const at = horizon.mainLevel;
  const measure = (which: keyof typeof MEASURES) =>
    [[`${MEASURES[which]} ${level(at)}`, 'money'], loss?.[which][at] ?? 'Not given'] as const;
  const { figures: others } = headline({ ownFunds: today.ownFunds, scr: standardFormula?.scr });
  return {
    title: 'Value at risk',
    tab: 'value-at-risk',
    shownIn: EVERYWHERE,
    blocks: [
      { type: 'headline', figures: [measure('var'), measure('cte'), ...others] },
      warnings(subject),
      notes('Matters to note', [
        !loss && 'The proxy FAILED its test, so the run gives no VaR or CTE.',
        `The loss is over ${horizon.months} months, in ${written(horizon.count, 'count')} outer scenarios from ${SOURCES[horizon.source]}.`,
        method === 'nested'
          ? 'Every scenario was valued in full, by plain nesting.'
          : loss && 'The proxy passed its test, and the tail was revalued in full.',
        'The loss leaves out any change in the risk margin, tax, and assets that are neither units nor listed.',
        !standardFormula &&
          'Own funds are only those that this book and its hedges create, before any risk margin.',
      ]),
      loss && measuresTable('Loss of own funds', horizon.levels, loss),
      loss && distribution(figures, loss),
      {
        ...table(
          'Today',
          [text(), ...money('Amount')],
          [
            figureRow('policies', today.policies),
            figureRow('accountValue', today.accountValue),
            figureRow('bestEstimate', today.bestEstimate),
            { cells: figureRow('standardError', today.standardError), indent: 1 },
            ['Listed hedges and assets', today.hedges],
            loss && ['Mean loss by the horizon', loss.mean],
            loss && { cells: figureRow('standardError', loss.standardErrors.mean), indent: 1 },
          ],
        ),
        shownIn: ['page', 'workbook', 'console'],
      },
    ],
  };
}

function drivers({ horizon, factors, contributions, loss, revalued }: Figures): Section {
  const parts = factors.map((factor, k) => ({ factor, k, ...contributions?.factors[k] }));
  const bySize = parts.toSorted((a, b) => Math.abs(b.contribution ?? 0) - Math.abs(a.contribution ?? 0));
  const shown = bySize.slice(0, MOST_FACTORS_SHOWN);
  const title = `VaR ${level(horizon.mainLevel)}`;
  const rest: [string, number][] = contributions
    ? [
        ['With no move', contributions.still],
        ['Correction by full revaluation', contributions.correction],
      ]
    : [];
  const tail = revalued
    .filter((each) => each.level === horizon.mainLevel && each.role === 'beyond')
    .sort((a, b) => b.loss - a.loss);
  const step = Math.ceil(tail.length / SCENARIOS_SHOWN);
  return {
    title: 'What drives the tail',
    sheet: 'Tail',
    tab: 'value-at-risk',
    blocks: loss
      ? [
          contributions &&
            waterfall(
              `From each factor to the ${title}`,
              [
                ...bySize.map(({ factor, contribution = 0 }) => ({
                  label: factor.label,
                  value: contribution,
                })),
                ...rest.map(([label, value]) => ({ label, value })),
              ],
              title,
            ),
          everywhere(
            table(
              `Factors at the ${title}`,
              [
                text(),
                ['Mean move', 'rate'],
                ...(contributions ? money('Contribution', 'Standard error') : []),
              ],
              [
                ...bySize.map(({ factor, contribution, standardError }) => [
                  factor.label,
                  moveCell(factor, factor.atVar),
                  contribution,
                  standardError,
                ]),
                ...rest.map(([label, value]) => [label, null, value]),
                contributions && strong(title, null, loss.var[horizon.mainLevel]),
              ],
              'Means over the scenarios around the VaR. A contribution is the factor’s Shapley value by the proxy, and its error is that of the mean alone.',
            ),
          ),
          table(
            'Scenarios beyond the VaR, valued in full',
            [
              text('Scenario'),
              ...money('Loss', 'Gain on hedges'),
              ...shown.map(({ factor }) => [factor.label, 'rate'] as const),
            ],
            tail
              .filter((_, i) => i % step === 0)
              .map(({ scenario, loss, hedgeGain, moves }) => [
                scenario,
                loss,
                hedgeGain,
                ...shown.map(({ factor, k }) => moveCell(factor, moves[k])),
              ]),
            'They are spread over the tail. The table of scenarios has every outer scenario, with all its moves.',
          ),
        ]
      : [],
  };
}

function comparison({ standardFormula, loss, horizon }: Figures): Section | undefined {
  if (!standardFormula) return undefined;
  const { bscr, scr } = standardFormula;
  const risks = standardFormula.risks.filter(({ charge, alone }) => charge || alone !== null);
  const ratio = (own: number | null | undefined, charge: number | null): number | null =>
    charge && typeof own === 'number' ? own / charge : null;
  const together = loss?.var[horizon.mainLevel];
  return {
    title: 'Against the standard formula',
    sheet: 'Standard formula',
    tab: 'value-at-risk',
    shownIn: EVERYWHERE,
    blocks: [
      table(
        'Each risk alone, at 99.5%',
        [text(), ...money('Standard formula', 'This run', 'Standard error'), ['Ratio', 'decimal']],
        [
          ...risks.map(({ label, charge, alone, standardError }) => [
            label,
            charge ?? 'No charge',
            alone ?? 'Not measured',
            standardError,
            ratio(alone, charge),
          ]),
          strong(
            'Basic SCR, and VaR',
            bscr,
            together ?? 'Not given',
            loss?.standardErrors.var[horizon.mainLevel],
            ratio(together, bscr),
          ),
          figureRow('scr', scr),
        ],
        'The formula’s life shocks count only the policies that they hurt; this run’s factors reach every policy, so gains offset losses. Its figure for mortality and longevity is the greater of the two. The basic SCR includes any entered modules, and the SCR operational risk and the adjustments.',
      ),
    ],
  };
}

export const valueAtRisk = (subject: ReportSubject<Figures>): (Section | undefined)[] => [
  overview(subject),
  drivers(subject.figures),
  comparison(subject.figures),
];

export function estimateDocument(estimate: MoveEstimate): ReportDocument {
  const { months, factors, ownFundsToday, loss, hedgeGain, ownFunds, standardError, confidence } = estimate;
  return {
    title: `Estimate of own funds after ${months} months`,
    subtitle: 'From the run’s proxy, in today’s money. It is not a valuation.',
    size: Math.max(Math.abs(ownFundsToday), Math.abs(loss)),
    sections: [
      {
        title: 'Estimate',
        tab: 'value-at-risk',
        shownIn: EVERYWHERE,
        blocks: [
          table(
            'Own funds',
            [text(), ...money('Amount')],
            [
              ['Today', ownFundsToday],
              ['Less the loss', loss],
              { cells: ['after a gain on hedges of', hedgeGain], indent: 1 },
              strong('Estimate after the move', ownFunds),
              { cells: figureRow('standardError', standardError), indent: 1 },
              { cells: ['95% from', confidence[0]], indent: 1 },
              { cells: ['to', confidence[1]], indent: 1 },
            ],
          ),
          table(
            'Factor',
            [text(), ...money('Move', 'Fitted from', 'to')],
            factors.map((factor) => [
              factor.name,
              ...[factor.move, factor.low, factor.high].map((value) => moveCell(factor, value)),
            ]),
          ),
        ],
      },
    ],
  };
}
