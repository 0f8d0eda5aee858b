import {
  ForbiddenException,
  HttpException,
  Inject,
  Injectable,
  UnauthorizedException,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Response } from 'express';
import { RateLimiterMemory, type RateLimiterRes } from 'rate-limiter-flexible';
import { Settings } from '#platform';
import { Store, sha256 } from '#store';
import { IdentityProvider } from './oidc.js';
import { Needs, localAccount, permissionsOf, type Caller, type SignedRequest } from './permissions.js';

/** The user of a command that starts its own API. The secret lives only in that process. */
export interface LocalUser {
  readonly actor: string;
  readonly secret: string;
}

export const LOCAL_USER = Symbol('local user');

@Injectable()
export class AccessGuard implements CanActivate {
  private readonly limiter: RateLimiterMemory;

  constructor(
    private readonly reflector: Reflector,
    private readonly store: Store,
    @Inject(LOCAL_USER) private readonly localUser: LocalUser | null,
    private readonly provider: IdentityProvider,
    { requestsAMinute }: Settings,
  ) {
    this.limiter = new RateLimiterMemory({ points: requestsAMinute, duration: 60 });
  }

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const needed = this.reflector.get(Needs, context.getHandler());
    if (needed === 'nothing') return true;
    const request = context.switchToHttp().getRequest<SignedRequest>();
    const response = context.switchToHttp().getResponse<Response>();
    const caller = await this.identify(request.headers.authorization ?? '').catch(async (error: unknown) => {
      // Strangers have a count of their own, so they cannot use up that of a user behind the same proxy.
      await this.count(`address ${request.ip}`, response);
      throw error;
    });
    await this.count(caller.actor, response);
    if (!permissionsOf(caller).includes(needed))
      throw new ForbiddenException(
        `This needs the permission "${needed}", which the role ${caller.roles.join(', ') || '(none)'} lacks`,
      );
    request.caller = caller;
    return true;
  }

  private async count(who: string, response: Response): Promise<void> {
    await this.limiter.consume(who).catch(({ msBeforeNext }: RateLimiterRes) => {
      response.setHeader('Retry-After', Math.ceil(msBeforeNext / 1000));
      throw new HttpException(`Over the limit of ${this.limiter.points} requests a minute`, 429);
    });
  }

  private async identify(authorization: string): Promise<Caller> {
    const secret = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    if (!secret) throw new UnauthorizedException('Send an API key as "Authorization: Bearer KEY"');
    // Hashes are compared, so the time taken says nothing about the secret.
    if (this.localUser && sha256(secret) === sha256(this.localUser.secret))
      return {
        actor: this.localUser.actor,
        roles: ['admin'],
        person: localAccount(this.localUser.actor),
        issuedBy: null,
      };
    if (this.provider.isSet && !secret.startsWith('hw_')) return this.provider.callerOf(secret);
    const key = await this.store.keys.findLive(secret);
    if (!key) throw new UnauthorizedException('The API key is unknown or has been revoked');
    return { actor: `key:${key.name}`, roles: [key.role], person: key.person, issuedBy: key.issuedBy };
  }
}
