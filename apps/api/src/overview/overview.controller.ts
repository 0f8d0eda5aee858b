import { Controller, Get } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { Needs, SignedIn, type Caller } from '../access/permissions.js';
import { OverviewService, type Overview } from './overview.service.js';

@Controller('v1/overview')
export class OverviewController {
  constructor(private readonly overview: OverviewService) {}

  @Get()
  @Needs('read')
  @ApiOperation({
    summary: 'Each entity’s approved figures and latest close, and what the caller could approve',
  })
  get(@SignedIn() caller: Caller): Promise<Overview> {
    return this.overview.of(caller);
  }
}
