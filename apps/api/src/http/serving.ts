// How the HTTP server waits for its callers, and how it stops.
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { Settings, endsWithin } from '#platform';

/** Node's five minutes would cut off a large upload on a slow line. One that stalls is ended much sooner, in body.ts. */
const LONGEST_REQUEST_MS = 12 * 3_600_000;
/** Longer than the minute for which proxies keep an idle connection, so that none sends on one that we are closing. */
const KEEP_ALIVE_MS = 75_000;

/** Returns the way to stop: it takes no more connections, and waits for the requests in hand. */
export function configureServer(app: NestExpressApplication): () => Promise<void> {
  const settings = app.get(Settings);
  const server: Server = app.getHttpServer();
  server.requestTimeout = LONGEST_REQUEST_MS;
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  app.disable('x-powered-by');
  // An upload's query may list every product of a book, with its codes.
  Object.assign(server, { maxHeaderSize: 256 * 1024 });
  app.set('trust proxy', settings.proxies);
  app.set('silence ms', settings.timeoutMs);

  let inHand = 0;
  let drained: (() => void) | undefined;
  server.prependListener('request', (_request: IncomingMessage, response: ServerResponse) => {
    inHand++;
    if (drained) response.setHeader('Connection', 'close');
    response.once('close', () => --inHand === 0 && drained?.());
  });
  return async () => {
    app.set('stopping', true);
    server.close();
    const idle = new Promise<void>((resolve) => (drained = resolve));
    if (inHand > 0) await endsWithin(settings.drainMs, idle);
    server.closeAllConnections();
  };
}
