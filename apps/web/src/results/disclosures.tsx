import type { Result } from '../api/client.js';
import { decimal, percent, whole } from '../ui/format.js';
import { Panels } from '../ui/layout.js';
import { Table } from '../ui/table.js';

const rate = (value: number): string => percent(value, 3);

export const Disclosures = ({ result: { data, specimens } }: { result: Result<'quarter'> }) => (
  <Panels>
    <Table
      wide
      title="Data checks"
      rows={data.checks}
      columns={(column) => [
        column.text('Check', (row) => row.check),
        column.figure('Rows flagged', (row) => row.rows, whole),
        column.text('Such as', (row) => row.examples.join(', ')),
      ]}
    />
    <Table
      wide
      title="Specimen puts"
      note="As a share of today’s level"
      rows={specimens.puts}
      columns={(column) => [
        column.text('On', (row) => row.underlying),
        column.figure('Years', (row) => row.years, whole),
        column.text('Strike', (row) => row.strikeRule),
        column.figure('Price', (row) => row.price, rate),
        column.figure('Standard error', (row) => row.standardError, rate),
        column.figure('Exact', (row) => row.exactPrice, rate),
        column.figure('Implied volatility', (row) => row.impliedVolatility, percent),
      ]}
    />
    <Table
      title="Zero-coupon yields"
      note="Annually compounded"
      rows={specimens.yields}
      columns={(column) => [
        column.figure('Years', (row) => row.years, decimal(0)),
        column.figure('Curve', (row) => row.curve, rate),
        column.figure('Simulated', (row) => row.simulated, rate),
      ]}
    />
  </Panels>
);
