import { ConflictException, ForbiddenException, Injectable } from '@nestjs/common';
import { InputError } from '#errors';
import { Store } from '#store';
import { ResultsService } from '../runs/results.service.js';
import { approvalView, type ApprovalView, type RunResult, type RunView } from '../runs/run-views.js';
import { RunsService } from '../runs/runs.service.js';

export type ApprovedFigures = ApprovalView & { readonly result: RunResult };

@Injectable()
export class ApprovalsService {
  constructor(
    private readonly store: Store,
    private readonly runs: RunsService,
    private readonly results: ResultsService,
  ) {}

  async approve(
    actor: string,
    id: string,
    { supersedes, reason }: { supersedes?: string; reason?: string },
  ): Promise<RunView> {
    const { run, result } = await this.results.completed(id);
    const { valuationDate, entity: { name: entity = '' } = {} } = run.spec as {
      valuationDate?: string;
      entity?: { name?: string };
    };
    if (run.submittedBy === actor)
      throw new ForbiddenException('A run must be approved by someone other than its author');
    if (!valuationDate || run.replayOf || run.importedFrom)
      throw new ConflictException(
        'Only a run with a valuation date can be approved, and not a replay or an import',
      );
    if (supersedes && !reason)
      throw new InputError({ path: 'reason', cause: 'is required for a restatement' });

    const slot = { kind: run.kind, entity, valuationDate };
    await this.store.exclusively(`approve ${JSON.stringify(slot)}`, async ({ approvals }) => {
      if (await approvals.of(run.id)) throw new ConflictException(`Run ${run.id} has been approved already`);
      const standing = (await approvals.standing({ valuationDate })).find(
        (other) => other.kind === run.kind && other.entity === entity,
      );
      if (standing?.runId !== supersedes)
        throw new ConflictException(
          standing
            ? `Run ${standing.runId} is the approved ${run.kind} for ${valuationDate}. To restate it, name it in "supersedes" and give a reason`
            : `There is no approved ${run.kind} for ${valuationDate} to supersede`,
        );
      await approvals.add({
        runId: run.id,
        ...slot,
        resultHash: result.hash,
        approvedBy: actor,
        supersedes: supersedes ?? null,
        reason: reason ?? null,
      });
    });
    return this.runs.get(id);
  }

  async standing(query: { valuationDate?: string; knownAt?: Date }): Promise<{ items: ApprovedFigures[] }> {
    const items: ApprovedFigures[] = [];
    for (const approval of await this.store.approvals.standing(query))
      items.push({ ...approvalView(approval), result: await this.results.result(approval.runId) });
    return { items };
  }
}
