import type { EntityFigures } from '#runs';
import { everywhere, headline, money, pick, strong, table, text, type Section } from '../document.js';
import type { ReportSubject } from '../subject.js';
import { ownFundsTable } from './own-funds.js';
import { matters, warnings } from './summary.js';

const AMOUNTS = ['accountValue', 'bestEstimate', 'recoverables', 'riskMargin', 'scr'] as const;

export const totalOf = ({ books }: EntityFigures, key: (typeof AMOUNTS)[number]): number =>
  books.reduce((sum, book) => sum + book[key], 0);

export function entitySummary(subject: ReportSubject<EntityFigures>): Section {
  const { figures } = subject;
  const { riskMargin, ownFunds, scr, mcr } = figures.capital;
  const [accountValue, bestEstimate, recoverables] = AMOUNTS.map((key) => totalOf(figures, key));
  return {
    title: 'Summary',
    tab: 'capital',
    blocks: [
      everywhere(
        headline({
          bestEstimate,
          riskMargin,
          ownFunds: ownFunds.total,
          scr,
          scrRatio: ownFunds.scrRatio,
          mcr,
          mcrRatio: ownFunds.mcrRatio,
        }),
      ),
      everywhere(
        table(
          'Books',
          [
            text('Book'),
            text('Currency'),
            ['Exchange rate', 'factor'],
            'accountValue',
            'bestEstimate',
            ...money('Recoverables'),
            'riskMargin',
            'scr',
          ],
          [
            ...figures.books.map((book) => pick(book, ['name', 'currency', 'exchangeRate', ...AMOUNTS])),
            strong(
              'The entity',
              figures.capital.currency,
              null,
              accountValue,
              bestEstimate,
              recoverables,
              riskMargin,
              scr,
            ),
          ],
          "A book's risk margin and SCR are as it would be alone, so they do not add up to the entity's.",
        ),
      ),
      ownFundsTable(figures.capital, { accountValue, bestEstimate }),
      warnings(subject),
      everywhere(matters(subject)),
    ],
  };
}
