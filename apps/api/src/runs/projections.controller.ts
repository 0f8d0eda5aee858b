import { pipeline } from 'node:stream/promises';
import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import type { YearExplanation } from '#runs';
import { Needs } from '../access/permissions.js';
import { plainText } from '../http/parameters.js';
import { BOOK_FILE, ProjectionsService } from './projections.service.js';
import { explainQuery } from './runs.controller.js';

const wholeYear = z.coerce.number().int().min(0);
const pathQuery = z.strictObject({ path: plainText.optional().describe('Its name; the first unless given') });
const rowQuery = explainQuery.extend(pathQuery.shape);

type PathQuery = z.infer<typeof pathQuery>;

@Controller('v1/runs')
export class ProjectionsController {
  constructor(private readonly projections: ProjectionsService) {}

  @Get(':id/years/:year/book')
  @Needs('personal')
  @ApiOperation({ summary: 'A projection’s book at a year end, as an in-force file' })
  @ApiProduces('text/csv')
  async book(
    @Param('id') id: string,
    @Param('year', { schema: wholeYear }) year: number,
    @Query({ schema: pathQuery }) { path }: PathQuery,
    @Res() response: Response,
  ): Promise<void> {
    const lines = await this.projections.book(id, { path, year });
    await pipeline(lines, response.attachment(BOOK_FILE));
  }

  @Get(':id/years/:year/specification')
  @Needs('read')
  @ApiOperation({ summary: 'The capital run that gives a projection’s year end from its book' })
  specification(
    @Param('id') id: string,
    @Param('year', { schema: wholeYear }) year: number,
    @Query({ schema: pathQuery }) { path }: PathQuery,
  ): Promise<object> {
    return this.projections.specification(id, { path, year });
  }

  @Get(':id/years/:year/explain')
  @Needs('read')
  @ApiOperation({ summary: 'One row of a projection’s year end, month by month, in one scenario' })
  explain(
    @Param('id') id: string,
    @Param('year', { schema: wholeYear }) year: number,
    @Query({ schema: rowQuery }) { path, policy, scenario }: z.infer<typeof rowQuery>,
  ): Promise<YearExplanation & { runId: string }> {
    return this.projections.explain(id, { path, year }, policy, scenario);
  }
}
