import { dirname, isAbsolute, join } from 'node:path';
import type { Command } from 'commander';
import type { RunResult, RunView } from '#api';
import { FaultList } from '#errors';
import type { InputReference } from '#runs';
import { withClient } from '../client.js';
import { fetchResult } from '../fetch-result.js';
import { makeFolder, readDocument, unreadable } from '../files.js';
import { reportUnfinished, waitFor } from '../follow.js';
import { interruption } from '../interrupt.js';
import { jsonOption, serverOption, workersOption, type ClientOptions } from '../options.js';
import { printJson, printWarnings } from '../output/print.js';
import { describeResult } from '../output/result.js';

export function addRun(program: Command): void {
  program
    .command('run')
    .summary('run a specification and print its result')
    .description(
      'Uploads the files that SPEC names, runs it, waits and prints the result. Ctrl-C cancels the run.',
    )
    .argument('<spec>', 'a JSON or YAML specification; its file names are relative to it')
    .addOption(jsonOption())
    .option('--out <dir>', 'write result.json, policies.csv, scenarios.csv and any reports there')
    .addOption(workersOption('computing threads here; 0 leaves the run to other workers'))
    .addOption(serverOption())
    .addHelpText('after', '\nExample:\n  highwater run valuation.json --out results')
    .action(run);
}

async function run(
  specFile: string,
  options: ClientOptions & { out?: string; workers: number },
): Promise<void> {
  // What can be checked here is checked before any server starts.
  const { document, files } = await readSpec(specFile);
  if (options.out) await makeFolder(options.out);

  const outcome = await withClient(options, async (client) => {
    for (const { file, reference } of files)
      replace(document, reference.path, (await client.upload(file, reference)).id);
    interruption().throwIfAborted();
    const ended = await waitFor(client, await client.post('runs', document));
    if (ended.status !== 'completed') return ended;
    return fetchResult(client, ended.runId, options.out);
  });

  printWarnings(outcome.warnings);
  if (outcome.status !== 'completed') reportUnfinished(outcome as RunView);
  if (options.json) printJson(outcome);
  else if (outcome.status === 'completed') console.log(describeResult(outcome as RunResult));
}

async function readSpec(
  specFile: string,
): Promise<{ document: unknown; files: { file: string; reference: InputReference }[] }> {
  const document = await readDocument(specFile);
  const { parseSpec } = await import('#runs');
  const { kind, spec } = parseSpec(document, specFile);
  const files = kind.inputs(spec).map((reference) => ({
    file: isAbsolute(reference.name) ? reference.name : join(dirname(specFile), reference.name),
    reference,
  }));
  const faults = new FaultList(specFile);
  for (const { file, reference } of files) {
    const fault = await unreadable(file);
    if (fault) faults.add({ path: reference.path.join('.'), cause: `cannot read ${file}: ${fault.cause}` });
  }
  faults.throwIfAny();
  return { document, files };
}

function replace(document: unknown, [key, ...rest]: InputReference['path'], value: string): void {
  const holder = document as Record<string | number, unknown>;
  if (rest.length > 0) replace(holder[key], rest, value);
  else holder[key] = value;
}
