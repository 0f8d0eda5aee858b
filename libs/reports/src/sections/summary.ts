import {
  everywhere,
  figureRow,
  FILES,
  headline,
  money,
  notes,
  table,
  text,
  type Block,
  type Section,
} from '../document.js';
import { valuationDateOf, type BookFigures, type ReportSubject } from '../subject.js';
import { ownFundsTable } from './own-funds.js';

const counted = (count: number, one: string, many: string): string => `${count} ${count === 1 ? one : many}`;

export const warnings = ({ run }: ReportSubject<unknown>): Block => ({
  ...notes('Warnings', [
    ...run.warnings,
    run.approval?.supersededBy && `These figures were restated by run ${run.approval.supersededBy}.`,
  ]),
  shownIn: FILES,
});

/** What the signer should know before reading on. */
export function matters({
  figures: { capital, evidence, data, analysisOfChange },
}: ReportSubject<Partial<BookFigures>>): Block {
  const withStatus = (...statuses: string[]): number =>
    capital?.parameters.filter(({ status }) => statuses.includes(status)).length ?? 0;
  const [unconfirmed, own] = [withStatus('unconfirmed'), withStatus('supplied', 'overridden')];
  const flagged = data?.checks.filter(({ rows }) => rows > 0).length ?? 0;
  const { scrRatio, mcrRatio } = capital?.ownFunds ?? {};
  return notes('Matters to note', [
    (mcrRatio ?? 1) < 1 && 'Eligible own funds do not cover the MCR.',
    (scrRatio ?? 1) < 1 && 'Eligible own funds do not cover the SCR.',
    evidence &&
      (evidence.passed === null
        ? 'The scenarios are one draw, which cannot be tested.'
        : `The scenarios ${evidence.passed ? 'pass' : 'FAIL'} their tests of market consistency.`),
    analysisOfChange &&
      analysisOfChange.previous.regime !== capital?.regime.name &&
      `The previous quarter was under another regime, ${analysisOfChange.previous.regime}.`,
    unconfirmed > 0 &&
      `${counted(unconfirmed, 'parameter of the regime is', 'parameters of the regime are')} not confirmed against a source. See the report’s Basis.`,
    own > 0 &&
      `${counted(own, 'parameter was', 'parameters were')} supplied or overridden for this run. See the report’s Basis.`,
    ...(capital?.assumed ?? []),
    flagged > 0 &&
      `${counted(flagged, 'data check flags', 'data checks flag')} some rows. See the report’s Data.`,
  ]);
}

function comparison(subject: ReportSubject): Block | undefined {
  const { totals, capital, analysisOfChange } = subject.figures;
  if (!capital || !analysisOfChange) return undefined;
  const { previous, opening } = analysisOfChange;
  const row = (name: string, then: number | null, now: number | null) =>
    then !== null && now !== null && figureRow(name, then, now, now - then);
  return table(
    'Against the previous quarter',
    [text(), ...money(previous.valuationDate, valuationDateOf(subject) ?? '', 'Change')],
    [
      row('bestEstimate', opening.bestEstimate, totals.bestEstimate),
      row('riskMargin', previous.riskMargin, capital.riskMargin),
      row('ownFunds', previous.ownFunds, capital.ownFunds.total),
      row('scr', previous.scr, capital.scr),
      row('mcr', previous.mcr, capital.mcr),
      row('scrRatio', previous.scrRatio, capital.ownFunds.scrRatio),
    ],
  );
}

export function summary(subject: ReportSubject): Section {
  const { totals, capital, stresses, reverse, scenarios } = subject.figures;
  const { policies, bestEstimate, guaranteeValue } = totals;
  const figures = capital
    ? {
        bestEstimate,
        riskMargin: capital.riskMargin,
        ownFunds: capital.ownFunds.total,
        guaranteeValue,
        scr: capital.scr,
        scrRatio: capital.ownFunds.scrRatio,
        mcr: capital.mcr,
        mcrRatio: capital.ownFunds.mcrRatio,
      }
    : { bestEstimate, guaranteeValue, policies, scenarios };
  return {
    title: 'Summary',
    // The console opens on it.
    tab: capital ? 'capital' : (reverse ?? stresses)?.length ? 'stresses' : 'value',
    blocks: [
      everywhere(headline(figures)),
      comparison(subject),
      capital && ownFundsTable(capital, totals),
      warnings(subject),
      everywhere(matters(subject)),
    ],
  };
}
