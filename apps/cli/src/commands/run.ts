import type { Command } from 'commander';
import type { RunView } from '#api';
import { messageOf } from '#errors';
import type { Scrubbing } from '#formats';
import { type Client, withClient } from '../client.js';
import { fetchResult, type OutputOptions } from '../fetch-result.js';
import { makeFolder } from '../files.js';
import { reportUnfinished, waitFor } from '../follow.js';
import { interruption } from '../interrupt.js';
import { jsonOption, repeated, serverOption, workersOption, type ClientOptions } from '../options.js';
import { printable, printJson, printWarnings } from '../output/print.js';
import { describeResult } from '../output/result.js';
import { tablesOption } from '../output/save-table.js';
import { type PreparedRun, prepareRun } from '../prepare-run.js';
import { replace, uploadBasis } from '../shared-bases.js';
import { labelOf, withLabelOptions, type LabelOptions } from './label.js';

export function addRun(program: Command): void {
  withLabelOptions(program.command('run'))
    .summary('run a specification and print its result')
    .description(
      "Uploads the files that SPEC names, runs it, waits and prints the result. A specification that it names in place of a run's id is run first. Ctrl-C cancels the run.",
    )
    .argument('<spec>', 'a JSON or YAML specification; its file names are relative to it')
    .addOption(jsonOption())
    .option('--out <dir>', 'write result.json, policies.csv, scenarios.csv and any reports there')
    .addOption(tablesOption())
    .option(
      '--drop <header>',
      'empty this column of each book before it is stored; repeat it for more',
      repeated,
    )
    .option('--pseudonymise <header>', 'replace this column with pseudonyms; repeat it for more', repeated)
    .addOption(workersOption('computing threads here; 0 leaves the run to other workers'))
    .addOption(serverOption())
    .addHelpText('after', '\nExample:\n  highwater run valuation.json --out results')
    .action(run);
}

async function run(
  specFile: string,
  options: ClientOptions & OutputOptions & Scrubbing & LabelOptions & { workers: number },
): Promise<void> {
  // What can be checked here is checked before any server starts.
  const prepared = await prepareRun(specFile);
  if (options.out) await makeFolder(options.out);

  const { ended, result } = await withClient(options, async (client) => {
    const ended = await runInTurn(
      client,
      prepared ?? ((await prepareRun(specFile, client)) as PreparedRun),
      options,
      labelOf(options),
    );
    return {
      ended,
      result: ended.status === 'completed' ? await fetchResult(client, ended.runId, options) : undefined,
    };
  });

  printWarnings((result ?? ended).warnings);
  if (!result) reportUnfinished(ended);
  if (options.json) printJson(result ?? ended);
  else if (result) console.log(await describeResult(ended, result));
}

/** Runs the specifications that this one names, and then itself. It stops at the first run that does not complete. */
async function runInTurn(
  client: Client,
  prepared: PreparedRun,
  scrubbing: Scrubbing,
  label?: object,
  done = new Map<string, RunView>(),
): Promise<RunView> {
  const { document, files, bases, earlier } = prepared;
  for (const [i, basis] of bases.entries())
    replace(document, ['basis', i, 'file'], await uploadBasis(client, basis));
  // A file that is refused should not have to wait for the earlier runs.
  for (const { file, reference } of files) {
    const products = reference.afterProducts && (document as { products: unknown }).products;
    replace(document, reference.path, (await client.upload(file, reference, products, scrubbing)).id);
  }
  for (const { path, run } of earlier) {
    let ended = done.get(run.identity);
    if (!ended) {
      ended = await runInTurn(client, run, scrubbing, undefined, done);
      if (ended.status !== 'completed') return ended;
      done.set(run.identity, ended);
      console.error(`${printable(run.specFile)} is run ${ended.runId}`);
      printWarnings(ended.warnings);
    }
    replace(document, path, ended.runId);
  }
  interruption().throwIfAborted();
  const started = await client.start('runs', document);
  // A label that is refused must not leave the run with nobody waiting for it.
  if (label)
    await client
      .post(`runs/${started.runId}/label`, label)
      .catch((error: unknown) => printWarnings([`The run is not labelled: ${messageOf(error)}`]));
  return waitFor(client, started);
}
