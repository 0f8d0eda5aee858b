import { Injectable } from '@nestjs/common';
import { Store, hashOf, type RunLabel } from '#store';
import { isSameName } from '../approvals/independence.js';

@Injectable()
export class LabelsService {
  constructor(private readonly store: Store) {}

  /** What is not given stays as it is. */
  change(actor: string, runId: string, given: Partial<RunLabel>): Promise<void> {
    return this.store.exclusively(`label ${runId}`, async ({ labels }) => {
      const before = await labels.of(runId);
      const { name = before.name, note = before.note, tags = before.tags } = given;
      const label = {
        name: name?.trim() || null,
        note: note?.trim() || null,
        tags: tags.filter((tag, i) => !tags.slice(0, i).some((earlier) => isSameName(earlier, tag))),
      };
      if (hashOf(label) !== hashOf(before)) await labels.set(actor, runId, label);
    });
  }
}
