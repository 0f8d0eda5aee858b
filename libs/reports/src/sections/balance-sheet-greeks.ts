import type { BalanceSheetGreeks } from '#runs';
import { DETAIL, table, text, type Block, type Cell } from '../document.js';
import { GREEKS } from '../figures.js';
import type { BookFigures } from '../subject.js';

type GreekSet = BalanceSheetGreeks['ownFunds']['standardErrors'];

/** Each Greek that the run has, with how to read it from a set for the move that a desk quotes. */
function linesOf({ ownFunds }: BalanceSheetGreeks): { label: string; read: (set: GreekSet) => number }[] {
  const keys = (of: object = {}): string[] => Object.keys(of).sort();
  const lines = (
    greek: Exclude<keyof GreekSet, 'crossGamma'>,
    label: (key: string) => string,
    move: number,
  ) =>
    keys(ownFunds[greek])
      .sort((a, b) => (greek === 'rho' ? Number(a) - Number(b) : 0))
      .map((key) => ({ label: label(key), read: (set: GreekSet) => move * (set[greek]?.[key] ?? 0) }));
  return [
    ...lines('delta', (index) => `Delta: ${index}`, GREEKS.delta.move),
    ...lines('conventionalGamma', (index) => `Conventional gamma: ${index}`, GREEKS.gamma.move),
    ...keys(ownFunds.crossGamma).flatMap((a, i, all) =>
      all.slice(i + 1).map((b) => ({
        label: `Cross-gamma: ${a}, ${b}`,
        read: (set: GreekSet) => GREEKS.gamma.move * (set.crossGamma?.[a][b] ?? 0),
      })),
    ),
    ...lines('vega', (index) => `Vega: ${index}`, GREEKS.vega.move),
    ...lines('rho', (tenor) => `Rho: ${tenor}-year rate`, GREEKS.rho.move),
  ];
}

export function balanceSheetGreeks({ balanceSheetGreeks: greeks, stresses = [] }: BookFigures): Block[] {
  if (!greeks) return [];
  const lines = linesOf(greeks);
  const sets = [greeks.bestEstimate, greeks.hedges, greeks.ownFunds, greeks.ownFunds.standardErrors];
  const stressed = stresses.flatMap(({ name, balanceSheetGreeks: own }): Cell[][] =>
    own ? [[name, ...lines.map(({ read }) => read(own.ownFunds))]] : [],
  );
  return [
    table(
      'Greeks of the balance sheet',
      [
        text(),
        ...['Best estimate', 'Hedges', 'Own funds', 'Standard error'].map(
          (label) => [label, 'greek'] as const,
        ),
      ],
      lines.map(({ label, read }) => [label, ...sets.map(read)]),
      'For a rise of 1%, a point of volatility or a basis point. The best estimate includes the accounts, and a rate moves a bond index by its duration. ' +
        'Own funds hold the risk margin fixed.',
    ),
    {
      ...table(
        'Greeks of own funds after each stress',
        [text(), ...lines.map(({ label }) => [label, 'greek'] as const)],
        stressed,
      ),
      shownIn: DETAIL,
    },
  ];
}
