import type { Command } from 'commander';
import { jsonOption } from '../options.js';
import { printJson } from '../output/print.js';

export function addMigrate(program: Command): void {
  program
    .command('migrate')
    .description('bring the database’s schema up to date')
    .addOption(jsonOption())
    .action(async ({ json }: { json?: boolean }) => {
      const { withDatabase } = await import('../database.js');
      const applied = await withDatabase(({ migrated }) => Promise.resolve(migrated), { upgrade: true });
      if (json) printJson({ applied });
      else console.log([...applied.map((name) => `Applied ${name}`), 'The schema is up to date.'].join('\n'));
    });
}
