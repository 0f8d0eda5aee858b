import { Controller, Get } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { Needs, SignedIn, permissionsOf, type Caller, type Permission } from './permissions.js';

@Controller('v1/me')
export class MeController {
  @Get()
  @Needs('read')
  @ApiOperation({ summary: 'Who the caller is, and what they may do' })
  me(@SignedIn() caller: Caller): Caller & { permissions: Permission[] } {
    return { ...caller, permissions: permissionsOf(caller) };
  }
}
