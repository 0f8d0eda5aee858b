import { Controller, Get, Query } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { z } from 'zod';
import { publicKeys } from '#platform';
import type { ChainHead, Page, Verification } from '#store';
import { Needs } from '../access/permissions.js';
import { endOfDay, pageQuery, plainText, startOfDay } from '../http/parameters.js';
import { AuditService, type AuditEntryView } from './audit.service.js';

const auditQuery = pageQuery.extend({
  subject: plainText.optional(),
  action: plainText.optional(),
  actor: plainText.optional(),
  from: startOfDay.optional(),
  to: endOfDay.optional(),
});

const headQuery = z
  .strictObject({
    installation: z.guid(),
    seq: z.coerce.number().int().min(0),
    hash: z.hash('sha256'),
    publicKey: z.hex(),
    signature: z.hex(),
    signers: publicKeys.describe('The public keys that the head and the approvals must be signed with'),
  })
  .partial()
  .refine(
    ({ signers: _signers, ...head }) =>
      Object.keys(head).length === 0 || ['installation', 'seq', 'hash'].every((field) => field in head),
    'an exported head needs installation, seq and hash together',
  );

@Controller('v1/audit')
export class AuditController {
  constructor(private readonly audit: AuditService) {}

  @Get()
  @Needs('read')
  @ApiOperation({ summary: 'The audit trail, newest first' })
  list(@Query({ schema: auditQuery }) query: z.infer<typeof auditQuery>): Promise<Page<AuditEntryView>> {
    return this.audit.list(query);
  }

  @Get('head')
  @Needs('read')
  @ApiOperation({ summary: 'The end of the chain, signed, to keep elsewhere' })
  head(): Promise<ChainHead> {
    return this.audit.head();
  }

  @Get('verify')
  @Needs('read')
  @ApiOperation({ summary: 'Check the chain, every stored input and result, and any head exported earlier' })
  verify(
    @Query({ schema: headQuery }) { signers, ...head }: z.infer<typeof headQuery>,
  ): Promise<Verification> {
    return this.audit.verify({ signers, head: head.hash === undefined ? undefined : (head as ChainHead) });
  }
}
