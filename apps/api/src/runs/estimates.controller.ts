import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { z } from 'zod';
import type { MoveEstimate } from '#runs';
import { Needs } from '../access/permissions.js';
import { jsonText, plainText } from '../http/parameters.js';
import { ResultsService } from './results.service.js';

const estimateQuery = z.strictObject({
  move: jsonText(
    z.record(plainText, z.number()).describe('By risk factor; any other takes its neutral value'),
    '{"equity":-0.3,"rates.level":-0.01}',
  ),
});

@Controller('v1/runs')
export class EstimatesController {
  constructor(private readonly results: ResultsService) {}

  @Get(':id/estimate')
  @Needs('read')
  @ApiOperation({ summary: 'Own funds after a move, estimated by a value-at-risk run’s proxy' })
  estimate(
    @Param('id') id: string,
    @Query({ schema: estimateQuery }) { move = {} }: z.infer<typeof estimateQuery>,
  ): Promise<MoveEstimate> {
    return this.results.estimate(id, move);
  }
}
