import type { ReactNode } from 'react';
import type { Result } from '../api/client.js';
import { moneyFor } from '../ui/format.js';
import { Calibration } from './calibration.js';
import { Capital } from './capital.js';
import { Change } from './change.js';
import { Disclosures } from './disclosures.js';
import { Hedging } from './hedging.js';
import { Stresses } from './stresses.js';
import { CashFlows } from './cash-flows.js';
import { Evidence } from './evidence.js';
import { Greeks } from './greeks.js';
import { Policies } from './policies.js';
import { Value, type Valued } from './value.js';

export type Tab = readonly [path: string, label: string, view: () => ReactNode];

export const REPORTED_KINDS = ['valuation', 'stress', 'capital', 'quarter'];

function bookTabs(result: Valued): Tab[] {
  const { runId, totals, risk, greeks, evidence } = result;
  const tabs: (Tab | undefined)[] = [
    ['value', 'Value', () => <Value result={result} />],
    risk && ['cash-flows', 'Cash flows and risk', () => <CashFlows result={result} />],
    greeks && [
      'greeks',
      'Greeks',
      () => <Greeks runId={runId} greeks={greeks} money={moneyFor(totals.accountValue / 1000)} />,
    ],
    evidence && ['tests', 'Scenario tests', () => <Evidence evidence={evidence} />],
    ['policies', 'Policies', () => <Policies result={result} />],
  ];
  return tabs.filter((tab) => tab !== undefined);
}

const stressTabs = (result: Result<'stress' | 'capital' | 'quarter'>): Tab[] =>
  result.stresses.length > 0 || result.reverse
    ? [['stresses', 'Stresses', () => <Stresses result={result} />]]
    : [];

const capitalTab = (result: Result<'capital' | 'quarter'>): Tab => [
  'capital',
  'Capital',
  () => <Capital result={result} />,
];

export function tabsOf(result: Result): Tab[] {
  switch (result.kind) {
    case 'valuation':
      return bookTabs(result);
    case 'stress':
      return [...stressTabs(result), ...bookTabs(result)];
    case 'capital':
      return [capitalTab(result), ...stressTabs(result), ...bookTabs(result)];
    case 'quarter': {
      const analysis = result.analysisOfChange;
      const change: Tab[] = analysis
        ? [['change', 'Analysis of change', () => <Change analysis={analysis} />]]
        : [];
      return [
        capitalTab(result),
        ...change,
        ...stressTabs(result),
        ...bookTabs(result),
        ['checks', 'Checks and specimens', () => <Disclosures result={result} />],
      ];
    }
    case 'calibration':
      return [['fits', 'Fits', () => <Calibration result={result} />]];
    case 'hedging':
      return [['strategies', 'Strategies', () => <Hedging result={result} />]];
  }
}
