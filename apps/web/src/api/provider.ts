// Signing in through the identity provider: the authorization code flow, with PKCE.
import * as oauth from 'oauth4webapi';
import { api, dataOf, type Schemas } from './client.js';
import { setKey } from './session.js';

type Provider = Schemas['SignInSettings'];

const PENDING = 'highwater sign-in';
const SIGNED_OUT = 'highwater signed out';
const redirectUri = `${location.origin}/`;

interface Pending {
  readonly provider: Provider;
  readonly verifier: string;
  readonly state: string;
  readonly returnTo: string;
}

export const fetchProvider = async (): Promise<Provider | null> =>
  (await dataOf(api.GET('/sign-in'))).provider;

export async function goToProvider(provider: Provider): Promise<void> {
  if (!isSecureContext) throw new Error('Signing in this way needs the console to be served over HTTPS.');
  const [verifier, state] = [oauth.generateRandomCodeVerifier(), oauth.generateRandomState()];
  const pending: Pending = { provider, verifier, state, returnTo: location.pathname + location.search };
  sessionStorage.setItem(PENDING, JSON.stringify(pending));
  const address = new URL(provider.authorizationEndpoint);
  const query = {
    client_id: provider.clientId,
    redirect_uri: redirectUri,
    response_type: 'code',
    scope: provider.scope,
    state,
    code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
    // The provider's own session would otherwise sign the last user straight back in.
    ...(sessionStorage.getItem(SIGNED_OUT) && { prompt: 'login' }),
  };
  for (const [name, value] of Object.entries(query)) address.searchParams.set(name, value);
  location.assign(address);
}

export function signOut(): void {
  sessionStorage.setItem(SIGNED_OUT, 'yes');
  setKey(null);
}

/** If the provider has just sent the user back, trades its code for an access token. */
export async function returnFromProvider(): Promise<void> {
  const [stored, answer] = [sessionStorage.getItem(PENDING), new URL(location.href)];
  if (!stored || !answer.searchParams.has('state')) return;
  sessionStorage.removeItem(PENDING);
  const { provider, verifier, state, returnTo } = JSON.parse(stored) as Pending;
  history.replaceState(null, '', returnTo);
  const server = { issuer: provider.issuer, token_endpoint: provider.tokenEndpoint };
  const client = { client_id: provider.clientId };
  try {
    const code = oauth.validateAuthResponse(server, client, answer, state);
    // The API gives an endpoint without HTTPS only on loopback.
    const options = { [oauth.allowInsecureRequests]: true };
    const reply = await oauth.authorizationCodeGrantRequest(
      server,
      client,
      oauth.None(),
      code,
      redirectUri,
      verifier,
      options,
    );
    setKey((await oauth.processAuthorizationCodeResponse(server, client, reply)).access_token);
    sessionStorage.removeItem(SIGNED_OUT);
  } catch (error) {
    const { error: code, error_description: description, message } = error as Partial<Record<string, string>>;
    throw new Error(`Signing in failed: ${description ?? code ?? message}`, { cause: error });
  }
}
