import type { ReactNode } from 'react';
import type { Result } from '../api/client.js';
import { Fan, LossDistribution } from './cash-flows.js';
import { DocumentView, type Shown } from './document.js';
import { Policies } from './policies.js';
import { StressGrid } from './stress-grid.js';
import { WhatIf } from './what-if.js';

export type Tab = readonly [path: string, label: string, view: () => ReactNode];

/** The charts that the document cannot hold: they read further rows, or more than the reports show. */
function liveCharts(tab: string, result: Result): ReactNode {
  if (tab === 'stresses' && 'stresses' in result)
    return <StressGrid runId={result.runId} stresses={result.stresses} />;
  if (tab !== 'cash-flows' || !('risk' in result)) return null;
  const { runId, risk, cashFlows } = result;
  return (
    <>
      <LossDistribution runId={runId} risk={risk} />
      {cashFlows &&
        (['claims', 'riderFees'] as const).map((flow) => <Fan key={flow} years={cashFlows} flow={flow} />)}
    </>
  );
}

export function tabsOf(document: Shown, result: Result): Tab[] {
  const labels = new Map(document.sections.map(({ tab }) => [tab.path, tab.label]));
  const tabs = [...labels].map(([path, label]): Tab => [
    path,
    label,
    () => (
      <DocumentView document={document} sections={document.sections.filter(({ tab }) => tab.path === path)}>
        {liveCharts(path, result)}
      </DocumentView>
    ),
  ]);
  if (result.kind === 'value-at-risk' && result.proxy?.passed)
    return [...tabs, ['what-if', 'What if', () => <WhatIf result={result} />]];
  if (!('totals' in result)) return tabs;
  return [
    ...tabs,
    ['policies', 'Policies', () => <Policies result={result} columns={document.policyColumns} />],
  ];
}
