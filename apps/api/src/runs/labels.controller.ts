import { Controller, HttpCode, Param, Post, Req } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import { validate } from '#runs';
import { Actor, Needs } from '../access/permissions.js';
import { ApiDocument, Documents } from '../http/document.js';
import { LabelsService } from './labels.service.js';
import type { RunView } from './run-views.js';
import { RunsService } from './runs.service.js';

const line = (most: number) =>
  z
    .string()
    .trim()
    .max(most)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must not hold control characters');

const label = z.strictObject({
  name: line(200).nullable().optional(),
  note: line(2000).nullable().optional(),
  tags: z.array(line(50).min(1)).max(20).optional().describe('In place of those that it has'),
});

@Controller('v1/runs')
export class LabelsController {
  constructor(
    private readonly documents: Documents,
    private readonly runs: RunsService,
    private readonly labels: LabelsService,
  ) {}

  @Post(':id/label')
  @Needs('run')
  @HttpCode(200)
  @ApiOperation({
    summary: 'Set a run’s name, note or tags. Those left out stay, and an empty one is cleared',
  })
  @ApiDocument(label)
  async label(@Actor() actor: string, @Param('id') id: string, @Req() request: Request): Promise<RunView> {
    const given = validate(label, await this.documents.of(request, {}));
    await this.labels.change(actor, (await this.runs.find(id)).id, given);
    return this.runs.get(id);
  }
}
