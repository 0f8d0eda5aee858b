import { dirname } from 'node:path';
import type { Command } from 'commander';
import type { RunView } from '#api';
import type { Page } from '#store';
import { withClient } from '../client.js';
import { fetchResult, type OutputOptions } from '../fetch-result.js';
import { datasetId, makeFolder } from '../files.js';
import { reportUnfinished, waitFor } from '../follow.js';
import { RUN_ARGUMENT, subcommandsOf, wholeNumber, workersOption, type ClientOptions } from '../options.js';
import { instant, printJson, printWarnings, table } from '../output/print.js';
import { describeResult } from '../output/result.js';
import { saveTable, TABLE_ENDINGS, tablesOption } from '../output/save-table.js';
import { addApprove } from './approve.js';
import { addBundles } from './bundles.js';
import { addLabel } from './label.js';
import { addArchive } from './removals.js';
import { addDiff } from './replay.js';
import { addYearBook } from './year-book.js';

export function addRuns(program: Command): void {
  const runs = program
    .command('runs')
    .description('list, show, label, compare, approve, export, cancel and resume runs');
  const subcommand = subcommandsOf(runs);

  subcommand('list', 'list runs, newest first', true)
    .option('--limit <n>', 'how many', wholeNumber(1, 10_000), 20)
    .option('--cursor <cursor>', 'go on from where an earlier list stopped')
    .option('--status <status>', 'only queued, running, completed, failed or cancelled ones')
    .option('--dataset <file>', 'only those that used this file, or the dataset of this id')
    .option('--tag <text>', 'only those with this tag')
    .option(
      '--search <text>',
      'only those with this text in the name, note, tags, entity, date or a file’s name',
    )
    .action(list);
  subcommand('show', 'show a run’s state, inputs and result')
    .argument(...RUN_ARGUMENT)
    .option('--out <dir>', 'write result.json, policies.csv, scenarios.csv and any reports there')
    .addOption(tablesOption())
    .action(show);
  subcommand('scenarios', 'write a run’s scenarios as a file that a run can read back')
    .argument(...RUN_ARGUMENT)
    .requiredOption('--out <file>', `the CSV file to write; ${TABLE_ENDINGS}`)
    .action(exportScenarios);
  subcommand('cancel', 'cancel a run')
    .argument(...RUN_ARGUMENT)
    .action(cancel);
  subcommand('resume', 'go on with a failed or cancelled run from the shards that it had finished, and wait')
    .argument(...RUN_ARGUMENT)
    .addOption(workersOption('computing threads here; 0 leaves the run to other workers'))
    .action(resume);
  addYearBook(subcommand);
  addDiff(subcommand);
  addLabel(subcommand);
  addApprove(subcommand);
  addBundles(subcommand);
  addArchive(subcommand);
}

const state = ({ status, progress }: RunView): string =>
  status === 'running' ? `running (${Math.floor(progress.fraction * 100)}%)` : status;

async function list(
  options: ClientOptions & { limit: number; cursor?: string } & Partial<
      Record<'status' | 'dataset' | 'tag' | 'search', string>
    >,
): Promise<void> {
  const { limit, cursor, status, tag, search } = options;
  const dataset = options.dataset && (await datasetId(options.dataset));
  const page = await withClient(options, (client) =>
    client.get<Page<RunView>>('runs', { limit, cursor, status, dataset, tag, search }),
  );
  if (options.json) return printJson(page);
  if (page.items.length === 0) return console.log('No runs.');
  const rows = page.items.map((run) => [
    run.runId,
    run.kind,
    state(run),
    instant(run.submittedAt),
    run.submittedBy,
    run.name ?? '',
    run.headline ? `${run.headline.label} ${run.headline.text}` : '',
    run.approval ? (run.approval.supersededBy ? 'restated' : 'approved') : '',
  ]);
  console.log(
    table([['Run', 'Kind', 'Status', 'Submitted', 'By', 'Name', 'Headline', 'Approval'], ...rows], 8),
  );
  if (page.nextCursor) console.error(`There are more: add --cursor ${page.nextCursor}`);
}

async function show(name: string, options: ClientOptions & OutputOptions): Promise<void> {
  if (options.out) await makeFolder(options.out);
  const { run, result } = await withClient(options, async (client) => {
    const run = await client.get<RunView>(`runs/${await client.runId(name)}`);
    const wanted = run.status === 'completed' || options.out;
    return { run, result: wanted ? await fetchResult(client, run.runId, options) : undefined };
  });
  if (options.json) return printJson({ ...run, ...result });
  printWarnings(run.warnings);
  const attestation = run.approval?.attestation;
  const facts = [
    ...(run.name ? [['Name', run.name]] : []),
    ...(run.note ? [['Note', run.note]] : []),
    ...(run.tags?.length ? [['Tags', run.tags.join(', ')]] : []),
    ['Kind', run.kind],
    ['Status', state(run)],
    ...(run.error ? [['Error', run.error]] : []),
    ['Submitted', `${instant(run.submittedAt)} by ${run.submittedBy}`],
    ...(run.finishedAt ? [['Finished', instant(run.finishedAt)]] : []),
    ['Engine', run.engineVersion],
    ...(run.kernels?.length ? [['Kernel', run.kernels.join(', ')]] : []),
    ...(run.release
      ? [['Release', `${run.release.version}, commit ${run.release.commit ?? 'unknown'}`]]
      : []),
    ...run.sources.map(({ kind, runId }) => ['Uses', `${kind} ${runId}`]),
    ...(run.replay ? [['Replay of', run.replay.of]] : []),
    ...(run.approval
      ? [['Approved', `${instant(run.approval.approvedAt)} by ${run.approval.approvedBy}`]]
      : []),
    ...(attestation?.person ? [['Approver', attestation.person]] : []),
    ...(attestation?.issuedBy
      ? [
          [
            'Issued by',
            `${attestation.issuedBy}${attestation.issuedByAuthor ? ', who is the run’s author' : ''}`,
          ],
        ]
      : []),
    ...(run.removed
      ? [['Rows by policy', `${run.removed.how} ${instant(run.removed.at)}: ${run.removed.reason}`]]
      : []),
    ...(run.approval?.supersededBy ? [['Restated by', run.approval.supersededBy]] : []),
  ];
  const inputs = run.inputs.map(({ path, fileName, datasetId }) => [path, fileName, datasetId]);
  const sections = [table(facts, 2), table([['Input', 'File', 'SHA-256'], ...inputs], 3)];
  console.log([...sections, result ? await describeResult(run, result) : `Run  ${run.runId}`].join('\n\n'));
}

async function cancel(name: string, options: ClientOptions): Promise<void> {
  const run = await withClient(options, async (client) => client.cancel(await client.runId(name)));
  if (options.json) printJson(run);
  else console.log(`Run ${run.runId} is cancelled.`);
}

async function resume(name: string, options: ClientOptions & { workers: number }): Promise<void> {
  const run = await withClient(options, async (client) =>
    waitFor(client, await client.post(`runs/${await client.runId(name)}/resume`)),
  );
  if (run.status !== 'completed') reportUnfinished(run);
  if (options.json) printJson(run);
  else if (run.status === 'completed') console.log(`Run ${run.runId} has completed.`);
}

async function exportScenarios(name: string, options: ClientOptions & { out: string }): Promise<void> {
  await makeFolder(dirname(options.out));
  await withClient(options, async (client) =>
    saveTable(options.out, async (path) =>
      client.download(`runs/${await client.runId(name)}/scenario-set`, {}, path),
    ),
  );
  if (options.json) printJson({ file: options.out });
}
