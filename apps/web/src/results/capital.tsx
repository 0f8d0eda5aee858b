import type { Result } from '../api/client.js';
import { Chart, categoryAxis, valueAxis } from '../ui/chart.js';
import { moneyFor, percent, significant, whole } from '../ui/format.js';
import { Panels, Stats } from '../ui/layout.js';
import { Warnings } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { ToPolicies } from './to-policies.js';

export function Capital({
  result: { runId, capital, totals },
}: {
  result: Pick<Result<'capital'>, 'runId' | 'capital' | 'totals'>;
}) {
  const { regime, currency, scr, mcr, ownFunds, hedging, tree, shocks, runOff, parameters } = capital;
  const money = moneyFor(totals.accountValue);
  const cover = (ratio: number | null): string =>
    ratio === null ? 'No ratio' : `Covered ${percent(ratio, 0)}`;
  const largest = Math.max(...tree.map(({ value }) => Math.abs(value)));
  return (
    <>
      <Stats
        items={[
          ['SCR', money(scr), cover(ownFunds.scrRatio)],
          ['MCR', money(mcr), cover(ownFunds.mcrRatio)],
          ['Risk margin', money(capital.riskMargin)],
          [
            'Technical provisions',
            money(capital.technicalProvisions),
            `Best estimate ${money(totals.bestEstimate)}`,
          ],
          ...(typeof hedging?.effectiveness === 'number'
            ? [
                [
                  'Hedge effectiveness',
                  percent(hedging.effectiveness),
                  `SCR without: ${money(hedging.scrWithout)}`,
                ] as const,
              ]
            : []),
        ]}
      />
      <Warnings title="Taken as zero or by default" warnings={capital.assumed} />
      <Panels>
        <Table
          whole
          title="SCR tree"
          note={`${regime.title}, in ${currency}`}
          rows={tree.filter(({ value, depth }) => value !== 0 || depth === 0)}
          rowClass={({ depth }) => (depth <= 1 ? 'total' : undefined)}
          columns={(column) => [
            column.text(
              'Module',
              (row) => row.label,
              ({ label, depth, entered }) => (
                <span style={{ paddingLeft: 14 * depth }}>
                  {label} {entered && <span className="note">entered</span>}
                </span>
              ),
            ),
            column.figure('Charge', (row) => row.value, money),
            column.text(
              '',
              () => '',
              ({ value }) => (
                <i
                  className={value < 0 ? 'bar gain' : 'bar'}
                  style={{ width: (140 * Math.abs(value)) / largest }}
                />
              ),
            ),
          ]}
        />
        <div className="stack">
          <Table
            whole
            title="Shocks"
            note={`Loss of own funds, in ${currency}`}
            rows={shocks}
            columns={(column) => [
              column.text(
                'Shock',
                (row) => row.label,
                ({ key, label }) => (
                  <ToPolicies runId={runId} figure={`scr.${key}`}>
                    {label}
                  </ToPolicies>
                ),
              ),
              column.figure('Policies', (row) => row.policies, whole),
              column.figure('Loss', (row) => row.loss, money),
              column.figure('Standard error', (row) => row.standardError, money),
            ]}
          />
          <Chart
            title="Run-off of the SCR"
            note="On which the risk margin is charged"
            height={300}
            option={{
              xAxis: categoryAxis(
                runOff.map(({ year }) => year),
                'Year',
              ),
              yAxis: valueAxis(),
              series: [{ type: 'bar', data: runOff.map((year) => year.scr) }],
            }}
          />
        </div>
        <Table
          wide
          title="Parameters that are unconfirmed, supplied or overridden"
          rows={parameters}
          columns={(column) => [
            column.text(
              'Parameter',
              (row) => row.description,
              (row) => <span className="wrap">{row.description}</span>,
            ),
            column.figure(
              'Value',
              ({ value }) =>
                typeof value === 'number' ? value : typeof value === 'string' ? 'A rule' : 'A table',
              significant,
            ),
            column.text('Status', (row) => row.status),
            column.text(
              'Source',
              (row) => row.source,
              (row) => <span className="wrap">{row.source}</span>,
            ),
          ]}
        />
      </Panels>
    </>
  );
}
