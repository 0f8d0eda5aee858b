import { Injectable } from '@nestjs/common';
import {
  Store,
  type AuditEntry,
  type AuditFilter,
  type ChainHead,
  type Page,
  type PageRequest,
  type Verification,
} from '#store';

export type AuditEntryView = Omit<AuditEntry, 'seq' | 'at'> & { readonly seq: number; readonly at: string };

export const entryView = (entry: AuditEntry): AuditEntryView => ({
  ...entry,
  seq: Number(entry.seq),
  at: entry.at.toISOString(),
});

@Injectable()
export class AuditService {
  private lastVerification: Promise<unknown> = Promise.resolve();

  constructor(private readonly store: Store) {}

  async list(query: PageRequest & AuditFilter): Promise<Page<AuditEntryView>> {
    const { items, nextCursor } = await this.store.audit.list(query, query);
    return { items: items.map(entryView), nextCursor };
  }

  async head(): Promise<ChainHead> {
    return { installation: await this.store.installationId(), ...(await this.store.audit.head()) };
  }

  /** One at a time: each reads the whole database, and several would take every connection. */
  verify(earlier?: ChainHead): Promise<Verification> {
    const verification = this.lastVerification.then(() => this.store.verify(earlier));
    this.lastVerification = verification.catch(() => undefined);
    return verification;
  }
}
