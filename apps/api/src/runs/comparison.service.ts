import { Injectable } from '@nestjs/common';
import { Store, type PolicyChanges, type Result, type Run } from '#store';
import { ResultsService } from './results.service.js';

export interface Difference {
  readonly path: string;
  /** Null where the run has no such value. */
  readonly before: unknown;
  readonly after: unknown;
  /** Of two numbers. */
  readonly change?: number;
}

export interface Comparison {
  readonly runId: string;
  readonly otherRunId: string;
  /** Whether every figure and row has the same bits. */
  readonly identical: boolean;
  readonly engineVersions: readonly [string, string];
  /** A file is shown by its name and the start of its hash. */
  readonly specification: readonly Difference[];
  readonly figures: readonly Difference[];
  /** Of `guaranteeValue`. */
  readonly policies?: PolicyChanges;
}

function* differences(before: unknown, after: unknown, path = ''): Generator<Difference> {
  const isNested = (value: unknown): value is Record<string, unknown> =>
    typeof value === 'object' && value !== null;
  if (isNested(before) && isNested(after)) {
    const own = (holder: Record<string, unknown>, key: string): unknown =>
      Object.hasOwn(holder, key) ? holder[key] : undefined;
    for (const key of new Set([...Object.keys(before), ...Object.keys(after)]))
      yield* differences(own(before, key), own(after, key), path ? `${path}.${key}` : key);
  } else if (before !== after) {
    const change = typeof before === 'number' && typeof after === 'number' && { change: after - before };
    yield { path, before: before ?? null, after: after ?? null, ...change };
  }
}

function specDifferences(before: Run, after: Run): Difference[] {
  const named = ({ inputs }: Run, value: unknown): unknown => {
    const input = inputs.find(({ datasetId }) => datasetId === value);
    return input ? `${input.fileName} (${input.datasetId.slice(0, 12)})` : value;
  };
  return [...differences(before.spec, after.spec)].map((difference) => ({
    ...difference,
    before: named(before, difference.before),
    after: named(after, difference.after),
  }));
}

@Injectable()
export class ComparisonService {
  constructor(
    private readonly store: Store,
    private readonly results: ResultsService,
  ) {}

  async compare(id: string, otherId: string): Promise<Comparison> {
    const [a, b] = [await this.results.completed(id), await this.results.completed(otherId)];
    const place = ({ runId, columns }: Result) => ({
      runId,
      figure: columns.policies?.indexOf('guaranteeValue') ?? -1,
    });
    const [before, after] = [place(a.result), place(b.result)];
    return {
      runId: a.run.id,
      otherRunId: b.run.id,
      identical: a.result.hash === b.result.hash,
      engineVersions: [a.run.engineVersion, b.run.engineVersion],
      specification: specDifferences(a.run, b.run),
      figures: [...differences(a.result.figures, b.result.figures)],
      ...(before.figure >= 0 &&
        after.figure >= 0 && { policies: await this.store.results.comparePolicies(before, after) }),
    };
  }
}
