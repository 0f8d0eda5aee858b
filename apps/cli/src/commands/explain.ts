import type { Command } from 'commander';
import type { Explanation } from '#api';
import { InputError } from '#errors';
import { withClient } from '../client.js';
import { RUN_ARGUMENT, jsonOption, serverOption, wholeNumber, type ClientOptions } from '../options.js';
import { printJson } from '../output/print.js';

export function addExplain(program: Command): void {
  program
    .command('explain')
    .summary('show one policy month by month')
    .description('Projects one policy of a completed run, month by month, in one of its scenarios.')
    .argument(...RUN_ARGUMENT)
    .argument('<policy>', 'the policy’s id')
    .option('--scenario <n>', 'which scenario, from 1', wholeNumber(1, 1e9), 1)
    .option('--year <n>', 'in a projection: the year end, from 0', wholeNumber(0, 10))
    .option('--path <name>', 'in a projection: the path; the first unless given')
    .addOption(jsonOption())
    .addOption(serverOption())
    .action(explain);
}

async function explain(
  run: string,
  policy: string,
  options: ClientOptions & { scenario: number; year?: number; path?: string },
): Promise<void> {
  const { scenario, year, path } = options;
  if (path !== undefined && year === undefined) throw new InputError('--path needs --year');
  const route = year === undefined ? 'explain' : `years/${year}/explain`;
  const explanation = await withClient(options, async (client) =>
    client.get<Explanation & { rows?: string[] }>(`runs/${await client.runId(run)}/${route}`, {
      policy,
      scenario,
      path,
    }),
  );
  if (options.json) return printJson(explanation);
  const { explanationDocument, textOf } = await import('#reports');
  console.log(textOf(explanationDocument(explanation)));
}
