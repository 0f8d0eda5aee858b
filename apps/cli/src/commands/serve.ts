import { once } from 'node:events';
import type { Command } from 'commander';
import { interruption } from '../interrupt.js';
import { wholeNumber, workersOption } from '../options.js';

async function untilInterrupted(): Promise<void> {
  if (!interruption().aborted) await once(interruption(), 'abort');
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .summary('start the API and the console, with a worker inside')
    .description(
      'Starts the API. It has a worker inside unless --workers is 0. Its routes are described at /docs.',
    )
    .option('--port <n>', 'the port; 0 takes a free one', wholeNumber(0, 65_535), 3000)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--sign-in', 'print a link that signs you in to the console as an admin, until the server stops')
    .addOption(workersOption('computing threads; 0 leaves runs to separate workers'))
    .action(
      async ({
        host,
        port,
        workers,
        signIn,
      }: {
        host: string;
        port: number;
        workers: number;
        signIn?: boolean;
      }) => {
        const { withPlatform } = await import('../platform.js');
        await withPlatform(
          { listen: { host, port }, threads: workers, logLevel: 'info' },
          async ({ url, database, secret }) => {
            if (!signIn && (await database.store.keys.list()).every(({ revokedAt }) => revokedAt))
              console.error(
                'Routes need an API key, and there is none. Make one with "highwater keys create NAME".',
              );
            console.log(`Highwater is listening on ${url}`);
            // After the #, so that the browser never sends it in an address.
            if (signIn) console.log(`Open the console: ${url}/#key=${secret}`);
            await untilInterrupted();
          },
        );
      },
    );
}

export function addWorker(program: Command): void {
  program
    .command('worker')
    .summary('start one more worker')
    .description(
      'Computes shards from the queue. On Ctrl-C or SIGTERM it finishes those in hand, then stops.',
    )
    .addOption(workersOption('computing threads', 1))
    .option('--port <n>', 'serve /healthz, /readyz and /metrics on this port', wholeNumber(0, 65_535))
    .option('--host <address>', 'the address for that port', '127.0.0.1')
    .action(async ({ workers, host, port }: { workers: number; host: string; port?: number }) => {
      const { withPlatform } = await import('../platform.js');
      const listen = port === undefined ? undefined : { host, port };
      await withPlatform(
        { listen, healthOnly: true, threads: workers, logLevel: 'info' },
        async ({ url }) => {
          console.log(
            `The worker is ready, with ${workers} computing thread${workers === 1 ? '' : 's'}${url && `, at ${url}`}`,
          );
          await untilInterrupted();
        },
      );
    });
}
