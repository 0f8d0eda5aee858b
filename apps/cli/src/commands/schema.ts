import type { Command } from 'commander';
import { printJson } from '../output/print.js';

export function addSchema(program: Command): void {
  program
    .command('schema')
    .description('print the JSON Schema of a kind of file, for an editor’s completion and checks')
    .argument('<name>', 'run, product or basis')
    .action(async (name: string) => printJson((await import('#runs')).jsonSchemaOf(name)));
}
