import { present, type ReportDocument } from './document.js';
import { hedging, solvency } from './sections/capital.js';
import { data, scenarioTests, specimens } from './sections/evidence.js';
import { basis, record } from './sections/provenance.js';
import { greeks, stresses } from './sections/sensitivities.js';
import { summary } from './sections/summary.js';
import { templates } from './sections/templates.js';
import { analysisOfChange, bestEstimate, cashFlows } from './sections/valuation.js';
import { valuationDateOf, type ReportSubject } from './subject.js';

const TITLES: Readonly<Record<string, string>> = {
  valuation: 'Valuation',
  stress: 'Stress tests',
  capital: 'Capital',
  quarter: 'Quarterly report',
};

export const REPORTED_KINDS = Object.keys(TITLES);

const longDate = (iso: string): string =>
  new Date(iso).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

export function composeReport(subject: ReportSubject): ReportDocument {
  const { run, figures } = subject;
  const { capital, totals } = figures;
  return {
    title: `${TITLES[run.kind]} at ${longDate(valuationDateOf(subject))}`,
    subtitle: present([capital?.entity, capital?.regime.title]).join(' · '),
    runId: run.runId,
    currency: capital?.currency,
    size: Math.max(totals.accountValue, Math.abs(totals.bestEstimate)),
    sections: present([
      summary(subject),
      bestEstimate(subject),
      analysisOfChange(subject),
      ...solvency(subject),
      stresses(subject),
      hedging(subject),
      greeks(subject),
      ...cashFlows(subject),
      ...templates(subject),
      ...scenarioTests(subject),
      specimens(subject),
      data(subject),
      basis(subject),
      record(subject),
    ]),
  };
}
