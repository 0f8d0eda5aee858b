import type { EntityManager } from 'typeorm';
import { AuditEntry } from '../entities.js';
import { before, toPage, type Page, type PageRequest } from '../page.js';

export class AuditRepository {
  constructor(private readonly manager: EntityManager) {}

  /** Call it in the transaction that makes the change. */
  async record(actor: string, action: string, subject: string, details: object = {}): Promise<void> {
    await this.manager.insert(AuditEntry, { actor, action, subject, details });
  }

  async list(
    page: PageRequest,
    filter: { subject?: string; action?: string } = {},
  ): Promise<Page<AuditEntry>> {
    const rows = await this.manager.find(AuditEntry, {
      where: {
        ...before(page),
        ...(filter.subject !== undefined && { subject: filter.subject }),
        ...(filter.action !== undefined && { action: filter.action }),
      },
      order: { seq: 'DESC' },
      take: page.limit + 1,
    });
    return toPage(rows, page.limit, ({ seq }) => seq);
  }
}
