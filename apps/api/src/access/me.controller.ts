import { Controller, Get } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { IdentityProvider, type SignInSettings } from './oidc.js';
import { Needs, SignedIn, permissionsOf, type Caller, type Permission } from './permissions.js';

@Controller()
export class MeController {
  constructor(private readonly provider: IdentityProvider) {}

  @Get('sign-in')
  @Needs('nothing')
  @ApiOperation({ summary: 'The identity provider that the console signs in with, if any', security: [] })
  async signIn(): Promise<{ provider: SignInSettings | null }> {
    return { provider: await this.provider.signIn() };
  }

  @Get('v1/me')
  @Needs('read')
  @ApiOperation({ summary: 'Who the caller is, and what they may do' })
  me(@SignedIn() caller: Caller): Caller & { permissions: Permission[] } {
    return { ...caller, permissions: permissionsOf(caller) };
  }
}
