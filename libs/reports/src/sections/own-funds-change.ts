import { OWN_FUNDS_CAUSES } from '#runs';
import { everywhere, money, strong, table, text, waterfall, type Section } from '../document.js';
import { valuationDateOf, type ReportSubject } from '../subject.js';
import { partLabel } from './change-words.js';

/** Below this, an amount is rounding. */
export const isShown = ({ amount }: { amount: number }): boolean => Math.abs(amount) >= 0.005;

export function ownFundsChange(subject: ReportSubject): Section | undefined {
  const { ownFunds, scr = [], previous } = subject.figures.analysisOfChange ?? {};
  if (!ownFunds || !previous) return undefined;
  const dates = [previous.valuationDate, valuationDateOf(subject) ?? ''];
  const lines = ownFunds.lines.filter(
    (line) => [line, ...line.parts].some(isShown) || line.cause === 'other',
  );
  const chart = waterfall(
    'Change in own funds',
    lines.map(({ cause, amount }) => ({ label: OWN_FUNDS_CAUSES[cause], value: amount })),
    'Whole change',
  );
  const tones = { adverse: 'favourable', favourable: 'adverse', total: 'total' } as const;
  return {
    title: 'Change in own funds and the SCR',
    sheet: 'Own funds and SCR',
    tab: 'change',
    blocks: [
      // A rise in own funds is welcome, where that in a liability is not.
      { ...chart, bars: chart.bars.map((bar) => ({ ...bar, tone: tones[bar.tone] })) },
      everywhere(
        table(
          'Own funds by cause',
          [text(), ...money('Of which', 'Gain')],
          [
            strong(`At ${dates[0]}`, null, ownFunds.opening),
            ...lines.flatMap(({ cause, amount, parts }) => [
              { cells: [OWN_FUNDS_CAUSES[cause], null, amount], indent: 1 },
              ...parts
                .filter(isShown)
                .map((each) => ({ cells: [partLabel(cause, each.part), each.amount], indent: 2 })),
            ]),
            strong(`At ${dates[1]}`, null, ownFunds.closing),
          ],
          'Fees, claims and expenses are modelled, and hedges are last quarter’s, held unchanged. The last line is what the stated net assets and hedges ' +
            'show beyond that: trading, coupons, other returns, the first cash of new business, other business, and any error.',
        ),
      ),
      table(
        'The SCR by module',
        [text(), ...money(...dates, 'Change')],
        scr
          .filter(({ depth, previous, current }) => depth <= 3 && (previous !== 0 || current !== 0))
          .map(({ label, depth, previous, current }) => ({
            cells: [label, previous, current, current - previous],
            indent: depth,
            strong: depth === 0,
          })),
      ),
    ],
  };
}
