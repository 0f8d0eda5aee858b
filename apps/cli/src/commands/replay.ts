import type { Command } from 'commander';
import type { Comparison, RunView } from '#api';
import { withClient } from '../client.js';
import { reportUnfinished, waitFor } from '../follow.js';
import {
  RUN_ARGUMENT,
  subcommandsOf,
  workersOption,
  type ClientOptions,
  type Subcommand,
} from '../options.js';
import { replayWith, type OtherComparison } from '../other-release.js';
import { decimal, printable, printJson, table, whole } from '../output/print.js';

const MOST_LINES = 30;

const shown = (value: unknown): string =>
  (typeof value === 'string' ? value : JSON.stringify(value)).slice(0, 60);

function verdict({ identical, agrees }: OtherComparison): string {
  if (identical) return 'The results are identical, bit for bit.';
  return agrees
    ? 'The results agree: every figure is within 1e-9, but the bits differ.'
    : 'The results differ.';
}

function describeEngines({ engineVersions, agrees, corrections }: OtherComparison): string[] {
  if (engineVersions[0] === engineVersions[1]) return [];
  const changed = `The engine has changed from ${engineVersions.map(printable).join(' to ')}.`;
  if (agrees || !corrections) return [changed];
  if (corrections.length === 0) return [`${changed} No known correction explains the difference.`];
  const named = corrections.map(({ engine, summary }) => printable(`  Engine ${engine}: ${summary}`));
  return [[`${changed} These corrections can explain the difference:`, ...named].join('\n')];
}

function describeComparison(comparison: OtherComparison): string {
  const { agrees, disagreements, engineVersions, specification, figures, policies } = comparison;
  // Another engine moves the last bits of nearly everything, which would hide what matters.
  const shownFigures = (engineVersions[0] !== engineVersions[1] && disagreements) || figures;
  const lines = (title: string, differences: Comparison['figures']): string[] => {
    if (differences.length === 0) return [];
    const rows = differences
      .slice(0, MOST_LINES)
      .map(({ path, before, after, change }) => [
        path,
        shown(before),
        shown(after),
        change?.toPrecision(6) ?? '',
      ]);
    const more =
      differences.length > MOST_LINES
        ? `\nand ${differences.length - MOST_LINES} more; --json lists them all`
        : '';
    return [table([[title, 'Before', 'After', 'Change'], ...rows]) + more];
  };
  const money = (value: number | null): string => (value === null ? '' : decimal(value));
  const changed = policies &&
    !(agrees ?? comparison.identical) && [
      `Policies: ${whole(policies.changed)} changed, ${whole(policies.same)} the same, ${whole(policies.added)} added, ${whole(policies.removed)} removed`,
      table([
        ['Largest changes', 'Before', 'After', 'Change'],
        ...policies.largest.map(({ id, before, after, change }) => [
          id,
          ...[before, after, change].map(money),
        ]),
      ]),
    ];
  return [
    verdict(comparison),
    ...describeEngines(comparison),
    ...lines('Specification', specification),
    ...lines('Figure', shownFigures),
    ...(changed || []),
  ].join('\n\n');
}

export function addReplay(program: Command): void {
  subcommandsOf(program)(
    'replay',
    'compute a past run again from its stored inputs, and say whether it is identical',
  )
    .argument(...RUN_ARGUMENT)
    .addOption(workersOption('computing threads here; 0 leaves the run to other workers'))
    .option('--with <dir>', 'compute it with the release installed there, in a database of its own')
    .action(async (name: string, options: ClientOptions & { workers: number; with?: string }) => {
      const outcome = await (options.with === undefined
        ? replay(name, options)
        : replayWith(options.with, name, options));
      if ('status' in outcome) reportUnfinished(outcome);
      else if (!isReproduced(outcome)) process.exitCode = 1;
      if (options.json) printJson(outcome);
      else if ('identical' in outcome) console.log(describeComparison(outcome));
    });
}

const replay = (name: string, options: ClientOptions & { workers: number }): Promise<Comparison | RunView> =>
  withClient(options, async (client) => {
    const runId = await client.runId(name);
    const again = await waitFor(client, await client.start(`runs/${runId}/replay`));
    return again.status === 'completed' ? client.get<Comparison>(`runs/${runId}/diff/${again.runId}`) : again;
  });

/** The same engine owes the same bits. */
const isReproduced = ({ identical, agrees = false, engineVersions }: OtherComparison): boolean =>
  identical || (agrees && engineVersions[0] !== engineVersions[1]);

export function addDiff(subcommand: Subcommand): void {
  subcommand('diff', 'show what differs between two runs, in inputs and results')
    .argument(...RUN_ARGUMENT)
    .argument('<other>', 'the run to compare it with')
    .action(async (name: string, other: string, options: ClientOptions) => {
      const comparison = await withClient(options, async (client) =>
        client.get<Comparison>(`runs/${await client.runId(name)}/diff/${await client.runId(other)}`),
      );
      if (options.json) printJson(comparison);
      else console.log(describeComparison(comparison));
    });
}
