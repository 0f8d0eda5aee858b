import { pipeline } from 'node:stream/promises';
import { Controller, Get, HttpCode, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiProduces } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { runSpecSchema, validate, type ResultTable } from '#runs';
import { RUN_STATUSES, type Page, type ShardState } from '#store';
import { Actor, Needs, SignedIn, type Caller } from '../access/permissions.js';
import { shownTo } from '../access/personal.js';
import { ApiDocument, Documents } from '../http/document.js';
import { pageQuery, plainText, type PageQuery } from '../http/parameters.js';
import { ComparisonService, type Comparison } from './comparison.service.js';
import { ResultsService, type RowView } from './results.service.js';
import type { Explanation, RunResult, RunView } from './run-views.js';
import { RunsService } from './runs.service.js';

const listQuery = pageQuery.extend({
  status: z.enum(RUN_STATUSES).optional(),
  kind: plainText.optional(),
  dataset: z.hash('sha256').optional().describe('Only runs that read this dataset'),
  search: plainText.optional(),
  tag: plainText.optional(),
  replays: z.stringbool().optional().describe('false leaves replays out'),
});
const rowsQuery = pageQuery.extend({
  format: z.enum(['json', 'csv']).default('json').describe('CSV gives the whole table at once'),
});
const policiesQuery = rowsQuery.extend({
  search: plainText.optional().describe('Text in the id'),
  group: z.coerce.number().int().min(0).optional().describe('A place among the result’s groups, from 0'),
  sort: plainText.optional().describe('A figure, after a minus sign for the largest first'),
});
export const explainQuery = z.strictObject({
  policy: plainText,
  scenario: z.coerce.number().int().min(1).default(1),
});
const submitHeaders = z.object({ 'idempotency-key': plainText.max(255).optional() });
const idempotencyKey = ({ headers }: Request): string | null =>
  validate(submitHeaders, headers)['idempotency-key'] ?? null;

type RowsQuery = z.infer<typeof policiesQuery>;

@Controller('v1/runs')
export class RunsController {
  constructor(
    private readonly documents: Documents,
    private readonly runs: RunsService,
    private readonly results: ResultsService,
    private readonly comparison: ComparisonService,
  ) {}

