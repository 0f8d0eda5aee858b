import type { Command } from 'commander';
import type { Comparison } from '#api';
import { withClient } from '../client.js';
import { reportUnfinished, waitFor } from '../follow.js';
import {
  RUN_ARGUMENT,
  subcommandsOf,
  workersOption,
  type ClientOptions,
  type Subcommand,
} from '../options.js';
import { decimal, printJson, table, whole } from '../output/print.js';

const MOST_LINES = 30;

const shown = (value: unknown): string =>
  (typeof value === 'string' ? value : JSON.stringify(value)).slice(0, 60);

function describeComparison({
  identical,
  engineVersions,
  specification,
  figures,
  policies,
}: Comparison): string {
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
    !identical && [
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
    identical ? 'The results are identical, bit for bit.' : 'The results differ.',
    ...(engineVersions[0] === engineVersions[1]
      ? []
      : [`The engine has changed from ${engineVersions.join(' to ')}.`]),
    ...lines('Specification', specification),
    ...lines('Figure', figures),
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
    .action(async (name: string, options: ClientOptions & { workers: number }) => {
      const outcome = await withClient(options, async (client) => {
        const runId = await client.runId(name);
        const replay = await waitFor(client, await client.post(`runs/${runId}/replay`));
        return replay.status === 'completed'
          ? client.get<Comparison>(`runs/${runId}/diff/${replay.runId}`)
          : replay;
      });
      if ('status' in outcome) reportUnfinished(outcome);
      else if (!outcome.identical) process.exitCode = 1;
      if (options.json) printJson(outcome);
      else if ('identical' in outcome) console.log(describeComparison(outcome));
    });
}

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
