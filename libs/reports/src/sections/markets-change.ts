import { ATTRIBUTION_TERMS, type AnalysisOfChange } from '#runs';
import { money, strong, table, text, type Block, type Section } from '../document.js';
import { written } from '../formats.js';
import type { ReportSubject } from '../subject.js';
import { experienceLabel } from './change-words.js';

const SOURCES: Readonly<Record<string, string>> = {
  prices: 'Its prices',
  indices: 'Its indices’ prices',
  funds: 'Implied by the funds',
  forward: 'Not known: taken as expected',
};

function attribution(lines: AnalysisOfChange['attribution'] = []): Block {
  const FIGURES = ['outgo', 'hedges', 'ownFunds'] as const;
  return table(
    'The step of markets, by Greeks',
    [text(), ...money('Rise in provisions', 'Gain on hedges', 'Gain in own funds'), 'standardError'],
    [
      ...lines.map((line) => [
        `${ATTRIBUTION_TERMS[line.term]}${line.index === undefined ? '' : `: ${line.index}`}`,
        ...FIGURES.map((figure) => line[figure]),
        line.standardError,
      ]),
      lines.length > 0 &&
        strong('Markets', ...FIGURES.map((figure) => lines.reduce((sum, line) => sum + line[figure], 0))),
    ],
    'Provisions are the best estimate beyond the accounts. The Greeks are those of the book and market that last quarter expected for today, in log returns. ' +
      'The residual is what they miss of the same move made at once; the last line is what the actual path adds to that.',
  );
}

export function marketsAndExperience({
  figures: { analysisOfChange: change },
}: ReportSubject): Section | undefined {
  if (!change?.markets) return undefined;
  const { funds, indices, rates, expectedReturn } = change.markets;
  const from = (source: string, rows = 0): string =>
    SOURCES[source] ?? `Inferred from ${written(rows, 'count')} accounts`;
  return {
    title: 'Markets and experience',
    tab: 'change',
    blocks: [
      table(
        'Returns',
        [
          text(),
          ['Return', 'rate'],
          ['Volatility then', 'percent'],
          ['Volatility now', 'percent'],
          text('From'),
        ],
        [
          ...indices.map(({ name, return: made, volatility, source }) => [
            `Index ${name}`,
            made,
            volatility?.previous,
            volatility?.current,
            from(source),
          ]),
          ...funds.map(({ name, return: made, source, rows }) => [
            `Fund ${name}`,
            made,
            null,
            null,
            from(source, rows),
          ]),
        ],
        `Last quarter’s curve expected ${written(expectedReturn, 'rate')}. A fund’s return is after its fee.`,
      ),
      table(
        'Spot rates',
        [text('Years'), ['Then', 'rate'], ['Expected for today', 'rate'], ['Today', 'rate']],
        rates.map(({ years, previous, expected, current }) => [years, previous, expected, current]),
      ),
      attribution(change.attribution),
      table(
        'Actual against expected',
        [
          text(),
          ['Actual', 'decimal'],
          ['Expected', 'decimal'],
          ['By count', 'percent'],
          ['By account', 'percent'],
          ['Standard deviations out', 'decimal'],
        ],
        (change.experience ?? [])
          .filter(({ expected, actual }) => expected + actual > 0)
          .map(({ cause, actual, expected, standardDeviation, actualAccounts, expectedAccounts }) => [
            experienceLabel(cause),
            actual,
            expected,
            expected > 0 ? actual / expected : null,
            expectedAccounts > 0 ? actualAccounts / expectedAccounts : null,
            standardDeviation > 0 ? (actual - expected) / standardDeviation : null,
          ]),
        'Expected on last quarter’s basis, at its forward rates.',
      ),
    ],
  };
}
