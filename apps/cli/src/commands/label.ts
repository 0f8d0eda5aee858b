import type { Command } from 'commander';
import { withClient } from '../client.js';
import { repeated, RUN_ARGUMENT, type ClientOptions, type Subcommand } from '../options.js';
import { printJson } from '../output/print.js';

export interface LabelOptions {
  name?: string;
  note?: string;
  tag?: string[];
}

export const withLabelOptions = (command: Command): Command =>
  command
    .option('--name <text>', 'what lists call the run')
    .option('--note <text>', 'a note on the run')
    .option('--tag <text>', 'a tag to find it by; repeat it for more', repeated);

export const labelOf = ({ name, note, tag }: LabelOptions): object | undefined =>
  (name ?? note ?? tag) === undefined ? undefined : { name, note, tags: tag?.filter(Boolean) };

export function addLabel(subcommand: Subcommand): void {
  withLabelOptions(subcommand('label', 'set a run’s name, note or tags; an empty text clears one'))
    .argument(...RUN_ARGUMENT)
    .action(async (name: string, options: ClientOptions & LabelOptions, command: Command) => {
      const label = labelOf(options) ?? command.error('Give --name, --note or --tag');
      const run = await withClient(options, async (client) =>
        client.post(`runs/${await client.runId(name)}/label`, label),
      );
      if (options.json) printJson(run);
      else console.log(`Run ${run.runId} is labelled.`);
    });
}
