import { Controller, Get, HttpCode, Param, Post, Query, Req } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import { validate } from '#runs';
import { Needs, SignedIn, type Caller } from '../access/permissions.js';
import { ApiDocument, Documents } from '../http/document.js';
import { plainText } from '../http/parameters.js';
import { BasesService, type BasisView } from './bases.service.js';

const name = plainText.max(200).regex(/\S/, 'must not be blank');
const newVersion = z.strictObject({
  name,
  dataset: z
    .hash('sha256')
    .describe('An upload of the kind basis, with dataset ids where it would name files'),
  note: plainText.optional().describe('What has changed, and why'),
});
const listQuery = z.strictObject({ name: name.optional().describe('In any spacing or letter case') });
const versionQuery = z.strictObject({
  name,
  version: z.coerce
    .number()
    .int()
    .min(1)
    .optional()
    .describe('The newest that is approved unless given, or else the newest'),
});

@Controller('v1/bases')
export class BasesController {
  constructor(
    private readonly documents: Documents,
    private readonly bases: BasesService,
  ) {}

  @Post()
  @Needs('run')
  @ApiOperation({ summary: 'Add the next version of a named basis' })
  @ApiDocument(newVersion)
  async add(@SignedIn() caller: Caller, @Req() request: Request): Promise<BasisView> {
    return this.bases.add(caller, validate(newVersion, await this.documents.of(request, {})));
  }

  @Get()
  @Needs('read')
  @ApiOperation({ summary: 'The versions of the named bases, newest first' })
  list(@Query({ schema: listQuery }) query: z.infer<typeof listQuery>): Promise<{ items: BasisView[] }> {
    return this.bases.list(query.name);
  }

  @Get('version')
  @Needs('read')
  @ApiOperation({ summary: 'One version of a basis, with its sections' })
  version(
    @Query({ schema: versionQuery }) query: z.infer<typeof versionQuery>,
  ): Promise<BasisView & { sections: object }> {
    return this.bases.named(query);
  }

  @Post(':id/approve')
  @HttpCode(200)
  @Needs('approve')
  @ApiOperation({ summary: 'Approve a version that another user has added' })
  approve(@SignedIn() caller: Caller, @Param('id') id: string): Promise<BasisView> {
    return this.bases.approve(caller, id);
  }
}
