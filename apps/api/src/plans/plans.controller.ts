import { Controller, HttpCode, Post, Req } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import { Needs } from '../access/permissions.js';
import { ApiDocument, Documents } from '../http/document.js';
import { PlansService, type PlanView } from './plans.service.js';

@Controller('v1/plans')
export class PlansController {
  constructor(
    private readonly documents: Documents,
    private readonly plans: PlansService,
  ) {}

  @Post()
  @Needs('run')
  @HttpCode(200)
  @ApiOperation({ summary: 'A specification’s faults, or its warnings and cost. No run is made' })
  @ApiDocument(z.record(z.string(), z.unknown()).describe('As for POST /v1/runs'))
  async plan(@Req() request: Request): Promise<PlanView> {
    return this.plans.plan(await this.documents.of(request));
  }
}
