import {
  Injectable,
  ServiceUnavailableException,
  UnauthorizedException,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import type { JWTVerifyGetKey, JWTVerifyResult } from 'jose';
import { messageOf } from '#errors';
import { Log, SECURE, Settings, type OidcSettings } from '#platform';
import { isAccessToken, nameAt, rolesIn, whyNoRole } from './claims.js';
import type { Caller } from './permissions.js';

const ALGORITHMS = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512', 'ES256', 'ES384', 'ES512', 'EdDSA'];
const DISCOVERY_TIMEOUT_MS = 5000;

/** What the console needs to sign a user in by redirect. None of it is secret. */
export interface SignInSettings {
  readonly issuer: string;
  readonly authorizationEndpoint: string;
  readonly tokenEndpoint: string;
  readonly clientId: string;
  readonly scope: string;
}

interface Discovered {
  readonly keys: JWTVerifyGetKey;
  readonly authorizationEndpoint: string;
  readonly tokenEndpoint: string;
}

/** `fetch` says only that it failed, and keeps the reason in its cause. */
const causeOf = (error: unknown): string =>
  [error, error instanceof TypeError && error.cause].filter(Boolean).map(messageOf).join(': ');

/** Checks bearer tokens against the one configured issuer. Nothing in a token chooses where keys come from. */
@Injectable()
export class IdentityProvider implements OnApplicationBootstrap {
  private discovered?: Promise<Discovered>;

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  get isSet(): boolean {
    return this.settings.oidc !== undefined;
  }

  private get oidc(): OidcSettings {
    if (!this.settings.oidc) throw new Error('No identity provider is set');
    return this.settings.oidc;
  }

  onApplicationBootstrap(): void {
    const { oidc } = this.settings;
    if (oidc?.rolesClaim.startsWith('realm_access.') && !oidc.roleMap)
      this.log.warn(
        'Any admin of the realm is an admin here',
        'set HIGHWATER_OIDC_ROLE_MAP, or use client roles',
      );
  }

  async callerOf(token: string): Promise<Caller> {
    const { oidc } = this;
    const { payload, protectedHeader } = await this.verify(token);
    const subject = nameAt(payload, 'sub');
    if (!subject) throw this.refusal('it has no usable subject');
    if (oidc.accessTokensOnly && !isAccessToken(protectedHeader, payload))
      throw this.refusal('it is not marked as an access token, and may be an ID token');
    const [actor, roles] = [`oidc:${subject}`, rolesIn(payload, oidc)];
    if (roles.length === 0) this.log.warn('A token gives no role', whyNoRole(payload, oidc), { actor });
    return { actor, roles, person: nameAt(payload, oidc.personClaim), issuedBy: oidc.issuer };
  }

  /** Null unless the console has a client id. */
  async signIn(): Promise<SignInSettings | null> {
    if (!this.settings.oidc?.clientId) return null;
    const { issuer, clientId, scope } = this.settings.oidc;
    try {
      const { authorizationEndpoint, tokenEndpoint } = await this.discovery();
      if (!SECURE.test(authorizationEndpoint) || !SECURE.test(tokenEndpoint))
        throw new Error('its discovery document lacks HTTPS endpoints for authorization and tokens');
      return { issuer, authorizationEndpoint, tokenEndpoint, clientId, scope };
    } catch (error) {
      throw this.outage(error);
    }
  }

  private async verify(token: string): Promise<JWTVerifyResult> {
    // On demand: every command starts the API, and few of them meet a token.
    const { errors, jwtVerify } = await import('jose');
    const { issuer, audience } = this.oidc;
    const options = {
      issuer,
      audience,
      algorithms: ALGORITHMS,
      requiredClaims: ['sub', 'exp'],
      clockTolerance: 30,
    };
    try {
      return await jwtVerify(
        token,
        async (...key: Parameters<JWTVerifyGetKey>) => (await this.discovery()).keys(...key),
        options,
      );
    } catch (error) {
      if (
        !(error instanceof errors.JOSEError) ||
        ['ERR_JWKS_TIMEOUT', 'ERR_JOSE_GENERIC'].includes(error.code)
      )
        throw this.outage(error);
      // Claims are checked after the signature, so these are the provider's words and not a stranger's.
      const { iss, aud } =
        error instanceof errors.JWTClaimValidationFailed ? error.payload : ({} as Record<string, unknown>);
      throw this.refusal(error.message, { iss, aud });
    }
  }

  private refusal(cause: string, fields?: object): Error {
    this.log.warn('A token was refused', cause, fields);
    return new UnauthorizedException(`The token is not valid: ${cause}`);
  }

  private outage(error: unknown): Error {
    this.log.warn('The identity provider cannot be used', causeOf(error), { issuer: this.oidc.issuer });
    return new ServiceUnavailableException("The identity provider's keys are out of reach");
  }

  private discovery(): Promise<Discovered> {
    this.discovered ??= this.discover().catch((error: unknown) => {
      this.discovered = undefined;
      throw error;
    });
    return this.discovered;
  }

  private async discover(): Promise<Discovered> {
    const address = `${this.oidc.issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
    const response = await fetch(address, {
      redirect: 'error',
      signal: AbortSignal.timeout(DISCOVERY_TIMEOUT_MS),
    });
    if (!response.ok) throw new Error(`${address} answered ${response.status}`);
    const document = (await response.json()) as Partial<Record<string, string>>;
    const { issuer, jwks_uri: keys = '' } = document;
    if (issuer !== this.oidc.issuer) throw new Error(`its discovery document names the issuer "${issuer}"`);
    if (!SECURE.test(keys)) throw new Error('its discovery document gives no HTTPS address for its keys');
    const { createRemoteJWKSet } = await import('jose');
    return {
      keys: createRemoteJWKSet(new URL(keys)),
      authorizationEndpoint: document.authorization_endpoint ?? '',
      tokenEndpoint: document.token_endpoint ?? '',
    };
  }
}
