import { setImmediate } from 'node:timers/promises';
import { ConflictException, Injectable, NotFoundException } from '@nestjs/common';
import { InputError, suggestion } from '#errors';
import { csvLine } from '#formats';
import {
  estimateMove,
  groupMembers,
  runKind,
  scenarioSetRows,
  statementRows,
  whyNoEstimate,
  type BookBasis,
  type MoveEstimate,
  type ResultTable,
  type RiskBasis,
  type ValuationFigures,
  type ValueAtRiskFigures,
} from '#runs';
import { Store, type Page, type PageRequest, type Result, type Run } from '#store';
import type { Caller } from '../access/permissions.js';
import { shownTo } from '../access/personal.js';
import { RemovalsService } from '../removals/removals.service.js';
import { hostingChunks } from '../threads/chunks.js';
import { Threads } from '../threads/threads.service.js';
import { namedFigures, runResult, type Explanation, type RunResult } from './run-views.js';
import { RunsService } from './runs.service.js';

const ID_COLUMNS = { policies: 'policy_id', scenarios: 'scenario' };

export type RowView = Record<string, string | number | null>;

/** A bundle holds a run's result, but not the basis of its last stage. */
export function requireComputedHere({ id, importedFrom }: Run): void {
  if (importedFrom)
    throw new ConflictException(`Run ${id} was computed elsewhere. Replay it, and ask this of the replay`);
}

@Injectable()
export class ResultsService {
  /** Finding a group's policies reads the whole book, and a user asks for page after page of them. */
  private lastGroup?: { key: string; members: number[] };

  constructor(
    private readonly store: Store,
    private readonly runs: RunsService,
    private readonly threads: Threads,
    private readonly removals: RemovalsService,
  ) {}

  async result(id: string): Promise<RunResult> {
    const { run, result } = await this.completed(id);
    return runResult(run, result);
  }

  async rows(
    id: string,
    table: ResultTable,
    query: PageRequest & { search?: string; sort?: string; group?: number },
  ): Promise<Page<RowView>> {
    const { run, result } = await this.holding(id, table);
    const columns = result.columns[table] ?? [];
    const { search, sort, group } = query;
    const name = sort?.replace(/^-/, '');
    if (name !== undefined && !columns.includes(name))
      throw new InputError({
        path: 'sort',
        cause: `there is no figure "${name}"${suggestion(name, columns)}`,
      });
    const order = {
      search,
      among: group === undefined ? undefined : await this.membersOf(run, group),
      figure: name === undefined ? undefined : columns.indexOf(name),
      descending: name !== sort,
    };
    const { results } = this.store;
    const { items, nextCursor } = await (search || sort || order.among
      ? results.findPolicies(id, query, order)
      : results.rows(table, id, query));
    return {
      items: items.map((row) => ({ [ID_COLUMNS[table]]: row.id, ...namedFigures(columns, row) })),
      nextCursor,
    };
  }

  /** The whole table, a batch of lines at a time. */
  async csv(id: string, table: ResultTable): Promise<AsyncIterable<string>> {
    const columns = (await this.holding(id, table)).result.columns[table] ?? [];
    const { results } = this.store;
    return (async function* () {
      yield csvLine([ID_COLUMNS[table], ...columns]);
      for await (const rows of results.batches(table, id))
        yield rows.map((row) => csvLine([row.id, ...row.figures])).join('');
    })();
  }

  async cashFlows(caller: Caller, id: string): Promise<Iterable<string>> {
    const { cashFlowStatement, ...figures } = shownTo(
      caller,
      (await this.completed(id)).result.figures as ValuationFigures,
    );
    if (!cashFlowStatement)
      throw new ConflictException(`Run ${id} has no statement of cash flows. Ask for one with cashFlows.by`);
    return Array.from(statementRows({ ...figures, cashFlowStatement }), csvLine);
  }

  /** The scenarios themselves, as a file that a run can read back. */
  async scenarioSet(id: string): Promise<AsyncIterable<string>> {
    const rows = scenarioSetRows(await this.bookBasis((await this.completed(id)).run), this.store.datasets);
    return (async function* () {
      for await (const scenario of rows) {
        yield scenario.map(csvLine).join('');
        // A quick reader never makes the stream wait, and other requests need their turn.
        await setImmediate();
      }
    })();
  }

  async explain(id: string, policyId: string, scenario: number): Promise<Explanation> {
    const { run, result } = await this.whole(id);
    if (run.kind === 'projection')
      throw new ConflictException(
        `Run ${id} is a projection, so a policy is explained at a year end. Give the year`,
      );
    const row = await this.store.results.policy(id, policyId);
    if (!row) throw new NotFoundException(`Run ${id} has no policy "${policyId}"`);
    const which = { basis: await this.bookBasis(run), position: row.position, scenario };
    const explained = await this.threads.run('explain', which, hostingChunks(this.store.datasets));
    return { runId: run.id, ...explained, stored: namedFigures(result.columns.policies ?? [], row) };
  }

  async estimate(id: string, move: Readonly<Record<string, number>>): Promise<MoveEstimate> {
    const { run, result } = await this.completed(id);
    const figures = result.figures as ValueAtRiskFigures;
    const refusal = run.kind === 'value-at-risk' ? whyNoEstimate(figures) : `it is of the kind ${run.kind}`;
    if (refusal) throw new ConflictException(`Run ${id} can give no estimate: ${refusal}`);
    requireComputedHere(run);
    return estimateMove((await this.store.runs.basis(run.id, run.stage)) as RiskBasis, figures, move);
  }

  async policyHistory(ids: readonly string[], page: PageRequest): Promise<Page<RowView>> {
    const { items, nextCursor } = await this.store.results.policyHistory(ids, page);
    return {
      items: items.map((entry) => ({
        runId: entry.runId,
        kind: entry.kind,
        valuationDate: entry.spec.valuationDate ?? null,
        finishedAt: entry.finishedAt.toISOString(),
        ...namedFigures(entry.columns.policies ?? [], entry),
      })),
      nextCursor,
    };
  }

  private async membersOf(run: Run, group: number): Promise<number[]> {
    const key = `${run.id} ${group}`;
    if (this.lastGroup?.key === key) return this.lastGroup.members;
    const members = await groupMembers(await this.bookBasis(run), this.store.datasets, group);
    this.lastGroup = { key, members };
    return members;
  }

  private async bookBasis(run: Run): Promise<BookBasis> {
    const { id, kind, stage } = run;
    requireComputedHere(run);
    await this.removals.requireReadings(run);
    const book = runKind(kind).book?.(await this.store.runs.basis(id, stage));
    if (!book)
      throw new ConflictException(`Run ${id} is of the kind ${kind}, which has no valuation of a book`);
    return book;
  }

  private holding(id: string, table: ResultTable): Promise<{ run: Run; result: Result }> {
    return table === 'policies' ? this.whole(id) : this.completed(id);
  }

  /** A completed run that still has its rows by policy. */
  async whole(id: string): Promise<{ run: Run; result: Result }> {
    const completed = await this.completed(id);
    await this.removals.requirePresent([completed.run.id]);
    return completed;
  }

  async completed(id: string): Promise<{ run: Run; result: Result }> {
    const run = await this.runs.find(id);
    const result = run.status === 'completed' ? await this.store.results.find(id) : null;
    if (!result)
      throw new ConflictException(
        `Run ${id} has no result: its status is ${run.status}${run.error ? `. ${run.error}` : ''}`,
      );
    return { run, result };
  }
}
