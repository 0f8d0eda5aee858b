import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import type { Role } from '#store';

export const PERMISSIONS = ['read', 'run', 'replay', 'approve', 'import'] as const;
export type Permission = (typeof PERMISSIONS)[number];

const GRANTS: Record<Role, readonly Permission[]> = {
  viewer: ['read'],
  actuary: ['read', 'run', 'replay'],
  approver: ['read', 'replay', 'approve'],
  admin: PERMISSIONS,
};

export interface Caller {
  /** As the audit trail names them. */
  readonly actor: string;
  readonly roles: readonly Role[];
}

export const permissionsOf = ({ roles }: Caller): Permission[] =>
  PERMISSIONS.filter((permission) => roles.some((role) => GRANTS[role].includes(permission)));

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
