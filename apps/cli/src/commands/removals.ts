import { createReadStream, existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import type { Removed } from '#api';
import { InputError } from '#errors';
import { withClient } from '../client.js';
import { datasetId, makeFolder } from '../files.js';
import { RUN_ARGUMENT, subcommandsOf, type ClientOptions, type Subcommand } from '../options.js';
import { printJson } from '../output/print.js';

function report(removed: Removed, how: string, { json }: ClientOptions): void {
  if (json) return printJson(removed);
  const lines = [
    ...removed.datasets.map((id) => `The file ${id} is ${how}.`),
    ...removed.runs.map((id) => `The rows by policy of run ${id} are ${how}.`),
  ];
  console.log(lines.join('\n') || `It was ${how} already.`);
}

export function addErase(program: Command): void {
  subcommandsOf(program)(
    'erase',
    'erase an uploaded file for good, with the rows by policy of the runs that valued it',
  )
    .argument('<file>', 'a copy of the file, or its dataset’s id')
    .requiredOption('--reason <text>', 'why; it stays in the trail for ever, so name no person')
    .action(async (file: string, options: ClientOptions & { reason: string }) => {
      const path = `datasets/${await datasetId(file)}/erase`;
      const removed = await withClient(options, (client) =>
        client.post<Removed>(path, { reason: options.reason }),
      );
      report(removed, 'erased', options);
    });
}

export function addArchive(subcommand: Subcommand): void {
  subcommand(
    'archive',
    'export a run, verify its bundle, and then remove its rows and large files from the database',
  )
    .argument(...RUN_ARGUMENT)
    .requiredOption('--out <file>', 'the bundle to write; importing it brings the run back')
    .option('--location <text>', 'where the bundle will be kept, for the trail (default: the file’s name)')
    .action(async (name: string, options: ClientOptions & { out: string; location?: string }) => {
      const { out, location = basename(out) } = options;
      if (existsSync(out))
        throw new InputError({
          file: out,
          cause: 'it is there already, and may be the only copy of another run',
        });
      await makeFolder(dirname(out));
      const removed = await withClient(options, async (client) => {
        const runId = await client.runId(name);
        await client.download(`runs/${runId}/bundle`, {}, out);
        // It is about to be the only copy.
        const file = await open(out, 'r+');
        await file.sync().finally(() => file.close());
        await (await import('#api')).verifyBundle(createReadStream(out));
        return client.post<Removed>(`runs/${runId}/archive`, { location, bundleHash: await datasetId(out) });
      });
      report(removed, 'archived', options);
    });
}
