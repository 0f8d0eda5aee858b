import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '#errors';
import { addAudit } from './commands/audit.js';
import { addBases } from './commands/bases.js';
import { addReplay } from './commands/replay.js';
import { addEstimate } from './commands/estimate.js';
import { addExplain } from './commands/explain.js';
import { addGenerate } from './commands/generate.js';
import { addInspect } from './commands/inspect.js';
import { addKeys } from './commands/keys.js';
import { addMigrate } from './commands/migrate.js';
import { addPrice } from './commands/price.js';
import { addProduct } from './commands/product.js';
import { addRegimes } from './commands/regimes.js';
import { addErase } from './commands/removals.js';
import { addRun } from './commands/run.js';
import { addRuns } from './commands/runs.js';
import { addSchema } from './commands/schema.js';
import { addServe, addWorker } from './commands/serve.js';
import { interruptStatus } from './interrupt.js';
import { printJson, printable } from './output/print.js';

const ENVIRONMENT = `
Environment:
  DATABASE_URL       Postgres server; without it, an embedded one is started
  REDIS_URL          Redis server for the queue; without it, the queue is in Postgres
  HIGHWATER_HOME     where the embedded server keeps its data (default: ~/.highwater)
  HIGHWATER_API_KEY  the key to send with --server

Exit status: 0 done, 1 the run or check failed, 2 bad input.

To try it:
  highwater generate --out book.csv --spec valuation.json
  highwater run valuation.json`;

const { version } = createRequire(import.meta.url)('../../../../package.json') as { version: string };

const program = new Command('highwater')
  .description('Values the guarantees in variable annuities and unit-linked policies.')
  .version(version)
  .exitOverride()
  .addHelpText('after', ENVIRONMENT);
for (const add of [
  addRun,
  addPrice,
  addProduct,
  addInspect,
  addRuns,
  addExplain,
  addEstimate,
  addRegimes,
  addSchema,
  addBases,
  addReplay,
  addAudit,
  addErase,
  addGenerate,
  addServe,
  addWorker,
  addKeys,
  addMigrate,
])
  add(program);

/** Says what went wrong, and returns the exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError && error.exitCode === 0) return 0;
  const interrupted = interruptStatus();
  const refused = error instanceof InputError || error instanceof CommanderError;
  const message = interrupted ? 'Interrupted' : messageOf(error);
  // Commander has printed its own message.
  if (!(error instanceof CommanderError)) console.error(message.split('\n').map(printable).join('\n'));
  if (process.argv.includes('--json'))
    printJson({
      status: refused ? 'refused' : 'failed',
      error: message,
      ...(error instanceof InputError && { faults: error.faults }),
    });
  return interrupted ?? (refused ? 2 : 1);
}

// A reader such as `head` may close the pipe early; the command must still shut down in order.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
// Every server has been closed by now. A client library's idle timer must not keep the user waiting.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
