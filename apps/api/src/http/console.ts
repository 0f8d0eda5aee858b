import { fileURLToPath } from 'node:url';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { NextFunction, Request, Response } from 'express';
import { IdentityProvider } from '../access/oidc.js';

const FOLDER = fileURLToPath(new URL('../../../web', import.meta.url));
const PAGES = /^\/(?:$|(?:runs|new|data|products|audit)(?:\/|$))/;
/** The page may call this server, and the identity provider that gives it its token. */
const policy = (tokenEndpoint?: string): string =>
  `default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'${tokenEndpoint ? ` ${new URL(tokenEndpoint).origin}` : ''}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;

/** The console's files hold no data, so they need no key. Each of its addresses gets the one page. */
export function serveConsole(app: NestExpressApplication): void {
  app.useStaticAssets(`${FOLDER}/assets`, { prefix: '/assets', immutable: true, maxAge: '1y', index: false });
  const provider = app.get(IdentityProvider);
  app.use(async (request: Request, response: Response, next: NextFunction) => {
    if (request.method !== 'GET' || !PAGES.test(request.path)) return next();
    // Keys still work while the provider is away.
    const signIn = await provider.signIn().catch(() => null);
    response.set({
      'Content-Security-Policy': policy(signIn?.tokenEndpoint),
      'Referrer-Policy': 'no-referrer',
      'Cache-Control': 'no-cache',
    });
    response.sendFile('index.html', { root: FOLDER });
  });
}
