import { present, strong, table, type Block, type Cell, type Section } from '../document.js';
import { valuationDateOf, type ReportSubject } from '../subject.js';

const counted = (count: number, one: string, many: string): string => `${count} ${count === 1 ? one : many}`;

/** What the signer should know before reading on. */
function mattersOf({ run, figures: { capital, evidence, data, analysisOfChange } }: ReportSubject): string[] {
  const withStatus = (...statuses: string[]): number =>
    capital?.parameters.filter(({ status }) => statuses.includes(status)).length ?? 0;
  const [unconfirmed, own] = [withStatus('unconfirmed'), withStatus('supplied', 'overridden')];
  const flagged = data?.checks.filter(({ rows }) => rows > 0).length ?? 0;
  const { scrRatio, mcrRatio } = capital?.ownFunds ?? {};
  return present([
    (mcrRatio ?? 1) < 1 && 'Eligible own funds do not cover the MCR.',
    (scrRatio ?? 1) < 1 && 'Eligible own funds do not cover the SCR.',
    evidence.passed === true && 'The scenarios pass their tests of market consistency.',
    ...run.warnings,
    analysisOfChange &&
      analysisOfChange.previous.regime !== capital?.regime.name &&
      `The previous quarter was under another regime, ${analysisOfChange.previous.regime}.`,
    unconfirmed > 0 &&
      `${counted(unconfirmed, 'parameter of the regime is', 'parameters of the regime are')} not confirmed against a source. See Basis.`,
    own > 0 &&
      `${counted(own, 'parameter was', 'parameters were')} supplied or overridden for this run. See Basis.`,
    ...(capital?.assumed ?? []),
    flagged > 0 && `${counted(flagged, 'data check flags', 'data checks flag')} some rows. See Data.`,
    run.approval?.supersededBy && `These figures were restated by run ${run.approval.supersededBy}.`,
  ]);
}

function balanceSheet({ figures: { totals, capital } }: ReportSubject): Block | undefined {
  if (!capital) return undefined;
  const { ownFunds, riskMargin, technicalProvisions } = capital;
  return table(
    'Own funds',
    [
      ['', 'text'],
      ['Amount', 'money'],
    ],
    [
      ['Assets held for unit-linked contracts', totals.accountValue],
      ['Listed hedges', ownFunds.hedges],
      ['Other assets less other liabilities', ownFunds.otherNetAssets],
      strong('Technical provisions', -technicalProvisions),
      { cells: ['Unit liability', -totals.accountValue], indent: 1 },
      { cells: ['Guarantees: claims less rider fees', -totals.guaranteeValue], indent: 1 },
      { cells: ['Base fees less expenses', totals.baseFees - totals.expenses], indent: 1 },
      { cells: ['Risk margin', -riskMargin], indent: 1 },
      strong('Own funds', ownFunds.total),
    ],
  );
}

function comparison(subject: ReportSubject): Block | undefined {
  const { totals, capital, analysisOfChange } = subject.figures;
  if (!capital || !analysisOfChange) return undefined;
  const { previous, opening } = analysisOfChange;
  const row = (name: string, then: number, now: number): Cell[] => [name, then, now, now - then];
  const [then, now] = [previous.scrRatio, capital.ownFunds.scrRatio];
  return table(
    'Against the previous quarter',
    [
      ['', 'text'],
      [previous.valuationDate, 'money'],
      [valuationDateOf(subject), 'money'],
      ['Change', 'money'],
    ],
    [
      row('Best estimate', opening.bestEstimate, totals.bestEstimate),
      row('Risk margin', previous.riskMargin, capital.riskMargin),
      row('Own funds', previous.ownFunds, capital.ownFunds.total),
      row('SCR', previous.scr, capital.scr),
      row('MCR', previous.mcr, capital.mcr),
      then !== null &&
        now !== null &&
        strong('SCR cover', ...[then, now, now - then].map((value): Cell => ({ value, format: 'percent' }))),
    ],
  );
}

export function summary(subject: ReportSubject): Section {
  const { totals, capital } = subject.figures;
  const headline: Block = {
    type: 'headline',
    figures: capital
      ? [
          ['Best estimate', totals.bestEstimate, 'money'],
          ['Risk margin', capital.riskMargin, 'money'],
          ['Own funds', capital.ownFunds.total, 'money'],
          ['Guarantee value', totals.guaranteeValue, 'money'],
          ['SCR', capital.scr, 'money'],
          ['SCR cover', capital.ownFunds.scrRatio, 'percent'],
          ['MCR', capital.mcr, 'money'],
          ['MCR cover', capital.ownFunds.mcrRatio, 'percent'],
        ]
      : [
          ['Account value', totals.accountValue, 'money'],
          ['Best estimate', totals.bestEstimate, 'money'],
          ['Guarantee value', totals.guaranteeValue, 'money'],
          ['Its standard error', totals.standardError, 'money'],
        ],
  };
  const notes = mattersOf(subject);
  return {
    title: 'Summary',
    blocks: present<Block>([
      headline,
      comparison(subject),
      balanceSheet(subject),
      notes.length > 0 && { type: 'notes', title: 'Matters to note', notes },
    ]),
  };
}
