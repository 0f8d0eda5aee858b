import { ConflictException, Injectable } from '@nestjs/common';
import { explanationDocument, isReported, type ReportDocument, type ShownDocument } from '#reports';
import type { QuarterFigures } from '#runs';
import { Store } from '#store';
import type { Caller } from '../access/permissions.js';
import { shownTo } from '../access/personal.js';
import { BasesService } from '../bases/bases.service.js';
import { ResultsService } from '../runs/results.service.js';
import { namedFigures } from '../runs/run-views.js';
import { RunsService } from '../runs/runs.service.js';
import type { ReportFacts } from '../threads/tasks.js';
import { Threads } from '../threads/threads.service.js';

const POLICIES_LISTED = 10;

@Injectable()
export class ReportsService {
  constructor(
    private readonly store: Store,
    private readonly runs: RunsService,
    private readonly results: ResultsService,
    private readonly threads: Threads,
    private readonly bases: BasesService,
  ) {}

  async html(caller: Caller, id: string): Promise<string> {
    return this.threads.run('html', await this.facts(caller, id));
  }

  async workbook(caller: Caller, id: string): Promise<Buffer> {
    return Buffer.from(await this.threads.run('xlsx', await this.facts(caller, id)));
  }

  async shown(caller: Caller, id: string): Promise<ShownDocument> {
    return this.threads.run('shown', await this.facts(caller, id));
  }

  private async facts(caller: Caller, id: string): Promise<ReportFacts> {
    const { run, result } = await this.results.completed(id);
    if (!isReported(run.kind))
      throw new ConflictException(`Run ${id} is of the kind ${run.kind}, which has no report`);
    const columns = result.columns.policies ?? [];
    const order = { figure: columns.indexOf('guaranteeValue'), descending: true };
    const items =
      order.figure < 0
        ? []
        : (await this.store.results.findPolicies(id, { limit: POLICIES_LISTED }, order)).items;
    const { checks = [] } = (result.figures as Partial<QuarterFigures>).data ?? {};
    const flaggedPolicies = [];
    for (const policy of new Set(
      checks.flatMap(({ flagged = [] }) => flagged.slice(0, POLICIES_LISTED).map((row) => row.id)),
    )) {
      const row = await this.store.results.policy(id, policy);
      if (row) flaggedPolicies.push({ id: policy, figures: namedFigures(columns, row) });
    }
    return {
      bases: await this.bases.usedBy(run.spec),
      flaggedPolicies,
      run: shownTo(caller, await this.runs.get(id)),
      figures: shownTo(caller, result.figures),
      policyColumns: columns,
      largestPolicies: items.map((row) => ({ id: row.id, figures: namedFigures(columns, row) })),
    };
  }

  async explanation(caller: Caller, id: string, policy: string, scenario: number): Promise<ReportDocument> {
    return explanationDocument(shownTo(caller, await this.results.explain(id, policy, scenario)));
  }
}
