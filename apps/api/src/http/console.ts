import { fileURLToPath } from 'node:url';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { NextFunction, Request, Response } from 'express';

const FOLDER = fileURLToPath(new URL('../../../web', import.meta.url));
const PAGES = /^\/(?:$|(?:runs|new|data|audit)(?:\/|$))/;
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** The console's files hold no data, so they need no key. Each of its addresses gets the one page. */
export function serveConsole(app: NestExpressApplication): void {
  app.useStaticAssets(`${FOLDER}/assets`, { prefix: '/assets', immutable: true, maxAge: '1y', index: false });
  app.use((request: Request, response: Response, next: NextFunction) => {
    if (request.method !== 'GET' || !PAGES.test(request.path)) return next();
    response.set({
      'Content-Security-Policy': POLICY,
      'Referrer-Policy': 'no-referrer',
      'Cache-Control': 'no-cache',
    });
    response.sendFile('index.html', { root: FOLDER });
  });
}
