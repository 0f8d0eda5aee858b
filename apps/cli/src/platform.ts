// Starts the platform's parts in this process. Commands load it on demand: Nest is slow to import.
import 'reflect-metadata';
import type { AddressInfo } from 'node:net';
import { Module, type DynamicModule, type INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { EmbeddedPostgres } from '#embedded';
import { Log, PlatformModule, Settings, type Database } from '#platform';
import { newSecret } from '#store';
import { localActor, withDatabase } from './database.js';

@Module({})
class RootModule {}

export interface Parts {
  /** Where the API listens; none for a worker alone. */
  readonly listen?: { host: string; port: number };
  /** Serves only health and metrics there. */
  readonly healthOnly?: boolean;
  /** Serves only the command that started it. */
  readonly oneCaller?: boolean;
  /** Computing threads; 0 for no worker. */
  readonly threads: number;
  readonly logLevel: string;
  readonly starting?: Promise<EmbeddedPostgres>;
}

export interface Platform {
  readonly database: Database;
  /** Empty without an API. */
  readonly url: string;
  /** Signs the local user in, to this process's API only. */
  readonly secret: string;
}

export function withPlatform<T>(
  { listen, healthOnly, oneCaller, threads, logLevel, starting }: Parts,
  use: (platform: Platform) => Promise<T>,
): Promise<T> {
  // A worker alone uses a connection for each thread, and one to watch them.
  const connections = listen && !healthOnly ? undefined : Math.min(threads + 1, 10);
  return withDatabase(
    async (database) => {
      // Each is slow to load, so only those that are wanted are.
      const routes = listen && (await import('#api'));
      const worker = threads > 0 && (await import('#worker'));
      const settings = new Settings();
      const secret = newSecret();
      const root: DynamicModule = {
        module: RootModule,
        imports: [
          await PlatformModule.register(settings, database, new Log(settings.logLevel ?? logLevel)),
          ...(routes
            ? [
                healthOnly
                  ? routes.HealthModule
                  : routes.ApiModule.register({ actor: localActor(), secret }, oneCaller),
              ]
            : []),
          ...(worker ? [worker.WorkerModule.register(threads, settings)] : []),
        ],
      };
      const options = { logger: false as const, abortOnError: false };
      let app: INestApplicationContext | undefined;
      let drain: (() => Promise<void>) | undefined;
      try {
        if (!listen) {
          app = await NestFactory.createApplicationContext(root, options);
          return await use({ database, url: '', secret });
        }
        const api = await NestFactory.create<NestExpressApplication>(root, { ...options, bodyParser: false });
        app = api;
        drain = routes?.configureServer(api);
        if (!healthOnly) routes?.configureApi(api);
        const server = await api.listen(listen.port, listen.host);
        const { address, family, port } = server.address() as AddressInfo;
        return await use({
          database,
          url: `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`,
          secret,
        });
      } finally {
        await drain?.();
        await app?.close();
      }
    },
    { connections, starting },
  );
}
