import { describeShock } from '#runs';
import { EVERYWHERE, lossBar, money, notes, table, text, type Block, type Section } from '../document.js';
import { GREEKS, type Greek } from '../figures.js';
import { words } from '../formats.js';
import type { BookFigures, ReportSubject } from '../subject.js';
import { balanceSheetGreeks } from './balance-sheet-greeks.js';

const MOST_BARS = 15;

export function stresses({ figures: { stresses = [], reverse = [], capital } }: ReportSubject): Section {
  const largest = stresses
    .toSorted((a, b) => Math.abs(b.loss) - Math.abs(a.loss))
    .slice(0, MOST_BARS)
    .sort((a, b) => b.loss - a.loss);
  return {
    title: 'Stresses',
    tab: 'stresses',
    shownIn: EVERYWHERE,
    blocks: [
      largest.length > 1 && {
        type: 'bars',
        title: 'Largest losses and gains of own funds',
        bars: largest.map(({ name, loss }) => lossBar(name, loss)),
      },
      table(
        'Stresses',
        [
          text(),
          text('Shock'),
          ...money('Change in accounts', 'Change in guarantees', 'Gain on hedges'),
          'loss',
          'standardError',
        ],
        stresses.map(({ name, shock, difference, loss, lossStandardError }) => ({
          cells: [
            name,
            describeShock(shock),
            difference.accountValue,
            difference.guaranteeValue,
            difference.hedges,
            loss,
            lossStandardError,
          ],
          drill: { figure: `loss.${name}`, total: loss },
        })),
        `Each shock is instant and reaches every policy, on the base’s random numbers. The loss includes the change in base fees and expenses${capital ? ', and holds the risk margin fixed' : ''}.`,
      ),
      table(
        'Reverse stress tests',
        [text(), text('Shock that costs it'), ...money('Loss sought', 'Loss found'), 'standardError'],
        reverse.map(({ name, shock, found, target, loss, lossStandardError }) => [
          name,
          `${found ? '' : 'Not reached by '}${describeShock(shock)}`,
          target,
          loss,
          lossStandardError,
        ]),
      ),
    ],
  };
}

function greekBlocks(greek: Greek, greeks: NonNullable<BookFigures['greeks']>): Block[] {
  const { quoted, move } = GREEKS[greek];
  const byTenor = greek === 'rho';
  const lines = Object.entries(greeks[greek] ?? {})
    .sort(([a], [b]) => (byTenor ? Number(a) - Number(b) : a < b ? -1 : 1))
    .map(([key, value]) => ({ key, label: byTenor ? `${key}-year rate` : key, value: value * move }));
  // Gammas do not add up without their cross terms.
  const adds = greek !== 'gamma' && lines.length > 1;
  return [
    table(
      `${words(greek)}, ${quoted}`,
      [text(), [words(greek), 'greek'], ['Standard error', 'greek']],
      [
        ...lines.map(({ key, label, value }) => ({
          cells: [label, value, (greeks.standardErrors[greek]?.[key] ?? 0) * move],
          drill: { figure: `${greek}.${key}`, total: value },
        })),
        adds && { cells: ['Total', lines.reduce((sum, { value }) => sum + value, 0)], strong: true },
      ],
      `Of the guarantee value, before hedges.${byTenor ? ' It holds the accounts still.' : ''}`,
    ),
    {
      type: 'bars',
      title: `${words(greek)} by ${byTenor ? 'tenor' : 'index'}`,
      bars: lines.map(({ label, value }) => lossBar(label, value)),
      shownIn: lines.length > 1 ? ['console'] : [],
    },
  ];
}

export const greeks = ({ figures, figures: { greeks, products = [] } }: ReportSubject): Section | undefined =>
  greeks && {
    title: 'Greeks',
    tab: 'greeks',
    shownIn: EVERYWHERE,
    blocks: [
      ...(Object.keys(GREEKS) as Greek[]).flatMap((greek) => greekBlocks(greek, greeks)),
      ...balanceSheetGreeks(figures),
      notes(
        'Method',
        products.map(
          ({ name, greeks: method }) =>
            `${name}: ${method === 'adjoint' ? 'by the adjoint' : 'by central differences, because its value may jump'}.`,
        ),
      ),
    ],
  };
