import { setImmediate } from 'node:timers/promises';
import { ConflictException, Injectable, NotFoundException } from '@nestjs/common';
import { projectedCsv } from '#formats';
import {
  findYearEnd,
  laterSpec,
  yearBook,
  type ProjectionSpec,
  type RolledBasis,
  type YearExplanation,
} from '#runs';
import { Store } from '#store';
import { RemovalsService } from '../removals/removals.service.js';
import { hostingChunks } from '../threads/chunks.js';
import { Threads } from '../threads/threads.service.js';
import { requireComputedHere, ResultsService } from './results.service.js';

export const BOOK_FILE = 'book.csv';

export interface WhichYear {
  readonly path?: string;
  readonly year: number;
}

/** The books of a completed projection's year ends, which are rolled again from the stored inputs. */
@Injectable()
export class ProjectionsService {
  constructor(
    private readonly store: Store,
    private readonly results: ResultsService,
    private readonly threads: Threads,
    private readonly removals: RemovalsService,
  ) {}

  async book(id: string, which: WhichYear): Promise<AsyncIterable<string>> {
    const { basis, at } = await this.yearEnd(id, which);
    const { batches, layout } = await yearBook(basis, at, this.store.datasets);
    return (async function* () {
      for await (const lines of projectedCsv(batches, layout)) {
        yield lines;
        // A quick reader never makes the stream wait, and other requests need their turn.
        await setImmediate();
      }
    })();
  }

  async specification(id: string, which: WhichYear): Promise<object> {
    const { run, basis, at } = await this.yearEnd(id, which);
    return laterSpec(run.spec as ProjectionSpec, basis, at, BOOK_FILE);
  }

  async explain(
    id: string,
    which: WhichYear,
    policy: string,
    scenario: number,
  ): Promise<YearExplanation & { runId: string }> {
    const { run, basis, at } = await this.yearEnd(id, which, 0);
    const explained = await this.threads.run(
      'explainYear',
      { basis, at, policy, scenario },
      hostingChunks(this.store.datasets),
    );
    if (!explained)
      throw new NotFoundException(`Run ${id} has no row "${policy}" in force at the end of year ${at.year}`);
    return { runId: run.id, ...explained };
  }

  private async yearEnd(id: string, { path, year }: WhichYear, earliest?: number) {
    const { run } = await this.results.whole(id);
    if (run.kind !== 'projection')
      throw new ConflictException(`Run ${id} is of the kind ${run.kind}, which has no later years`);
    requireComputedHere(run);
    await this.removals.requireReadings(run);
    const basis = (await this.store.runs.basis(run.id, run.stage)) as RolledBasis;
    return { run, basis, at: findYearEnd(basis, path, year, earliest) };
  }
}
