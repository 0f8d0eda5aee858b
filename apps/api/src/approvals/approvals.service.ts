import { ConflictException, Injectable } from '@nestjs/common';
import { InputError } from '#errors';
import { Settings } from '#platform';
import { Store, approvalStatement } from '#store';
import { InstallationKeys } from '../access/installation-keys.js';
import type { Caller } from '../access/permissions.js';
import { ResultsService } from '../runs/results.service.js';
import { approvalView, type ApprovalView, type RunResult, type RunView } from '../runs/run-views.js';
import { RunsService } from '../runs/runs.service.js';
import { independentApprover, isSameName } from './independence.js';

export type ApprovedFigures = ApprovalView & { readonly result: RunResult };

@Injectable()
export class ApprovalsService {
  constructor(
    private readonly store: Store,
    private readonly runs: RunsService,
    private readonly results: ResultsService,
    private readonly keys: InstallationKeys,
    private readonly settings: Settings,
  ) {}

  async approve(
    caller: Caller,
    id: string,
    { supersedes, reason }: { supersedes?: string; reason?: string },
  ): Promise<RunView> {
    const { run, result } = await this.results.completed(id);
    const { valuationDate, entity: { name: entity = '' } = {} } = run.spec as {
      valuationDate?: string;
      entity?: { name?: string };
    };
    const author = { actor: run.submittedBy, person: await this.store.runs.personOf(run.id) };
    const approver = independentApprover(caller, author, this.settings.strictApproval);
    if (!valuationDate || run.replayOf || run.importedFrom)
      throw new ConflictException(
        'Only a run with a valuation date can be approved, and not a replay or an import',
      );
    if (supersedes && !reason)
      throw new InputError({ path: 'reason', cause: 'is required for a restatement' });

    const [key, installation] = [await this.keys.signing(), await this.store.installationId()];
    await this.store.exclusively(`approve ${run.kind} ${valuationDate}`, async ({ approvals }) => {
      if (await approvals.of(run.id)) throw new ConflictException(`Run ${run.id} has been approved already`);
      const rivals = (await approvals.standing({ valuationDate })).filter(
        (other) => other.kind === run.kind && isSameName(other.entity, entity),
      );
      // Release 0.1.0 let one stand for each spelling of a name, and any of those can be restated.
      const standing = rivals.find(({ runId }) => runId === supersedes) ?? rivals.at(0);
      if (standing?.runId !== supersedes)
        throw new ConflictException(
          standing
            ? `Run ${standing.runId} is the approved ${run.kind} for ${valuationDate}. To restate it, name it in "supersedes" and give a reason`
            : `There is no approved ${run.kind} for ${valuationDate} to supersede`,
        );
      const approval = {
        runId: run.id,
        kind: run.kind,
        entity,
        valuationDate,
        resultHash: result.hash,
        approvedBy: caller.actor,
        supersedes: supersedes ?? null,
        reason: reason ?? null,
      };
      await approvals.add(approval, (approvedAt) => ({
        ...approver,
        ...key.sign('approval', approvalStatement(installation, { ...approval, approvedAt }, approver)),
      }));
    });
    return this.runs.get(id);
  }

  async standing(query: {
    valuationDate?: string;
    knownAt?: Date;
    entity?: string;
  }): Promise<{ items: ApprovedFigures[] }> {
    const items: ApprovedFigures[] = [];
    for (const approval of await this.store.approvals.standing(query))
      if (query.entity === undefined || isSameName(approval.entity, query.entity))
        items.push({ ...approvalView(approval), result: await this.results.result(approval.runId) });
    return { items };
  }
}
