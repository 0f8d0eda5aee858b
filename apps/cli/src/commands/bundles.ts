import { dirname } from 'node:path';
import type { BundleSummary } from '#api';
import { withClient } from '../client.js';
import { makeFolder, requireReadable } from '../files.js';
import { RUN_ARGUMENT, type ClientOptions, type Subcommand } from '../options.js';
import { printJson } from '../output/print.js';

export function addBundles(subcommand: Subcommand): void {
  subcommand('export', 'write a run, its inputs and its audit entries as one bundle')
    .argument(...RUN_ARGUMENT)
    .requiredOption('--out <file>', 'the file to write')
    .action(async (name: string, options: ClientOptions & { out: string }) => {
      await makeFolder(dirname(options.out));
      await withClient(options, async (client) =>
        client.download(`runs/${await client.runId(name)}/bundle`, {}, options.out),
      );
      if (options.json) printJson({ file: options.out });
    });

  subcommand('import', 'verify a bundle and store its run, so that it can be replayed here')
    .argument('<bundle>', 'a file from "highwater runs export"')
    .action(async (file: string, options: ClientOptions) => {
      await requireReadable(file);
      const summary = await withClient(options, (client) =>
        client.postFile<BundleSummary>('bundles', {}, file),
      );
      if (options.json) printJson(summary);
      else console.log(`The bundle is sound. To compute it again: highwater replay ${summary.runId}`);
    });
}
