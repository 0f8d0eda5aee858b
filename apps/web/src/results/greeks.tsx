import type { Schemas } from '../api/client.js';
import { Chart, categoryAxis, valueAxis } from '../ui/chart.js';
import { words, type Format } from '../ui/format.js';
import { Panels } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import { ToPolicies } from './to-policies.js';

/** Each Greek in the units that a desk quotes. */
const UNITS = [
  ['delta', 0.01, 'Change in guarantee value for a 1% rise'],
  ['rho', 0.0001, 'For a rise of one basis point'],
  ['vega', 0.01, 'For one point of volatility'],
  ['gamma', 0.0001, 'Change in that delta for a 1% rise'],
] as const;

export function Greeks({
  runId,
  greeks,
  money,
}: {
  runId: string;
  greeks: Schemas['Greeks'];
  money: Format;
}) {
  const present = UNITS.flatMap(([greek, unit, note]) => {
    const rows = Object.entries(greeks[greek] ?? {}).map(([key, value]) => ({
      key,
      value: value * unit,
      error: (greeks.standardErrors[greek]?.[key] ?? 0) * unit,
    }));
    if (greek === 'rho') rows.sort((a, b) => Number(a.key) - Number(b.key));
    return rows.length > 0 ? [{ greek, note, rows, by: greek === 'rho' ? 'Tenor in years' : 'Index' }] : [];
  });
  return (
    <Panels>
      {present.slice(0, 2).map(({ greek, note, rows, by }) => (
        <Chart
          key={greek}
          title={`${words(greek)} by ${greek === 'rho' ? 'tenor' : 'index'}`}
          note={note}
          height={220}
          option={{
            xAxis: categoryAxis(
              rows.map(({ key }) => key),
              by,
            ),
            yAxis: valueAxis(),
            series: [{ type: 'bar', barMaxWidth: 40, data: rows.map(({ value }) => value) }],
          }}
        />
      ))}
      {present.map(({ greek, note, rows, by }) => (
        <Table
          key={greek}
          title={words(greek)}
          note={note}
          rows={rows}
          columns={(column) => [
            column.text(
              by,
              (row) => row.key,
              ({ key, value }) => (
                <ToPolicies runId={runId} figure={`${greek}.${key}`} total={value}>
                  {key}
                </ToPolicies>
              ),
            ),
            column.figure(words(greek), (row) => row.value, money),
            column.figure('Standard error', (row) => row.error, money),
          ]}
        />
      ))}
    </Panels>
  );
}
