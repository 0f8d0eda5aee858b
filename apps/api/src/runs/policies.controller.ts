import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Page } from '#store';
import { Needs } from '../access/permissions.js';
import { pageQuery, plainText, type PageQuery } from '../http/parameters.js';
import { ResultsService, type RowView } from './results.service.js';

@Controller('v1/policies')
export class PoliciesController {
  constructor(private readonly results: ResultsService) {}

  @Get(':id/history')
  @Needs('read')
  @ApiOperation({ summary: 'A policy’s figures in every completed run, newest first' })
  history(
    @Param('id', { schema: plainText }) id: string,
    @Query({ schema: pageQuery }) page: PageQuery,
  ): Promise<Page<RowView>> {
    return this.results.policyHistory(id, page);
  }
}
