import type { Capital } from '#runs';
import { FILES, table, text, type Section } from '../document.js';
import { words } from '../formats.js';
import type { ReportSubject } from '../subject.js';

const LONGEST_VALUE = 400;
/** The report's title and summary give these. */
const TITLE_KEYS = ['kind', 'valuationDate', 'commentary'];
/** Each of their entries gets a line of its own. */
const EXPANDED = [
  'products',
  'market',
  'market.indices',
  'market.funds',
  'exposures',
  'assumptions',
  'entity',
  'books',
  'counterparties',
  'reinsurance',
  'strategies',
  'factors',
];

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** `type` first and the rest by name, since the store keeps no order. */
const entriesOf = (value: object): [string, unknown][] =>
  Object.entries(value).sort(([a], [b]) => (a === 'type' ? -1 : b === 'type' || a > b ? 1 : -1));

function inWords(value: unknown, files: ReadonlyMap<string, string>, nested = false): string {
  if (typeof value === 'string') return files.get(value) ?? value;
  if (Array.isArray(value)) return `[${value.map((item) => inWords(item, files, true)).join(', ')}]`;
  if (!isRecord(value)) return String(value);
  const listed = entriesOf(value)
    .map(([key, item]) => `${key} ${inWords(item, files, true)}`)
    .join(', ');
  return nested ? `(${listed})` : listed;
}

const shortened = (value: string): string =>
  value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value;

export function basis({ run }: ReportSubject<unknown>, capital?: Capital): Section {
  const files = new Map(run.inputs.map(({ datasetId, fileName }) => [datasetId, fileName]));
  const linesOf = (path: string, value: unknown): string[][] =>
    typeof value === 'object' && value !== null && EXPANDED.includes(path)
      ? entriesOf(value).flatMap(([key, item]) => linesOf(`${path}.${key}`, item))
      : [[path, shortened(inWords(value, files))]];
  return {
    title: 'Basis',
    tab: 'basis',
    blocks: [
      capital &&
        table(
          'Parameters that are not confirmed, or are this run’s own',
          [
            ['Parameter', 'text'],
            ['Value', 'text'],
            ['Status and source', 'text'],
          ],
          capital.parameters.map(({ key, description, value, status, source }) => [
            `${key}: ${description}`,
            shortened(inWords(value, files)),
            `${words(status)}. ${source}`,
          ]),
          `${capital.regime.title}, parameters of ${capital.regime.version}. Every other parameter that was used is confirmed, some of them only in a third party’s transcription; "highwater regimes ${capital.regime.name}" gives each source.`,
        ),
      table(
        'As specified',
        [
          ['Key', 'text'],
          ['Value', 'text'],
        ],
        entriesOf(run.spec).flatMap(([key, value]) => (TITLE_KEYS.includes(key) ? [] : linesOf(key, value))),
      ),
    ],
  };
}

const instant = (iso: string | null): string => (iso ? `${iso.slice(0, 16).replace('T', ' ')} UTC` : '');

export function record({ run }: ReportSubject<unknown>): Section {
  const { approval } = run;
  const columns = [text(), ['', 'code'] as const];
  const identity = [
    ['Run', run.runId],
    ['Result hash', run.resultHash],
  ];
  return {
    title: 'Record of the run',
    sheet: 'Record',
    tab: 'basis',
    shownIn: FILES,
    blocks: [
      { ...table('', columns, identity), shownIn: ['terminal'] },
      table('Record of the run', columns, [
        ...identity,
        ['Engine version', run.engineVersion],
        ...(run.release
          ? [['Release', `${run.release.version}, commit ${run.release.commit ?? 'unknown'}`]]
          : []),
        ['Submitted by', run.submittedBy],
        ['Finished', instant(run.finishedAt)],
        ['Approved', approval ? `${instant(approval.approvedAt)} by ${approval.approvedBy}` : 'Not yet'],
      ]),
      table(
        'Inputs',
        [
          ['File or run', 'text'],
          ['SHA-256', 'code'],
        ],
        [
          ...run.inputs.map(({ path, fileName, datasetId }) => [`${path}: ${fileName}`, datasetId]),
          ...run.sources.map(({ path, runId, resultHash }) => [`${path}: ${runId}`, resultHash]),
        ],
        `"highwater replay ${run.runId}" computes every figure again from these inputs.`,
      ),
    ],
  };
}
