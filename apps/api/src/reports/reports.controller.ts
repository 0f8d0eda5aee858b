import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { CONTENT_POLICY, shownIn, type ShownDocument } from '#reports';
import { Needs, SignedIn, type Caller } from '../access/permissions.js';
import { explainQuery } from '../runs/runs.controller.js';
import { ReportsService } from './reports.service.js';

const reportQuery = z.strictObject({ format: z.enum(['html', 'xlsx']).default('html') });

@Controller('v1/runs')
export class ReportsController {
  constructor(private readonly reports: ReportsService) {}

  @Get(':id/report')
  @Needs('read')
  @ApiOperation({ summary: 'A run’s report, as a page or a workbook' })
  @ApiProduces('text/html', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet')
  async report(
    @SignedIn() caller: Caller,
    @Param('id') id: string,
    @Query({ schema: reportQuery }) { format }: z.infer<typeof reportQuery>,
    @Res() response: Response,
  ): Promise<void> {
    if (format === 'html') {
      const page = await this.reports.html(caller, id);
      response.set('Content-Security-Policy', CONTENT_POLICY).type('html').send(page);
      return;
    }
    const workbook = await this.reports.workbook(caller, id);
    response.attachment('report.xlsx').send(workbook);
  }

  @Get(':id/document')
  @Needs('read')
  @ApiOperation({ summary: 'The report’s tables and charts, as the console draws them' })
  document(@SignedIn() caller: Caller, @Param('id') id: string): Promise<ShownDocument> {
    return this.reports.shown(caller, id);
  }

  @Get(':id/explain/document')
  @Needs('read')
  @ApiOperation({ summary: 'One policy’s months, as the console draws them' })
  async explanation(
    @SignedIn() caller: Caller,
    @Param('id') id: string,
    @Query({ schema: explainQuery }) { policy, scenario }: z.infer<typeof explainQuery>,
  ): Promise<ShownDocument> {
    return shownIn('console', await this.reports.explanation(caller, id, policy, scenario));
  }
}
