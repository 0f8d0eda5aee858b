import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import type { Role } from '#store';

export const PERMISSIONS = ['read', 'run', 'replay', 'approve', 'import', 'personal', 'remove'] as const;
export type Permission = (typeof PERMISSIONS)[number];

const GRANTS: Record<Role, readonly Permission[]> = {
  reader: ['read'],
  viewer: ['read', 'personal'],
  actuary: ['read', 'run', 'replay', 'personal'],
  approver: ['read', 'replay', 'approve', 'personal'],
  admin: PERMISSIONS,
};

export interface Caller {
  /** As the audit trail names them. */
  readonly actor: string;
  readonly roles: readonly Role[];
  /** Who holds this identity, if that is known. */
  readonly person: string | null;
  /** Who made the key, or the issuer of the token. */
  readonly issuedBy: string | null;
}

export const permissionsOf = ({ roles }: Caller): Permission[] =>
  PERMISSIONS.filter((permission) => roles.some((role) => GRANTS[role].includes(permission)));

/** The account of a user who opened the database directly, if the actor is one. */
export const localAccount = (actor: string | null): string | null =>
  /^local:(.*)/.exec(actor ?? '')?.[1] ?? null;

export type SignedRequest = Request & { caller?: Caller };

/** What a route asks of its caller. A route that does not say is refused to everyone. */
export const Needs = Reflector.createDecorator<Permission | 'nothing'>();

const callerOf = (context: ExecutionContext): Caller | undefined =>
  context.switchToHttp().getRequest<SignedRequest>().caller;

export const SignedIn = createParamDecorator((_data: unknown, context: ExecutionContext) =>
  callerOf(context),
);
export const Actor = createParamDecorator(
  (_data: unknown, context: ExecutionContext) => callerOf(context)?.actor,
);
