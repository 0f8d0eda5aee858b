import type { ValueAtRiskFigures } from '#runs';
import { DETAIL, everywhere, money, series, table, text, type Block, type Section } from '../document.js';
import { level, written } from '../formats.js';
import { measuresTable, moveCell } from './value-at-risk.js';

type Figures = ValueAtRiskFigures;
type Proxy = NonNullable<Figures['proxy']>;
type Scenario = Figures['revalued'][number];

const TESTS = { likely: 'Likely scenarios', tail: 'The tail', wide: 'Widely spread points' };
const ROLES = { likely: 'Likely', at: 'At the VaR', beyond: 'Beyond the VaR', wide: 'Wide' };

function plots({ revalued }: Figures, { limit }: Proxy): Block[] {
  const proxies = revalued.map(({ proxy = 0 }) => proxy);
  const ends = [Math.min(...proxies), Math.max(...proxies)];
  const byRole = (up: (scenario: Scenario) => number) =>
    Object.entries(ROLES).map(([role, label]) => {
      const some = revalued.filter((each) => each.role === role);
      return series(
        label,
        'points',
        some.map(({ proxy = 0 }) => proxy),
        some.map(up),
      );
    });
  const x = { label: 'Loss by the proxy', tight: true };
  return [
    {
      type: 'plot',
      title: 'Full revaluation against the proxy',
      note: 'the proxy was fitted to none of these points',
      x,
      y: { tight: true },
      series: [series('', 'guide', ends, ends), ...byRole(({ loss }) => loss)],
    },
    {
      type: 'plot',
      title: 'Full revaluation less the proxy',
      note: 'the lines are the limit on the root mean square',
      x,
      series: [
        ...[limit, -limit].map((bound) => series('', 'guide', ends, [bound, bound])),
        ...byRole(({ loss, proxy = 0 }) => loss - proxy),
      ],
    },
  ];
}

/** Such as "equity^2 × lapse". */
function termOf({ variables }: Proxy, term: readonly number[]): string {
  const powers = [...new Set(term)].map((k) => {
    const power = term.filter((other) => other === k).length;
    return power > 1 ? `${variables[k].name}^${power}` : variables[k].name;
  });
  return powers.join(' × ') || 'Constant';
}

export function proxyValidation(figures: Figures): Section | undefined {
  const { proxy, factors, revalued, horizon } = figures;
  if (!proxy) return undefined;
  const detail = (block: Block): Block => ({ ...block, shownIn: DETAIL });
  return {
    title: 'Validation of the proxy',
    sheet: 'Proxy',
    tab: 'proxy',
    blocks: [
      everywhere(
        table(
          'Tests of the proxy',
          [text(), ['Points', 'count'], ...money('Mean error', 'Root mean square', 'Limit'), text('Result')],
          proxy.tests.map(({ name, points, meanError, rootMeanSquare, passed }) => [
            TESTS[name],
            points,
            meanError,
            rootMeanSquare,
            passed === null ? null : proxy.limit,
            passed === null ? 'Not judged' : passed ? 'Passed' : 'FAILED',
          ]),
          `An error is a full revaluation less the proxy, inner noise included. The proxy has ${proxy.terms.length} terms, fitted to ${written(proxy.fittingPoints, 'count')} other points. The wide points only set the error of an estimate.`,
        ),
      ),
      ...plots(figures, proxy),
      proxy.rejectedLoss &&
        detail(measuresTable('What the FAILED proxy would have given', horizon.levels, proxy.rejectedLoss)),
      table(
        'Fitted range',
        [text('Factor'), text('Name'), ...money('From', 'To', 'With no move')],
        factors.map((factor) => [
          factor.label,
          factor.name,
          ...[factor.low, factor.high, factor.neutral].map((value) => moveCell(factor, value)),
        ]),
      ),
      detail(
        table(
          'Points valued in full',
          [text('Scenario'), text('Role'), ...money('Loss', 'Standard error', 'Proxy', 'Error')],
          revalued.map(({ scenario, role, level: at, loss, standardError, proxy: fitted = 0 }) => [
            scenario,
            at === undefined ? ROLES[role] : `${ROLES[role]} ${level(at)}`,
            loss,
            standardError,
            fitted,
            loss - fitted,
          ]),
        ),
      ),
      detail(
        table(
          'Terms of the proxy',
          [text('Term'), ...money('Coefficient')],
          proxy.terms.map(({ variables, coefficient }) => [termOf(proxy, variables), coefficient]),
          'Of the loss before hedges. Each variable is scaled to run from −1 to 1 over the fitting points.',
        ),
      ),
    ],
  };
}
