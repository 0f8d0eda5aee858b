import { Controller, Get, HttpCode, Param, Post, Query, Req } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import { validate } from '#runs';
import { Needs, SignedIn, type Caller } from '../access/permissions.js';
import { ApiDocument, Documents } from '../http/document.js';
import { endOfDay, plainText } from '../http/parameters.js';
import type { RunView } from '../runs/run-views.js';
import { ApprovalsService, type ApprovedFigures } from './approvals.service.js';

const approval = z.strictObject({
  supersedes: z.guid().toLowerCase().optional().describe('The approved run that this one restates'),
  reason: plainText.regex(/\S/, 'must not be blank').optional(),
});
const standingQuery = z.strictObject({
  valuationDate: z.iso.date().optional(),
  knownAt: endOfDay.optional(),
  entity: z.string().max(1000).optional().describe('Its name, in any spacing or letter case'),
});

@Controller('v1')
export class ApprovalsController {
  constructor(
    private readonly documents: Documents,
    private readonly approvals: ApprovalsService,
  ) {}

  @Post('runs/:id/approve')
  @HttpCode(200)
  @Needs('approve')
  @ApiOperation({ summary: 'Approve another user’s run' })
  @ApiDocument(approval)
  async approve(
    @SignedIn() caller: Caller,
    @Param('id') id: string,
    @Req() request: Request,
  ): Promise<RunView> {
    return this.approvals.approve(caller, id, validate(approval, await this.documents.of(request, {})));
  }

  @Get('approvals')
  @Needs('read')
  @ApiOperation({ summary: 'The approved figures, as they stand or as they were known at a time' })
  standing(
    @Query({ schema: standingQuery }) query: z.infer<typeof standingQuery>,
  ): Promise<{ items: ApprovedFigures[] }> {
    return this.approvals.standing(query);
  }
}
