import { Link } from 'wouter';
import type { Run, Schemas } from '../api/client.js';
import { entityOf, instant, nameOf, valuationDateOf, words } from '../ui/format.js';
import { Table } from '../ui/table.js';
import { basisAddress } from './basis.js';

const ofRun = (run: Run) => ({
  name: nameOf(run),
  href: `/runs/${run.runId}`,
  kind: words(run.kind),
  entity: entityOf(run),
  date: valuationDateOf(run),
  headline: run.headline && `${run.headline.label} ${run.headline.text}`,
  by: run.submittedBy,
  since: run.finishedAt,
});

const ofBasis = (basis: Schemas['BasisView']): ReturnType<typeof ofRun> => ({
  name: `${basis.name}, version ${basis.version}`,
  href: basisAddress(basis),
  kind: 'Basis',
  entity: '',
  date: '',
  headline: null,
  by: basis.addedBy,
  since: basis.addedAt,
});

export function Awaiting({ runs, bases }: Schemas['Overview']['awaiting']) {
  if (runs.length + bases.length === 0) return <p className="note">Nothing awaits your approval.</p>;
  return (
    <Table
      title="Awaiting your approval"
      rows={[...bases.map(ofBasis), ...runs.map(ofRun)]}
      columns={({ text }) => [
        text(
          'Name',
          ({ name }) => name,
          ({ name, href }) => <Link href={href}>{name}</Link>,
        ),
        text('Kind', ({ kind }) => kind),
        text('Entity', ({ entity }) => entity),
        text('Valuation date', ({ date }) => date),
        text('Headline', ({ headline }) => headline),
        text('From', ({ by }) => by),
        text('Since', ({ since }) => instant(since)),
      ]}
    />
  );
}
