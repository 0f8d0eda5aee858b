import { Controller, Get, Param, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation } from '@nestjs/swagger';
import type { Request } from 'express';
import { Settings } from '#platform';
import type { Page } from '#store';
import { Actor, Needs } from '../access/permissions.js';
import { bodyOf } from '../http/body.js';
import { pageQuery, type PageQuery } from '../http/parameters.js';
import { DatasetsService, type DatasetView } from './datasets.service.js';
import type { Inspection } from './inspection.js';
import { ProductsService } from './products.service.js';
import { uploadQuery, type UploadQuery } from './upload-query.js';

@Controller('v1/datasets')
export class DatasetsController {
  constructor(
    private readonly datasets: DatasetsService,
    private readonly products: ProductsService,
    private readonly settings: Settings,
  ) {}

  @Post()
  @Needs('run')
  @ApiOperation({ summary: 'Upload a file: the body is its bytes' })
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async upload(
    @Actor() actor: string,
    @Query({ schema: uploadQuery }) query: UploadQuery,
    @Req() request: Request,
  ): Promise<DatasetView> {
    return this.datasets.upload(
      actor,
      await this.products.optionsOf(query),
      bodyOf(request, this.settings.maxUploadBytes),
    );
  }

  @Get()
  @Needs('read')
  @ApiOperation({ summary: 'Uploaded files, newest first' })
  list(@Query({ schema: pageQuery }) page: PageQuery): Promise<Page<DatasetView>> {
    return this.datasets.list(page);
  }

  @Get(':id')
  @Needs('read')
  @ApiOperation({ summary: 'One uploaded file' })
  get(@Param('id') id: string): Promise<DatasetView> {
    return this.datasets.get(id);
  }

  @Get(':id/inspection')
  @Needs('read')
  @ApiOperation({ summary: 'How an uploaded file is read, with the options of its last upload or run' })
  inspection(@Param('id') id: string): Promise<Inspection> {
    return this.datasets.inspect(id);
  }
}
