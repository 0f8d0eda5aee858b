import { Controller, HttpCode, Post, Req } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Request } from 'express';
import { priceRequestSchema, type PriceResult } from '#highwater';
import { Needs } from '../access/permissions.js';
import { ApiDocument, Documents } from '../http/document.js';
import { PriceService } from './price.service.js';

@Controller('v1/price')
export class PriceController {
  constructor(
    private readonly documents: Documents,
    private readonly prices: PriceService,
  ) {}

  @Post()
  @HttpCode(200)
  @Needs('run')
  @ApiOperation({ summary: 'Price an option or one policy, or a list of them. Nothing is stored' })
  @ApiDocument(priceRequestSchema)
  async price(@Req() request: Request): Promise<PriceResult | PriceResult[]> {
    return this.prices.price(await this.documents.of(request));
  }
}
