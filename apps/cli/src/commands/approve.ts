import { withClient } from '../client.js';
import { RUN_ARGUMENT, type ClientOptions, type Subcommand } from '../options.js';
import { printJson } from '../output/print.js';

export function addApprove(subcommand: Subcommand): void {
  subcommand('approve', 'approve another user’s run as the figures for its date')
    .argument(...RUN_ARGUMENT)
    .option('--supersedes <run>', 'the approved run that this one restates')
    .option('--reason <text>', 'why; required for a restatement')
    .action(async (name: string, options: ClientOptions & { supersedes?: string; reason?: string }) => {
      const { supersedes, reason } = options;
      const run = await withClient(options, async (client) =>
        client.post(`runs/${await client.runId(name)}/approve`, { supersedes, reason }),
      );
      if (options.json) printJson(run);
      else console.log(`Run ${run.runId} is approved${supersedes ? `, and supersedes ${supersedes}` : ''}.`);
    });
}
