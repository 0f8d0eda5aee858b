import { Controller, Get, Query } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { z } from 'zod';
import { Store, type Page } from '#store';
import { pageQuery, plainText } from '../http/parameters.js';

const auditQuery = pageQuery.extend({ subject: plainText.optional(), action: plainText.optional() });

export interface AuditEntryView {
  readonly seq: number;
  readonly at: string;
  readonly actor: string;
  readonly action: string;
  readonly subject: string;
  readonly details: object;
}

@Controller('v1/audit')
export class AuditController {
  constructor(private readonly store: Store) {}

  @Get()
  @ApiOperation({ summary: 'The audit trail, newest first' })
  async list(
    @Query({ schema: auditQuery }) query: z.infer<typeof auditQuery>,
  ): Promise<Page<AuditEntryView>> {
    const { items, nextCursor } = await this.store.audit.list(query, query);
    return {
      items: items.map((entry) => ({ ...entry, seq: Number(entry.seq), at: entry.at.toISOString() })),
      nextCursor,
    };
  }
}
