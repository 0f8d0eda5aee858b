import type { EntityManager } from 'typeorm';
import { BasisApproval, BasisVersion, type Attestation } from '../entities.js';
import { AuditRepository } from './audit.repository.js';

export type ListedBasis = BasisVersion & { readonly approval: BasisApproval | null };

export class BasesRepository {
  constructor(private readonly manager: EntityManager) {}

  add({ id, addedBy, ...facts }: Omit<BasisVersion, 'addedAt'>): Promise<void> {
    return this.manager.transaction(async (manager) => {
      const { at } = await new AuditRepository(manager).record(addedBy, 'basis.added', id, facts);
      await manager.insert(BasisVersion, { id, addedBy, addedAt: at, ...facts });
    });
  }

  /** `attest` is given the approval's time, which the trail sets. */
  approve(basisId: string, approvedBy: string, attest: (at: Date) => Attestation): Promise<void> {
    return this.manager.transaction(async (manager) => {
      const { at, details } = await new AuditRepository(manager).record(
        approvedBy,
        'basis.approved',
        basisId,
        (when: Date) => ({ attestation: attest(when) }),
      );
      await manager.insert(BasisApproval, { basisId, approvedBy, approvedAt: at, ...details });
    });
  }

  /** Every version, by name and newest first. An insurer adds a few in a year. */
  async all(): Promise<ListedBasis[]> {
    const versions = await this.manager.find(BasisVersion, { order: { name: 'ASC', version: 'DESC' } });
    const approvals = new Map(
      (await this.manager.find(BasisApproval)).map((approval) => [approval.basisId, approval]),
    );
    return versions.map((basis) => ({ ...basis, approval: approvals.get(basis.id) ?? null }));
  }
}
