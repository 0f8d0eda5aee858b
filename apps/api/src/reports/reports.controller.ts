import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { CONTENT_POLICY, htmlOf, workbookOf } from '#reports';
import { Needs } from '../access/permissions.js';
import { ReportsService } from './reports.service.js';

const reportQuery = z.strictObject({ format: z.enum(['html', 'xlsx']).default('html') });

@Controller('v1/runs')
export class ReportsController {
  constructor(private readonly reports: ReportsService) {}

  @Get(':id/report')
  @Needs('read')
  @ApiOperation({ summary: 'The report of a valuation, stress, capital or quarter run' })
  @ApiProduces('text/html', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet')
  async report(
    @Param('id') id: string,
    @Query({ schema: reportQuery }) { format }: z.infer<typeof reportQuery>,
    @Res() response: Response,
  ): Promise<void> {
    const report = await this.reports.report(id);
    if (format === 'html') {
      response.set('Content-Security-Policy', CONTENT_POLICY).type('html').send(htmlOf(report));
      return;
    }
    const workbook = await workbookOf(report);
    response.attachment('report.xlsx').send(workbook);
  }
}
