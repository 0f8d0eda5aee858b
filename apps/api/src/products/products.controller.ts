import { Controller, Get, HttpCode, Param, Post, Req } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Request } from 'express';
import { validate } from '#runs';
import { Needs } from '../access/permissions.js';
import { DatasetsService } from '../datasets/datasets.service.js';
import { ApiDocument, Documents } from '../http/document.js';
import { Threads } from '../threads/threads.service.js';
import { draftSchema, type DraftCheck } from './check-draft.js';
import { LibraryService, type ProductLibrary } from './library.service.js';

@Controller('v1/products')
export class ProductsController {
  constructor(
    private readonly documents: Documents,
    private readonly library: LibraryService,
    private readonly datasets: DatasetsService,
    private readonly threads: Threads,
  ) {}

  @Get()
  @Needs('read')
  @ApiOperation({ summary: 'The stored and the shipped products' })
  list(): Promise<ProductLibrary> {
    return this.library.list();
  }

  @Get(':id')
  @Needs('read')
  @ApiOperation({ summary: 'A product’s text, by its dataset’s id or a shipped one’s name' })
  async get(@Param('id') id: string): Promise<{ text: string }> {
    return { text: await this.library.text(id) };
  }

  @Post('check')
  @Needs('run')
  @HttpCode(200)
  @ApiOperation({ summary: 'A product’s faults, or its tests and one policy’s months. It is not stored' })
  @ApiDocument(draftSchema)
  async check(@Req() request: Request): Promise<DraftCheck> {
    const draft = validate(draftSchema, await this.documents.of(request));
    return this.threads.run('draft', draft, { reading: (reference) => this.datasets.reading(reference) });
  }
}
