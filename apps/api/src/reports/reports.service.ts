import { ConflictException, Injectable } from '@nestjs/common';
import { composeReport, REPORTED_KINDS, type ReportSubject } from '#reports';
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

  async report(id: string): Promise<ReturnType<typeof composeReport>> {
    const { run, result } = await this.results.completed(id);
    if (!REPORTED_KINDS.includes(run.kind))
      throw new ConflictException(`Run ${id} is of the kind ${run.kind}, which has no report`);
    const columns = result.columns.policies ?? [];
    const order = { figure: columns.indexOf('guaranteeValue'), descending: true };
    const { items } = await this.store.results.findPolicies(id, { limit: POLICIES_LISTED }, order);
    return composeReport({
      run: await this.runs.get(id),
      figures: result.figures as ReportSubject['figures'],
      largestPolicies: items.map((row) => ({ id: row.id, figures: namedFigures(columns, row) })),
    });
  }
}
