import { Controller, HttpCode, Param, Post, Req } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import { hashOf } from '#store';
import { stressAlone, validate, type StressFigures } from '#runs';
import { Needs, SignedIn, type Caller } from '../access/permissions.js';
import { ApiDocument, Documents } from '../http/document.js';
import { plainText } from '../http/parameters.js';
import { LabelsService } from './labels.service.js';
import { ResultsService } from './results.service.js';
import type { RunView } from './run-views.js';
import { RunsService } from './runs.service.js';

const chosen = z.strictObject({ name: plainText.describe('As the result names it') });

@Controller('v1/runs')
export class StressesController {
  constructor(
    private readonly documents: Documents,
    private readonly runs: RunsService,
    private readonly results: ResultsService,
    private readonly labels: LabelsService,
  ) {}

  @Post(':id/stresses')
  @Needs('run')
  @HttpCode(202)
  @ApiOperation({
    summary: 'Value one of a run’s stresses by policy, as a new run. Asking again gives that run',
  })
  @ApiDocument(chosen)
  async byPolicy(
    @SignedIn() caller: Caller,
    @Param('id') id: string,
    @Req() request: Request,
  ): Promise<RunView> {
    const { name } = validate(chosen, await this.documents.of(request, {}));
    const { run, result } = await this.results.completed(id);
    const spec = stressAlone(run.spec, (result.figures as Partial<StressFigures>).stresses ?? [], name);
    const made = await this.runs.submit(caller, spec, `stress ${hashOf([run.id, spec])}`);
    if (made.name !== null) return made;
    await this.labels.change(caller.actor, made.runId, {
      name: `By policy: ${name}`,
      note: `Of run ${run.id}`,
    });
    return this.runs.get(made.runId);
  }
}
