import type {
  CalibrationFigures,
  EntityFigures,
  HedgingFigures,
  ProjectionFigures,
  ValueAtRiskFigures,
} from '#runs';
import { present, type ReportDocument } from './document.js';
import { policyColumn } from './figures.js';
import { calibration } from './sections/calibration.js';
import { hedges, solvency } from './sections/capital.js';
import { analysisOfChange } from './sections/change.js';
import { entitySummary, totalOf } from './sections/entity.js';
import { data, scenarioTests, specimens } from './sections/evidence.js';
import { hedging } from './sections/hedging.js';
import { marketsAndExperience } from './sections/markets-change.js';
import { ownFundsChange } from './sections/own-funds-change.js';
import { basis, record } from './sections/provenance.js';
import { greeks, stresses } from './sections/sensitivities.js';
import { summary } from './sections/summary.js';
import { templates } from './sections/templates.js';
import { bestEstimate, cashFlowsAndRisk } from './sections/valuation.js';
import { projection } from './sections/projection.js';
import { proxyValidation } from './sections/value-at-risk-proxy.js';
import { valueAtRisk } from './sections/value-at-risk.js';
import { variation } from './sections/variation.js';
import { sizeOf, valuationDateOf, type ReportSubject } from './subject.js';

type Body = Omit<ReportDocument, 'title' | 'runId'>;

/** In order. Each gives nothing for a result that lacks its figures. */
const BOOK_SECTIONS = [
  summary,
  ownFundsChange,
  bestEstimate,
  analysisOfChange,
  marketsAndExperience,
  solvency,
  stresses,
  hedges,
  greeks,
  cashFlowsAndRisk,
  ({ figures }: ReportSubject) => templates(figures.capital, figures.totals.bestEstimate),
  variation,
  scenarioTests,
  specimens,
  data,
];

function bookBody(subject: ReportSubject): Body {
  const { capital } = subject.figures;
  return {
    subtitle: present([capital?.entity, capital?.regime.title]).join(' · '),
    currency: capital?.currency,
    size: sizeOf(subject.figures),
    policyColumns: subject.policyColumns?.filter((key) => !key.endsWith('.standardError')).map(policyColumn),
    sections: [...BOOK_SECTIONS.flatMap((section) => section(subject)), basis(subject, capital)],
  };
}

function entityBody(subject: ReportSubject<EntityFigures>): Body {
  const { capital } = subject.figures;
  const bestEstimate = totalOf(subject.figures, 'bestEstimate');
  return {
    subtitle: present([capital.entity, capital.regime.title]).join(' · '),
    currency: capital.currency,
    size: Math.abs(bestEstimate),
    sections: [
      entitySummary(subject),
      ...solvency(subject),
      hedges(subject),
      ...templates(capital, bestEstimate),
      basis(subject, capital),
    ],
  };
}

const hedgingBody = (subject: ReportSubject<HedgingFigures>): Body => ({
  size: Math.max(subject.figures.unhedged.max, -subject.figures.unhedged.min),
  sections: [...hedging(subject), basis(subject)],
});

const calibrationBody = (subject: ReportSubject<CalibrationFigures>): Body => ({
  size: 0,
  sections: [...calibration(subject), basis(subject)],
});

function valueAtRiskBody(subject: ReportSubject<ValueAtRiskFigures>): Body {
  const { today, standardFormula } = subject.figures;
  return {
    subtitle: present([standardFormula?.entity, standardFormula?.regime]).join(' · '),
    currency: standardFormula?.currency,
    size: Math.max(today.accountValue, Math.abs(today.bestEstimate)),
    sections: [...valueAtRisk(subject), proxyValidation(subject.figures), basis(subject)],
  };
}

function projectionBody(subject: ReportSubject<ProjectionFigures>): Body {
  const { entity, regime, currency, paths } = subject.figures;
  const { unitAssets, bestEstimate } = paths[0].years[0].balanceSheet;
  return {
    subtitle: present([entity, regime]).join(' · '),
    currency,
    size: Math.max(unitAssets, Math.abs(bestEstimate)),
    sections: [...projection(subject), basis(subject)],
  };
}

const KINDS: Readonly<Record<string, readonly [title: string, body: (subject: never) => Body]>> = {
  valuation: ['Valuation', bookBody],
  stress: ['Stress tests', bookBody],
  capital: ['Capital', bookBody],
  quarter: ['Quarterly report', bookBody],
  entity: ['Capital of the entity', entityBody],
  hedging: ['Hedging study', hedgingBody],
  'value-at-risk': ['Value at risk', valueAtRiskBody],
  projection: ['Projected solvency', projectionBody],
  calibration: ['Calibration', calibrationBody],
};

/** A later release may have stored a kind that this one does not know. */
export const isReported = (kind: string): boolean => Object.hasOwn(KINDS, kind);

const longDate = (iso: string): string =>
  new Date(iso).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

/** `figures` are those of the run's kind. */
export function composeReport(subject: ReportSubject<object>): ReportDocument {
  const [title, bodyOf] = KINDS[subject.run.kind];
  const body = bodyOf(subject as never);
  const date = valuationDateOf(subject);
  return {
    ...body,
    title: date ? `${title} at ${longDate(date)}` : title,
    runId: subject.run.runId,
    sections: [...body.sections, record(subject)],
  };
}
