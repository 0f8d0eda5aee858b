import {
  Inject,
  Injectable,
  UnauthorizedException,
  createParamDecorator,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import { Store, sha256 } from '#store';

/** The user of a command that starts its own API. The secret lives only in that process. */
export interface LocalUser {
  readonly actor: string;
  readonly secret: string;
}

export const LOCAL_USER = Symbol('local user');

type SignedRequest = Request & { actor?: string };

/** Opens a route to callers without a key. Every other route needs one. */
export const Public = Reflector.createDecorator<void, boolean>({ transform: () => true });

/** The caller, as the audit trail names them. */
export const Actor = createParamDecorator(
  (_data: unknown, context: ExecutionContext) => context.switchToHttp().getRequest<SignedRequest>().actor,
);

@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly store: Store,
    @Inject(LOCAL_USER) private readonly localUser: LocalUser | null,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (this.reflector.get(Public, context.getHandler())) return true;
    const request = context.switchToHttp().getRequest<SignedRequest>();
    const secret = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (!secret) throw new UnauthorizedException('Send an API key as "Authorization: Bearer KEY"');
    request.actor = await this.identify(secret);
    return true;
  }

  private async identify(secret: string): Promise<string> {
    // Hashes are compared, so the time taken says nothing about the secret.
    if (this.localUser && sha256(secret) === sha256(this.localUser.secret)) return this.localUser.actor;
    const key = await this.store.keys.findLive(secret);
    if (!key) throw new UnauthorizedException('The API key is unknown or has been revoked');
    return `key:${key.name}`;
  }
}
