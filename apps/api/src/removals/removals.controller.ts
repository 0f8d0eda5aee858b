import { Controller, HttpCode, Param, Post, Req } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import { validate } from '#runs';
import { Actor, Needs } from '../access/permissions.js';
import { DatasetsService } from '../datasets/datasets.service.js';
import { ApiDocument, Documents } from '../http/document.js';
import { plainText } from '../http/parameters.js';
import { ResultsService } from '../runs/results.service.js';
import { RemovalsService, type Removed } from './removals.service.js';

const words = plainText.regex(/\S/, 'must not be blank');
const erasure = z.strictObject({
  reason: words.describe('It stays in the trail for ever, so name no person'),
});
const archiving = z.strictObject({
  location: words.describe('Where the run’s bundle is kept'),
  bundleHash: z.hash('sha256').describe('The SHA-256 of that file'),
});

@Controller('v1')
export class RemovalsController {
  constructor(
    private readonly documents: Documents,
    private readonly removals: RemovalsService,
    private readonly datasets: DatasetsService,
    private readonly results: ResultsService,
  ) {}

  @Post('datasets/:id/erase')
  @HttpCode(200)
  @Needs('remove')
  @ApiOperation({ summary: 'Erase a file for good, with the rows by policy of the runs that valued it' })
  @ApiDocument(erasure)
  async erase(@Actor() actor: string, @Param('id') id: string, @Req() request: Request): Promise<Removed> {
    const { reason } = validate(erasure, await this.documents.of(request, {}));
    return this.removals.erase(actor, (await this.datasets.get(id)).id, reason);
  }

  @Post('runs/:id/archive')
  @HttpCode(200)
  @Needs('remove')
  @ApiOperation({ summary: 'Remove the rows and large files of a run whose bundle is kept elsewhere' })
  @ApiDocument(archiving)
  async archive(@Actor() actor: string, @Param('id') id: string, @Req() request: Request): Promise<Removed> {
    const bundle = validate(archiving, await this.documents.of(request, {}));
    return this.removals.archive(actor, (await this.results.completed(id)).run, bundle);
  }
}
