import { Injectable } from '@nestjs/common';
import {
  Store,
  type AuditEntry,
  type AuditFilter,
  type ChainHead,
  type Expected,
  type Page,
  type PageRequest,
  type Verification,
} from '#store';
import { InstallationKeys } from '../access/installation-keys.js';

export type AuditEntryView = Omit<AuditEntry, 'seq' | 'at'> & { readonly seq: number; readonly at: string };

export const entryView = (entry: AuditEntry): AuditEntryView => ({
  ...entry,
  seq: Number(entry.seq),
  at: entry.at.toISOString(),
});

@Injectable()
export class AuditService {
  private lastVerification: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly store: Store,
    private readonly keys: InstallationKeys,
  ) {}

  async list(query: PageRequest & AuditFilter): Promise<Page<AuditEntryView>> {
    const { items, nextCursor } = await this.store.audit.list(query, query);
    return { items: items.map(entryView), nextCursor };
  }

  async head(): Promise<ChainHead> {
    const head = { installation: await this.store.installationId(), ...(await this.store.audit.head()) };
    return { ...head, ...(await this.keys.signing()).sign('head', head) };
  }

  /** One at a time: each reads the whole database, and several would take every connection. */
  verify(expected: Expected): Promise<Verification> {
    const verification = this.lastVerification.then(() => this.store.verify(expected));
    this.lastVerification = verification.catch(() => undefined);
    return verification;
  }
}
