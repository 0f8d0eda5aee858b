import { Link } from 'wouter';
import type { Schemas } from '../api/client.js';
import { useMay } from '../api/queries.js';
import { Chart, categoryAxis, legend, valueAxis } from '../ui/chart.js';
import { nameOf, percent, valuationDateOf, whole } from '../ui/format.js';
import { Panel, Panels, Stats, Status, Verdict } from '../ui/layout.js';
import { Table } from '../ui/table.js';

type Overview = Schemas['EntityOverview'];
type Solvency = Schemas['Solvency'];

const cover = (ratio: number | null): string => (ratio === null ? 'No requirement' : percent(ratio));

const Standing = ({ solvency: { valuationDate, currency, ...figures } }: { solvency: Solvency }) => (
  <Stats
    items={[
      ['SCR cover', cover(figures.scrRatio), `Approved, at ${valuationDate}`],
      ['Own funds', whole(figures.ownFunds), currency],
      ['SCR', whole(figures.scr), currency],
      ['MCR cover', cover(figures.mcrRatio), figures.regime],
    ]}
  />
);

function Close({ close: { run, solvency, flaggedChecks, scenariosPass } }: Pick<Overview, 'close'>) {
  const done = run.status === 'completed';
  const [page, count] = [`/runs/${run.runId}`, run.warnings.length];
  return (
    <Panel title={`Close of ${valuationDateOf(run)}`}>
      <dl className="steps">
        <dt>Run</dt>
        <dd>
          <Link href={page}>{nameOf(run)}</Link> <Status run={{ ...run, approval: null }} />
        </dd>
        {solvency && (
          <>
            <dt>Result</dt>
            <dd>
              SCR cover {cover(solvency.scrRatio)}: own funds of {whole(solvency.ownFunds)} and an SCR of{' '}
              {whole(solvency.scr)} {solvency.currency}
            </dd>
          </>
        )}
        {flaggedChecks !== null && (
          <>
            <dt>Data</dt>
            <dd>
              <Verdict good={flaggedChecks === 0}>
                {flaggedChecks === 0 ? 'no row flagged' : `rows flagged by ${flaggedChecks} of the checks`}
              </Verdict>
            </dd>
          </>
        )}
        {scenariosPass !== null && (
          <>
            <dt>Scenarios</dt>
            <dd>
              <Verdict good={scenariosPass}>
                {scenariosPass ? 'pass their tests' : 'fail their tests'}
              </Verdict>
            </dd>
          </>
        )}
        <dt>{run.error ? 'Error' : 'Warnings'}</dt>
        <dd>{run.error ?? (count === 0 ? 'None' : count)}</dd>
        <dt>Approval</dt>
        <dd>
          {run.approval ? <Status run={run} /> : done ? 'Awaits an approver' : 'Not yet'}
          {run.approval && ` by ${run.approval.approvedBy}`}
        </dd>
      </dl>
    </Panel>
  );
}

function History({ approved }: Pick<Overview, 'approved'>) {
  // Amounts in two currencies cannot share an axis.
  const { currency } = approved[approved.length - 1];
  const bars = (name: string, key: 'ownFunds' | 'scr') => ({
    name,
    type: 'bar' as const,
    barMaxWidth: 36,
    data: approved.map((quarter) => (quarter.currency === currency ? quarter[key] : null)),
  });
  return (
    <Chart
      title="Solvency over the quarters"
      note={`Approved figures, in ${currency}`}
      height={220}
      option={{
        legend: legend(),
        xAxis: categoryAxis(approved.map(({ valuationDate }) => valuationDate)),
        yAxis: [
          valueAxis(),
          { type: 'value', splitLine: { show: false }, axisLabel: { formatter: '{value}%' } },
        ],
        series: [
          bars('Own funds', 'ownFunds'),
          bars('SCR', 'scr'),
          {
            name: 'SCR cover (right)',
            type: 'line',
            yAxisIndex: 1,
            data: approved.map(({ scrRatio }) => scrRatio && 100 * scrRatio),
          },
        ],
      }}
    />
  );
}

export function Entity({ name, approved, close, toFollow }: Overview) {
  const [title, last] = [name || 'Runs that name no entity', approved.at(-1)];
  const mayGoOn = useMay('run') && toFollow !== null;
  return (
    <section className="entity" aria-label={title}>
      <div className="heading">
        <h2>{title}</h2>
        {mayGoOn && (
          <Link className="button" href={`/new?next=${toFollow}`}>
            Start next quarter
          </Link>
        )}
      </div>
      {last ? <Standing solvency={last} /> : <p className="note">No figures have been approved yet.</p>}
      <Panels>
        <Close close={close} />
        {last && <History approved={approved} />}
        {last && (
          <Table
            wide
            title="Approved quarters"
            rows={approved.toReversed()}
            columns={({ text, figure }) => [
              text(
                'Valuation date',
                (row) => row.valuationDate,
                (row) => <Link href={`/runs/${row.runId}`}>{row.valuationDate}</Link>,
              ),
              text('Regime', (row) => row.regime),
              text('Currency', (row) => row.currency),
              figure('Own funds', (row) => row.ownFunds, whole),
              figure('SCR', (row) => row.scr, whole),
              figure('SCR cover', (row) => row.scrRatio, cover),
              figure('MCR cover', (row) => row.mcrRatio, cover),
            ]}
          />
        )}
      </Panels>
    </section>
  );
}
