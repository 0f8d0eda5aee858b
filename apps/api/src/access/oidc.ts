import { ServiceUnavailableException, UnauthorizedException } from '@nestjs/common';
import type { JWTVerifyGetKey } from 'jose';
import { SECURE, type Settings } from '#platform';
import { ROLES } from '#store';
import type { Caller } from './permissions.js';

const ALGORITHMS = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512', 'ES256', 'ES384', 'ES512', 'EdDSA'];
const DISCOVERY_TIMEOUT_MS = 5000;

/** Checks bearer tokens against the one configured issuer. Nothing in a token chooses where keys come from. */
export class OidcVerifier {
  private keys?: Promise<JWTVerifyGetKey>;

  constructor(private readonly oidc: NonNullable<Settings['oidc']>) {}

  async callerOf(token: string): Promise<Caller> {
    // On demand: every command starts the API, and few of them meet a token.
    const { errors, jwtVerify } = await import('jose');
    const { issuer, audience, rolesClaim } = this.oidc;
    const options = {
      issuer,
      audience,
      algorithms: ALGORITHMS,
      requiredClaims: ['sub', 'exp'],
      clockTolerance: 30,
    };
    const { payload } = await jwtVerify(
      token,
      async (...key: Parameters<JWTVerifyGetKey>) => (await this.signingKeys())(...key),
      options,
    ).catch((error: unknown) => {
      const unreachable =
        !(error instanceof errors.JOSEError) || ['ERR_JWKS_TIMEOUT', 'ERR_JOSE_GENERIC'].includes(error.code);
      if (unreachable) throw new ServiceUnavailableException("The identity provider's keys are out of reach");
      throw new UnauthorizedException(`The token is not valid: ${error.message}`);
    });
    if (!/^\P{Cc}{1,255}$/u.test(String(payload.sub)))
      throw new UnauthorizedException('The token has no usable subject');
    // A claim's name may hold dots itself, or they may lead into an object.
    const claim =
      payload[rolesClaim] ??
      rolesClaim
        .split('.')
        .reduce<unknown>((value, key) => (value as Record<string, unknown> | undefined)?.[key], payload);
    return { actor: `oidc:${payload.sub}`, roles: ROLES.filter((role) => [claim].flat().includes(role)) };
  }

  private signingKeys(): Promise<JWTVerifyGetKey> {
    this.keys ??= this.discover().catch((error: unknown) => {
      this.keys = undefined;
      throw error;
    });
    return this.keys;
  }

  private async discover(): Promise<JWTVerifyGetKey> {
    const address = `${this.oidc.issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
    const response = await fetch(address, {
      redirect: 'error',
      signal: AbortSignal.timeout(DISCOVERY_TIMEOUT_MS),
    });
    const { issuer, jwks_uri: keys = '' } = (await response.json()) as { issuer?: string; jwks_uri?: string };
    if (issuer !== this.oidc.issuer || !SECURE.test(keys))
      throw new Error('The discovery document is not that of the issuer');
    const { createRemoteJWKSet } = await import('jose');
    return createRemoteJWKSet(new URL(keys));
  }
}
