import { describeShock } from '#runs';
import { present, table, type Block, type Section } from '../document.js';
import type { ReportSubject } from '../subject.js';

const MOST_BARS = 15;

export function stresses({
  figures: { stresses = [], reverse, capital },
}: ReportSubject): Section | undefined {
  if (stresses.length === 0 && !reverse) return undefined;
  const worst = stresses.toSorted((a, b) => b.loss - a.loss).slice(0, MOST_BARS);
  return {
    title: 'Stresses',
    blocks: present<Block>([
      worst.length > 1 && {
        type: 'bars',
        title: `Loss of own funds${stresses.length > MOST_BARS ? `: the ${MOST_BARS} costliest stresses` : ''}`,
        bars: worst.map(({ name, loss }) => ({
          label: name,
          from: 0,
          to: loss,
          tone: loss > 0 ? 'adverse' : 'favourable',
        })),
      },
      stresses.length > 0 &&
        table(
          undefined,
          [
            ['Stress', 'text'],
            ['Shock', 'text'],
            ...['Change in guarantees', 'Gain on hedges', 'Loss of own funds', 'Standard error'].map(
              (header) => [header, 'money'] as const,
            ),
          ],
          stresses.map(({ name, shock, difference, loss, lossStandardError }) => [
            name,
            describeShock(shock),
            difference.guaranteeValue,
            difference.hedges,
            loss,
            lossStandardError,
          ]),
          `Each shock is instant and reaches every policy, on the base’s random numbers. The loss includes the change in base fees and expenses${capital ? ', and holds the risk margin fixed' : ''}.`,
        ),
      reverse &&
        table(
          'Reverse stress tests',
          [
            ['Test', 'text'],
            ['Shock that costs it', 'text'],
            ['Loss sought', 'money'],
            ['Loss found', 'money'],
            ['Standard error', 'money'],
          ],
          reverse.map(({ name, shock, found, target, loss, lossStandardError }) => [
            name,
            `${found ? '' : 'Not reached by '}${describeShock(shock)}`,
            target,
            loss,
            lossStandardError,
          ]),
        ),
    ]),
  };
}

/** The move that each Greek is quoted for. */
const GREEKS = {
  delta: ['Delta, for a rise of 1%', 0.01],
  gamma: ['Gamma, the change in that delta for 1%', 0.0001],
  vega: ['Vega, for a point of volatility', 0.01],
  rho: ['Rho, for a basis point', 0.0001],
} as const;

export function greeks({ figures: { greeks } }: ReportSubject): Section | undefined {
  if (!greeks) return undefined;
  const rows = (Object.keys(GREEKS) as (keyof typeof GREEKS)[]).flatMap((greek) => {
    const [title, move] = GREEKS[greek];
    const keys = Object.keys(greeks[greek] ?? {}).sort((a, b) =>
      greek === 'rho' ? Number(a) - Number(b) : a < b ? -1 : 1,
    );
    const values = keys.map((key) => (greeks[greek]?.[key] ?? 0) * move);
    if (keys.length === 0) return [];
    return [
      // Gammas do not add up without their cross terms.
      { cells: [title, greek === 'gamma' ? null : values.reduce((a, b) => a + b)], strong: true },
      ...keys.map((key, i) => ({
        cells: [
          greek === 'rho' ? `${key}-year rate` : key,
          values[i],
          (greeks.standardErrors[greek]?.[key] ?? 0) * move,
        ],
        indent: 1,
      })),
    ];
  });
  const columns = [
    ['', 'text'],
    ['Change in guarantee value', 'money'],
    ['Standard error', 'money'],
  ] as const;
  return {
    title: 'Greeks',
    blocks: [
      table(
        undefined,
        columns,
        rows,
        'Before hedges, and without base fees or expenses. Rho holds the accounts still.',
      ),
    ],
  };
}
