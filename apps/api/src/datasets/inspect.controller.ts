import { Controller, HttpCode, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation } from '@nestjs/swagger';
import type { Request } from 'express';
import { Settings } from '#platform';
import { Needs } from '../access/permissions.js';
import { bodyOf } from '../http/body.js';
import { DatasetsService } from './datasets.service.js';
import type { Inspection } from './inspection.js';
import { ProductsService } from './products.service.js';
import { uploadQuery, type UploadQuery } from './upload-query.js';

@Controller('v1/inspect')
export class InspectController {
  constructor(
    private readonly datasets: DatasetsService,
    private readonly products: ProductsService,
    private readonly settings: Settings,
  ) {}

  @Post()
  @HttpCode(200)
  @Needs('run')
  @ApiOperation({ summary: 'How a file would be read: the body is its bytes, and nothing is stored' })
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async inspect(
    @Query({ schema: uploadQuery }) query: UploadQuery,
    @Req() request: Request,
  ): Promise<Inspection> {
    return this.datasets.preview(
      await this.products.optionsOf(query),
      bodyOf(request, this.settings.maxUploadBytes),
    );
  }
}
