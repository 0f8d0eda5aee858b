// Draws the server's document. Its labels, units and digits are the report's.
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Schemas } from '../api/client.js';
import { words } from '../ui/format.js';
import { Filter, Panels, Stats, useAddress } from '../ui/layout.js';
import { Warnings } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';
import { Bars, Plot } from './charts.js';

export type Shown = Schemas['ShownDocument'];
type Section = Schemas['ShownSection'];
type Row = Schemas['ShownTable']['rows'][number];

/** In characters: what half the page holds, and the longest text that stays on one line. */
const [HALF_WIDTH, LONGEST_LINE] = [84, 48];

export const policyLink = (runId: string, policy: string, label = policy) => (
  <Link href={`/runs/${runId}/policies?${new URLSearchParams({ policy })}`}>{label}</Link>
);

const isStress = (figure: string): boolean => figure.startsWith('loss.');

/** A total stays plain text where the run keeps no such figure by policy. A stress can be valued again. */
function linked({ runId = '', policyColumns }: Shown, { drill }: Row, text: string): ReactNode {
  if (drill && 'policy' in drill) return policyLink(runId, drill.policy);
  if (!drill || !(policyColumns.some(({ key }) => key === drill.figure) || isStress(drill.figure)))
    return text;
  const query = new URLSearchParams({
    sort: drill.total < 0 ? drill.figure : `-${drill.figure}`,
    ...(drill.group !== undefined && { group: String(drill.group) }),
  });
  return <Link href={`/runs/${runId}/policies?${query}`}>{text}</Link>;
}

function DocumentTable({ document, table }: { document: Shown; table: Schemas['ShownTable'] }) {
  const { title, note, rows } = table;
  const columns = table.columns.map(({ label, kind }, i): Column<Row> => ({
    title: label,
    value: ({ cells }) => cells[i].value,
    format: kind === 'figure' ? String : undefined,
    show: (row) => {
      const { text } = row.cells[i];
      return (
        <span
          className={text.length > LONGEST_LINE ? 'wrap' : undefined}
          style={{ paddingLeft: i === 0 ? 14 * (row.indent ?? 0) : 0 }}
        >
          {i === 0 ? linked(document, row, text) : text}
        </span>
      );
    },
  }));
  const width = columns.reduce(
    (sum, { title }, i) =>
      sum + 3 + rows.reduce((most, { cells }) => Math.max(most, cells[i].text.length), title.length),
    0,
  );
  return (
    <Table
      title={title}
      footnote={note}
      wide={width > HALF_WIDTH}
      whole={rows.some(({ indent }) => indent)}
      rows={rows}
      rowClass={({ strong }) => (strong ? 'total' : undefined)}
      columns={columns}
    />
  );
}

function Block({ document, block }: { document: Shown; block: Section['blocks'][number] }) {
  switch (block.type) {
    case 'table':
      return <DocumentTable document={document} table={block} />;
    case 'bars':
      return <Bars {...block} />;
    case 'plot':
      return <Plot {...block} />;
    default:
      return null;
  }
}

/** Headlines and notes stand above the panels. `children` are further panels. */
function Blocks({ document, sections, children }: Props) {
  const blocks = sections.flatMap((section) => section.blocks);
  return (
    <>
      {blocks.map((block, i) =>
        block.type === 'headline' ? (
          <Stats key={i} items={block.figures.map(({ label, text }) => [label, text])} />
        ) : (
          block.type === 'notes' && <Warnings key={i} title={block.title ?? 'Notes'} warnings={block.notes} />
        ),
      )}
      <Panels>
        {children}
        {blocks.map((block, i) => (
          <Block key={i} document={document} block={block} />
        ))}
      </Panels>
    </>
  );
}

interface Props {
  document: Shown;
  sections: readonly Section[];
  children?: ReactNode;
}

export function DocumentView({ document, sections, children }: Props) {
  const [address] = useAddress();
  const choices = sections.flatMap(({ choice }) => choice ?? []);
  const chosen = choices.find(({ of, name }) => address[of] === name) ?? choices.at(0);
  return (
    <>
      <Blocks document={document} sections={sections.filter(({ choice }) => !choice)}>
        {children}
      </Blocks>
      {chosen && (
        <div className="choice">
          <div className="filters">
            <Filter
              name={chosen.of}
              label={words(chosen.of)}
              options={choices.map(({ name }) => [name, name])}
            />
          </div>
          <Blocks document={document} sections={sections.filter(({ choice }) => choice === chosen)} />
        </div>
      )}
      <p className="note">{[document.subtitle, document.units].filter(Boolean).join(' · ')}</p>
    </>
  );
}
