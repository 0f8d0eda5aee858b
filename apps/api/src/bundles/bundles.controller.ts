import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { Controller, Get, Param, Post, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiProduces } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { Settings } from '#platform';
import { Actor, Needs } from '../access/permissions.js';
import { bodyOf } from '../http/body.js';
import type { BundleSummary } from './bundle-format.js';
import { BundlesService } from './bundles.service.js';

@Controller('v1')
export class BundlesController {
  constructor(
    private readonly bundles: BundlesService,
    private readonly settings: Settings,
  ) {}

  @Get('runs/:id/bundle')
  @Needs('personal')
  @ApiOperation({ summary: 'A run with its inputs, result and audit entries, as one file' })
  @ApiProduces('application/gzip')
  async export(@Param('id') id: string, @Res() response: Response): Promise<void> {
    const lines = await this.bundles.export(id);
    await pipeline(lines, createGzip(), response.attachment('run.highwater.gz'));
  }

  @Post('bundles')
  @Needs('import')
  @ApiOperation({ summary: 'Verify another installation’s bundle and store it, so that it can be replayed' })
  @ApiConsumes('application/gzip')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  import(@Actor() actor: string, @Req() request: Request): Promise<BundleSummary> {
    return this.bundles.import(actor, bodyOf(request, this.settings.maxUploadBytes));
  }
}
