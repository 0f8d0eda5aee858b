import { ConflictException, Injectable } from '@nestjs/common';
import { composeReport, explanationDocument, isReported, type ReportDocument } from '#reports';
import { Store } from '#store';
import { ResultsService } from '../runs/results.service.js';
import { namedFigures } from '../runs/run-views.js';
import { RunsService } from '../runs/runs.service.js';

const POLICIES_LISTED = 10;

@Injectable()
export class ReportsService {
  constructor(
    private readonly store: Store,
    private readonly runs: RunsService,
    private readonly results: ResultsService,
  ) {}

  async report(id: string): Promise<ReportDocument> {
    const { run, result } = await this.results.completed(id);
    if (!isReported(run.kind))
      throw new ConflictException(`Run ${id} is of the kind ${run.kind}, which has no report`);
    const columns = result.columns.policies ?? [];
    const order = { figure: columns.indexOf('guaranteeValue'), descending: true };
    const items =
      order.figure < 0
        ? []
        : (await this.store.results.findPolicies(id, { limit: POLICIES_LISTED }, order)).items;
    return composeReport({
      run: await this.runs.get(id),
      figures: result.figures,
      policyColumns: columns,
      largestPolicies: items.map((row) => ({ id: row.id, figures: namedFigures(columns, row) })),
    });
  }

  async explanation(id: string, policy: string, scenario: number): Promise<ReportDocument> {
    return explanationDocument(await this.results.explain(id, policy, scenario));
  }
}
