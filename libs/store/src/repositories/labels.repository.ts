// A run's name, note and tags. They change no figure, so the trail alone keeps them: the last entry stands.
import type { EntityManager } from 'typeorm';
import { AuditEntry } from '../entities.js';
import { AuditRepository } from './audit.repository.js';

export interface RunLabel {
  readonly name: string | null;
  readonly note: string | null;
  readonly tags: readonly string[];
}

const ACTION = 'run.labelled';

/** In a query over `run`: its label as jsonb, or null. */
export const LABEL_OF_RUN = `(SELECT details::jsonb FROM audit_entries
  WHERE subject = run.id::text AND action = '${ACTION}' ORDER BY seq DESC LIMIT 1)`;

export class LabelsRepository {
  constructor(private readonly manager: EntityManager) {}

  async of(runId: string): Promise<RunLabel> {
    const entry = await this.manager.findOne(AuditEntry, {
      where: { subject: runId, action: ACTION },
      order: { seq: 'DESC' },
    });
    return (entry?.details as RunLabel | undefined) ?? { name: null, note: null, tags: [] };
  }

  async set(actor: string, runId: string, label: RunLabel): Promise<void> {
    await this.manager.transaction((manager) =>
      new AuditRepository(manager).record(actor, ACTION, runId, label),
    );
  }
}
