import { type Comparison, parts, type Study, type Survey, type Table } from './study.js';

const INTRODUCTION = `# Validation

The tables of [the papers](bibliography.md), recomputed by Highwater. \`npm run validate\` writes this page from \`validation/*.study.ts\`. It fails if a figure parts from the print without a stated reason, or from a separate recomputation where there is one. A row that parts is marked †. A simulated figure agrees if it is within three standard errors, the other side's included, and the rounding of the print.`;

function rowOf(table: Table, row: Comparison): string {
  const figure = (value: number): string => value.toFixed(table.decimals).replace(/^-([0.]+)$/, '$1');
  const { label, printed, ours } = row;
  const difference = printed === undefined ? '' : figure(ours - printed) + (parts(table, row) ? ' †' : '');
  return `| ${label} | ${printed ?? ''} | ${figure(ours)} | ${difference} |`;
}

const sectionOf = (table: Table): string[] => [
  `### ${table.title}`,
  table.basis,
  [
    '| Case | Printed | Ours | Difference |',
    '| --- | --: | --: | --: |',
    ...table.rows.map((row) => rowOf(table, row)),
  ].join('\n'),
  ...(table.reason ? [`† ${table.reason}`] : []),
];

function surveyOf({ title, basis, rows: [header, ...rows], findings }: Survey): string[] {
  const lines = header ? [header, header.map((_, i) => (i === 0 ? '---' : '--:')), ...rows] : [];
  const verdicts = findings.map(({ claim, holds, instead = '' }) =>
    `- ${holds ? 'Holds' : '**Does not hold**'}: ${claim} ${instead}`.trimEnd(),
  );
  return [
    `### ${title}`,
    basis,
    lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n'),
    verdicts.join('\n'),
  ].filter(Boolean);
}

export function reportOf(
  studies: readonly { study: Study; tables: readonly Table[]; surveys?: readonly Survey[] }[],
): string {
  const chapters = studies.flatMap(({ study, tables, surveys = [] }) => [
    `## ${study.title}`,
    ...(study.notes ? [study.notes.map((note) => `- ${note}`).join('\n')] : []),
    ...tables.flatMap(sectionOf),
    ...surveys.flatMap(surveyOf),
  ]);
  return `${[INTRODUCTION, ...chapters].join('\n\n')}\n`;
}
