import { LessThanOrEqual, type EntityManager } from 'typeorm';
import { Approval, type Attestation } from '../entities.js';
import { AuditRepository } from './audit.repository.js';

export type NewApproval = Omit<Approval, 'seq' | 'approvedAt' | 'attestation'>;

export class ApprovalsRepository {
  constructor(private readonly manager: EntityManager) {}

  /** `attest` is given the approval's time, which the trail sets. */
  add({ runId, approvedBy, ...facts }: NewApproval, attest: (at: Date) => Attestation): Promise<void> {
    return this.manager.transaction(async (manager) => {
      const { at, details } = await new AuditRepository(manager).record(
        approvedBy,
        'run.approved',
        runId,
        (when: Date) => ({ ...facts, attestation: attest(when) }),
      );
      await manager.insert(Approval, { runId, approvedBy, approvedAt: at, ...details });
    });
  }

  /** A run's approval, and the run that has restated it, if any has. */
  async of(runId: string): Promise<(Approval & { supersededBy: string | null }) | null> {
    const approval = await this.manager.findOneBy(Approval, { runId });
    const later = approval && (await this.manager.findOneBy(Approval, { supersedes: runId }));
    return approval && { ...approval, supersededBy: later?.runId ?? null };
  }

  /** The approvals that stood at `knownAt`, or stand now: those made by then and not by then superseded. */
  async standing({
    valuationDate,
    knownAt,
  }: {
    valuationDate?: string;
    knownAt?: Date;
  }): Promise<Approval[]> {
    const known = await this.manager.find(Approval, {
      where: {
        ...(valuationDate && { valuationDate }),
        ...(knownAt && { approvedAt: LessThanOrEqual(knownAt) }),
      },
      order: { valuationDate: 'DESC', seq: 'DESC' },
    });
    const superseded = new Set(known.map(({ supersedes }) => supersedes));
    return known.filter(({ runId }) => !superseded.has(runId));
  }
}
