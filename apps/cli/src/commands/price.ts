import { dirname } from 'node:path';
import type { Command } from 'commander';
import { readDocument } from '../files.js';
import { jsonOption } from '../options.js';
import { printJson, printWarnings } from '../output/print.js';

export function addPrice(program: Command): void {
  program
    .command('price')
    .summary('price an option or one policy, with no database')
    .description(
      'Prices an option or one policy, or finds its fair fee. A list of requests gives a list of results.',
    )
    .argument('<request>', 'a JSON or YAML request; its file names are relative to it')
    .addOption(jsonOption())
    .addHelpText('after', '\nExample:\n  highwater price examples/price/put.json')
    .action(price);
}

async function price(file: string, options: { json?: boolean }): Promise<void> {
  const [document, { priceDocument }] = await Promise.all([readDocument(file), import('#highwater')]);
  const outcome = await priceDocument(document, { file, folder: dirname(file) });
  const results = [outcome].flat();
  printWarnings([...new Set(results.flatMap((result) => ('warnings' in result ? result.warnings : [])))]);
  if (options.json) return printJson(outcome);
  const reports = await import('#reports');
  const title = (i: number): string => (Array.isArray(outcome) ? `Request ${i + 1}` : '');
  console.log(
    results.map((result, i) => reports.textOf(reports.priceDocument(result, title(i)))).join('\n\n'),
  );
}