  @Post()
  @Needs('run')
  @HttpCode(202)
  @ApiOperation({ summary: 'Submit a specification, with dataset ids where it would name files' })
  @ApiHeader({ name: 'Idempotency-Key', required: false })
  @ApiDocument(runSpecSchema)
  async submit(
    @SignedIn() caller: Caller,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<RunView> {
    const key = idempotencyKey(request);
    const run = await this.runs.submit(caller, await this.documents.of(request), key);
    response.location(`/v1/runs/${run.runId}`);
    return run;
  }

  @Get()
  @Needs('read')
  @ApiOperation({ summary: 'Runs, newest first' })
  list(@Query({ schema: listQuery }) query: z.infer<typeof listQuery>): Promise<Page<RunView>> {
    return this.runs.list(query);
  }

  @Get(':id')
  @Needs('read')
  @ApiOperation({ summary: 'A run’s state, inputs and specification' })
  get(@Param('id') id: string): Promise<RunView> {
    return this.runs.get(id);
  }

  @Get(':id/events')
  @Needs('read')
  @ApiOperation({ summary: 'The run as a server-sent event at each change, until it ends' })
  @ApiProduces('text/event-stream')
  async events(
    @SignedIn() caller: Caller,
    @Param('id') id: string,
    @Res() response: Response,
  ): Promise<void> {
    await this.runs.find(id);
    response.set({
      'Content-Type': 'text/event-stream',
      'Cache-Control': 'no-store',
      'X-Accel-Buffering': 'no',
    });
    // A server that is stopping ends the stream, and the caller asks another.
    const listening = (): boolean => !response.closed && response.app.disabled('stopping');
    for await (const run of this.runs.follow(id, listening))
      response.write(`data: ${JSON.stringify(shownTo(caller, run))}\n\n`);
    response.end();
  }

  @Get(':id/shards')
  @Needs('read')
  @ApiOperation({ summary: 'The shards of the stage in hand, and who computed each' })
  shards(@Param('id') id: string, @Query({ schema: pageQuery }) page: PageQuery): Promise<Page<ShardState>> {
    return this.runs.shards(id, page);
  }

  @Post(':id/cancel')
  @Needs('run')
  @HttpCode(200)
  @ApiOperation({ summary: 'Cancel a run' })
  cancel(@Actor() actor: string, @Param('id') id: string): Promise<RunView> {
    return this.runs.cancel(actor, id);
  }

  @Post(':id/resume')
  @Needs('run')
  @HttpCode(202)
  @ApiOperation({ summary: 'Go on with a failed or cancelled run, from the shards that it had finished' })
  resume(@Actor() actor: string, @Param('id') id: string): Promise<RunView> {
    return this.runs.resume(actor, id);
  }

  @Post(':id/replay')
  @Needs('replay')
  @HttpCode(202)
  @ApiOperation({ summary: 'Compute a completed run again from its stored inputs, as a new run' })
  @ApiHeader({ name: 'Idempotency-Key', required: false })
  async replay(
    @SignedIn() caller: Caller,
    @Param('id') id: string,
    @Req() request: Request,
  ): Promise<RunView> {
    return this.runs.replay(caller, (await this.results.completed(id)).run, idempotencyKey(request));
  }

  @Get(':id/diff/:other')
  @Needs('read')
  @ApiOperation({ summary: 'What differs between two completed runs, in inputs and results' })
  diff(@Param('id') id: string, @Param('other') other: string): Promise<Comparison> {
    return this.comparison.compare(id, other);
  }

  @Get(':id/result')
  @Needs('read')
  @ApiOperation({ summary: 'The figures of a completed run' })
  result(@Param('id') id: string): Promise<RunResult> {
    return this.results.result(id);
  }

  @Get(':id/policies')
  @Needs('read')
  @ApiOperation({ summary: 'Results by policy, in the book’s order' })
  policies(
    @Param('id') id: string,
    @Query({ schema: policiesQuery }) query: RowsQuery,
    @Res() response: Response,
  ): Promise<Page<RowView> | undefined> {
    return this.sendRows(id, 'policies', query, response);
  }

  @Get(':id/scenarios')
  @Needs('read')
  @ApiOperation({ summary: 'The book’s results by scenario' })
  scenarios(
    @Param('id') id: string,
    @Query({ schema: rowsQuery }) query: RowsQuery,
    @Res() response: Response,
  ): Promise<Page<RowView> | undefined> {
    return this.sendRows(id, 'scenarios', query, response);
  }

  @Get(':id/cash-flows')
  @Needs('read')
  @ApiOperation({ summary: 'The cash flows by group, named flow and period' })
  @ApiProduces('text/csv')
  async cashFlows(
    @SignedIn() caller: Caller,
    @Param('id') id: string,
    @Res() response: Response,
  ): Promise<void> {
    const lines = await this.results.cashFlows(caller, id);
    await pipeline(lines, response.attachment('cash-flows.csv'));
  }

  @Get(':id/scenario-set')
  @Needs('read')
  @ApiOperation({ summary: 'The run’s scenarios, as a scenario file' })
  @ApiProduces('text/csv')
  async scenarioSet(@Param('id') id: string, @Res() response: Response): Promise<void> {
    const lines = await this.results.scenarioSet(id);
    await pipeline(lines, response.attachment('scenario-set.csv'));
  }

  @Get(':id/explain')
  @Needs('read')
  @ApiOperation({ summary: 'One policy, month by month, in one scenario' })
  explain(
    @Param('id') id: string,
    @Query({ schema: explainQuery }) query: z.infer<typeof explainQuery>,
  ): Promise<Explanation> {
    return this.results.explain(id, query.policy, query.scenario);
  }

  /** A page is returned as well as sent, so that its type reaches the OpenAPI document. */
  private async sendRows(
    id: string,
    table: ResultTable,
    query: RowsQuery,
    response: Response,
  ): Promise<Page<RowView> | undefined> {
    const page = query.format === 'json' ? await this.results.rows(id, table, query) : undefined;
    if (page) response.json(page);
    else await pipeline(await this.results.csv(id, table), response.attachment(`${table}.csv`));
    return page;
  }
}
