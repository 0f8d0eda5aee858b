import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Page } from '#store';
import { pseudonym } from '#formats';
import { InstallationKeys } from '../access/installation-keys.js';
import { Needs, permissionsOf, SignedIn, type Caller } from '../access/permissions.js';
import { pageQuery, plainText, type PageQuery } from '../http/parameters.js';
import { ResultsService, type RowView } from './results.service.js';

@Controller('v1/policies')
export class PoliciesController {
  constructor(
    private readonly results: ResultsService,
    private readonly keys: InstallationKeys,
  ) {}

  @Get(':id/history')
  @Needs('read')
  @ApiOperation({ summary: 'A policy’s figures in every completed run, newest first' })
  async history(
    @SignedIn() caller: Caller,
    @Param('id', { schema: plainText }) id: string,
    @Query({ schema: pageQuery }) page: PageQuery,
  ): Promise<Page<RowView>> {
    // Anyone else could use this to link a policy's number to its pseudonym.
    const mayLink = permissionsOf(caller).includes('personal');
    const pseudonyms = mayLink ? [pseudonym(await this.keys.pseudonyms(), id)] : [];
    return this.results.policyHistory([id, ...pseudonyms], page);
  }
}
