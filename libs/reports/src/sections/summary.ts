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
import { written } from '../formats.js';
import { valuationDateOf, type BookFigures, type ReportSubject } from '../subject.js';
import { ownFundsTable } from './own-funds.js';
import { whatMoved } from './what-moved.js';

const counted = (count: number, one: string, many: string): string => `${count} ${count === 1 ? one : many}`;

export const warnings = ({ run }: ReportSubject<unknown>): Block => ({
  ...notes('Warnings', [
    ...run.warnings,
    run.approval?.supersededBy && `These figures were restated by run ${run.approval.supersededBy}.`,
  ]),
  shownIn: FILES,
});

function commentary({ run }: ReportSubject): Block {
  const { commentary: given = '' } = run.spec as { commentary?: string };
  return notes(
    'The actuary’s commentary',
    given.split(/\n\s*\n/).map((paragraph) => paragraph.replace(/\s+/g, ' ').trim()),
  );
}

/** Each shared basis as it stands now, and for a quarter the sections that come from none. */
function basisNotes({ run, bases }: ReportSubject<unknown>): string[] {
  if (!bases) return [];
  const own = ['assumptions', 'products'].filter(
    (section) => section in run.spec && !bases.some(({ sections }) => sections.includes(section)),
  );
  return [
    ...bases.map(({ sections, name, version, approval }) => {
      const state = approval
        ? `approved by ${approval.approvedBy} on ${approval.approvedAt.slice(0, 10)}`
        : 'which is NOT approved';
      return `The basis of the ${sections.join(' and ')} is ${name === undefined ? 'a shared file' : `${name} version ${version}`}, ${state}.`;
    }),
    ...(run.kind === 'quarter' && own.length > 0
      ? [`The ${own.join(' and ')} are this run’s own, and come from no approved basis.`]
      : []),
  ];
}

function dataNote({ figures }: ReportSubject<Partial<BookFigures>>): string | undefined {
  const { data, analysisOfChange } = figures;
  const flagged = data?.checks.filter(({ rows }) => rows > 0) ?? [];
  if (flagged.length === 0)
    return analysisOfChange?.markets && 'Every row follows from last quarter, and no data check flags any.';
  const step = analysisOfChange?.steps.find((each) => each.step === 'data');
  const effect =
    step && Math.abs(step.bestEstimate) >= 0.5
      ? ` Accounts and bases that do not follow move the best estimate by ${written(step.bestEstimate, 'money', figures.totals?.accountValue)}.`
      : '';
  const examples = [...new Set(flagged.map((check) => check.examples[0]))].slice(0, 5).join(', ');
  return `${counted(flagged.length, 'data check flags', 'data checks flag')} some rows, such as ${examples}.${effect} See the report’s Data.`;
}

/** What the signer should know before reading on. */
export function matters(subject: ReportSubject<Partial<BookFigures>>): Block {
  const { capital, evidence, analysisOfChange } = subject.figures;
  const withStatus = (...statuses: string[]): number =>
    capital?.parameters.filter(({ status }) => statuses.includes(status)).length ?? 0;
  const [unconfirmed, own] = [withStatus('unconfirmed'), withStatus('supplied', 'overridden')];
  const { scrRatio, mcrRatio } = capital?.ownFunds ?? {};
  return notes('Matters to note', [
    (mcrRatio ?? 1) < 1 && 'Eligible own funds do not cover the MCR.',
    (scrRatio ?? 1) < 1 && 'Eligible own funds do not cover the SCR.',
    dataNote(subject),
    ...basisNotes(subject),
    evidence &&
      (evidence.passed === null
        ? 'The scenarios are one draw, which cannot be tested.'
        : `The scenarios ${evidence.passed ? 'pass' : 'FAIL'} their tests of market consistency${evidence.passed && evidence.conclusive === false ? ', but some tests are too noisy to detect an error of 1%' : ''}.`),
    analysisOfChange &&
      analysisOfChange.previous.regime !== capital?.regime.name &&
      `The previous quarter was under another regime, ${analysisOfChange.previous.regime}.`,
    unconfirmed > 0 &&
      `${counted(unconfirmed, 'parameter of the regime is', 'parameters of the regime are')} not confirmed against a source. See the report’s Basis.`,
    own > 0 &&
      `${counted(own, 'parameter was', 'parameters were')} supplied or overridden for this run. See the report’s Basis.`,
    ...(capital?.assumed ?? []),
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
  const moved = whatMoved(subject);
  return {
    title: 'Summary',
    // The console opens on it.
    tab: capital ? 'capital' : (reverse ?? stresses)?.length ? 'stresses' : 'value',
    blocks: [
      everywhere(headline(figures)),
      moved && everywhere(moved),
      commentary(subject),
      comparison(subject),
      capital && ownFundsTable(capital, totals),
      warnings(subject),
      everywhere(matters(subject)),
    ],
  };
}
