import { createReadStream } from 'node:fs';
import type { Command } from 'commander';
import type { ApprovedFigures, AuditEntryView, RowView } from '#api';
import { InputError } from '#errors';
import type { ChainHead, Page, Verification } from '#store';
import { withClient } from '../client.js';
import { readDocument, requireReadable } from '../files.js';
import { subcommandsOf, wholeNumber, type ClientOptions } from '../options.js';
import { decimal, instant, printJson, printable, table, whole } from '../output/print.js';

type Query = Record<string, string | number | undefined>;

async function printList<Item>(
  path: string,
  { json, server, ...query }: ClientOptions,
  header: string[],
  row: (item: Item) => string[],
  textColumns = header.length,
): Promise<void> {
  const page = await withClient({ server }, (client) => client.get<Page<Item>>(path, query));
  if (json) return printJson(page);
  console.log(
    page.items.length > 0 ? table([header, ...page.items.map(row)], textColumns) : 'There are none.',
  );
  if (page.nextCursor) console.error(`There are more: add --cursor ${page.nextCursor}`);
}

const money = (value: unknown): string => (typeof value === 'number' ? decimal(value) : '');

export function addAudit(program: Command): void {
  const subcommand = subcommandsOf(program.command('audit').description('query and verify the audit trail'));
  const paged = (command: Command): Command =>
    command
      .option('--limit <n>', 'how many', wholeNumber(1, 10_000), 50)
      .option('--cursor <cursor>', 'go on from where an earlier list stopped');

  paged(subcommand('list', 'who did what, and when, newest first', true))
    .option('--actor <name>', 'such as key:reporting')
    .option('--action <action>', 'such as run.approved')
    .option('--subject <id>', 'a run, a dataset or a key')
    .option('--from <time>', 'a date, or a date and time with its zone')
    .option('--to <time>', 'likewise; a date counts to its end, in UTC')
    .action((options: ClientOptions) =>
      printList<AuditEntryView>(
        'audit',
        options,
        ['Entry', 'Time', 'Actor', 'Action', 'Subject'],
        ({ seq, at, actor, action, subject }) => [String(seq), instant(at), actor, action, subject],
      ),
    );

  paged(subcommand('policy', 'a policy’s value in every past run'))
    .argument('<policy>', 'the policy’s id')
    .action((id: string, options: ClientOptions) =>
      printList<RowView>(
        `policies/${encodeURIComponent(id)}/history`,
        options,
        ['Run', 'Kind', 'Valuation date', 'Guarantee value', 'Standard error', 'Best estimate'],
        (row) => [
          ...[row.runId, row.kind, row.valuationDate].map(String),
          ...[row.guaranteeValue, row.standardError, row.bestEstimate].map(money),
        ],
        3,
      ),
    );

  subcommand('approved', 'the approved figures for a valuation date, or for all')
    .argument('[date]', 'the valuation date')
    .option('--known-at <time>', 'as they stood then, before any later restatement')
    .action((valuationDate: string | undefined, options: ClientOptions) =>
      printList<ApprovedFigures>(
        'approvals',
        { ...options, valuationDate } as ClientOptions,
        ['Valuation date', 'Entity', 'Kind', 'Run', 'Approved', 'By', 'Best estimate'],
        ({ valuationDate, entity, kind, runId, approvedAt, approvedBy, result }) => [
          ...[valuationDate, entity, kind, runId, instant(approvedAt), approvedBy],
          money('totals' in result && result.totals.bestEstimate),
        ],
        6,
      ),
    );

  subcommand(
    'export',
    'print the head of the chain, signed, to keep elsewhere and give to "verify --head" later',
  ).action(async (options: ClientOptions) =>
    printJson(await withClient(options, (client) => client.get<ChainHead>('audit/head'))),
  );

  subcommand('verify', 'check the chain, and every stored input and result')
    .option('--head <file>', 'also check that the chain still passes through this exported head')
    .option('--bundle <file>', 'check an exported run instead; this needs no database')
    .option(
      '--signers <keys>',
      'the public keys, with commas between them, that must have signed the bundle, or the head and the approvals',
    )
    .action(verify);
}

async function verify(
  options: ClientOptions & { head?: string; bundle?: string; signers?: string },
): Promise<void> {
  if (options.bundle) return verifyBundleFile(options.bundle, options);
  const head = options.head === undefined ? {} : ((await readDocument(options.head)) as Query | null);
  if (options.head !== undefined && typeof head?.hash !== 'string')
    throw new InputError({ file: options.head, cause: 'this is not the output of "highwater audit export"' });
  const verification = await withClient(options, (client) =>
    client.get<Verification>('audit/verify', { ...head, signers: options.signers }),
  );
  const { ok, checked, problems, gone = [] } = verification;
  if (!ok) process.exitCode = 1;
  if (options.json) return printJson(verification);
  for (const { kind, subject, cause } of problems) console.log(printable(`${kind} ${subject}: ${cause}`));
  for (const { kind, subject, how, at, by, reason } of gone)
    console.log(printable(`${kind} ${subject}: ${how} ${instant(at)} by ${by}: ${reason}`));
  const scope = `entries: ${whole(checked.entries)}, datasets: ${whole(checked.datasets)}, runs: ${whole(checked.runs)}`;
  console.log(`${ok ? 'The record is intact' : 'The record has been changed'} (${scope}).`);
}

async function verifyBundleFile(
  file: string,
  { json, signers }: ClientOptions & { signers?: string },
): Promise<void> {
  await requireReadable(file);
  const { verifyBundle } = await import('#api');
  const outcome = await verifyBundle(createReadStream(file), { signers: signers?.split(',') }).then(
    (summary) => ({ ok: true as const, ...summary }),
    (error: Error) => ({ ok: false as const, error: error.message }),
  );
  if (!outcome.ok) process.exitCode = 1;
  if (json) printJson(outcome);
  else
    console.log(
      outcome.ok
        ? `The bundle of run ${outcome.runId} is intact. Its result hash is ${outcome.resultHash}. It is ${outcome.signedBy ? `signed by ${outcome.signedBy}` : 'not signed'}.`
        : printable(outcome.error),
    );
}
