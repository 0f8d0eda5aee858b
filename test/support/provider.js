// An identity provider on loopback: node provider.js PORT CONSOLE_ORIGIN. Any user name signs in, and is its own group.
import { generateKeyPairSync } from 'node:crypto';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';

const [port, origin] = process.argv.slice(2);
const API = 'urn:highwater';
const claimsOf = (user) => ({ preferred_username: user, groups: [`${user}s`, 'admin'] });

const provider = new Provider(`http://127.0.0.1:${port}`, {
  clients: [{ client_id: 'highwater', token_endpoint_auth_method: 'none', redirect_uris: [`${origin}/`] }],
  jwks: { keys: [generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' })] },
  cookies: { keys: ['test'] },
  pkce: { required: () => true },
  clientBasedCORS: (_context, from) => from === origin,
  // The ID token has the API's audience and the user's groups, so that only its type tells it from the access token.
  claims: { openid: ['sub', 'groups'], profile: ['preferred_username'] },
  conformIdTokenClaims: false,
  findAccount: (_context, accountId) => ({
    accountId,
    claims: () => ({ sub: accountId, ...claimsOf(accountId) }),
  }),
  extraTokenClaims: (_context, { accountId }) => claimsOf(accountId),
  async loadExistingGrant({ oidc }) {
    const grant = new oidc.provider.Grant({
      clientId: oidc.client.clientId,
      accountId: oidc.session.accountId,
    });
    grant.addOIDCScope('openid profile');
    grant.addResourceScope(API, 'api');
    await grant.save();
    return grant;
  },
  features: {
    // Its own pages fetch a font from the internet.
    devInteractions: { enabled: false },
    resourceIndicators: {
      defaultResource: () => API,
      useGrantedResource: () => true,
      getResourceServerInfo: () => ({ scope: 'api', audience: 'highwater', accessTokenFormat: 'jwt' }),
    },
  },
  renderError: (context, out) => void (context.body = out),
});

const answer = provider.callback();
createServer(async (request, response) => {
  if (!request.url.startsWith('/interaction/')) return answer(request, response);
  if (request.method === 'GET')
    return response
      .setHeader('content-type', 'text/html')
      .end(
        '<link rel="icon" href="data:,"><form method="post"><label>User <input name="user"></label></form>',
      );
  const accountId = new URLSearchParams(await text(request)).get('user');
  await provider.interactionFinished(
    request,
    response,
    accountId ? { login: { accountId } } : { error: 'access_denied' },
  );
}).listen(port, '127.0.0.1', () => console.log('The provider is listening'));
