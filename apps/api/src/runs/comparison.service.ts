import { Injectable } from '@nestjs/common';
import { correctionsBetween, type Correction } from '#runs';
import { Store, type PolicyChanges, type Result, type Run } from '#store';
import {
  difference,
  disagreeingFigures,
  disagreeingRows,
  isNested,
  own,
  type Difference,
  type Rows,
} from './agreement.js';
import { ResultsService } from './results.service.js';

export interface Comparison {
  readonly runId: string;
  readonly otherRunId: string;
  /** Whether every figure and row has the same bits. */
  readonly identical: boolean;
  /** Whether the other run gives every figure and row of this one to within 1e-9. It may have more. */
  readonly agrees: boolean;
  /** The first hundred figures that do not agree. */
  readonly disagreements: readonly Difference[];
  readonly engineVersions: readonly [string, string];
  /** Where the runs do not agree: the corrections between their engines that touch this kind of run. */
  readonly corrections: readonly Correction[];
  /** A file is shown by its name and the start of its hash. */
  readonly specification: readonly Difference[];
  readonly figures: readonly Difference[];
  /** Of `guaranteeValue`. */
  readonly policies?: PolicyChanges;
}

const MOST_DISAGREEMENTS = 100;

function* differences(before: unknown, after: unknown, path = ''): Generator<Difference> {
  if (isNested(before) && isNested(after)) {
    for (const key of new Set([...Object.keys(before), ...Object.keys(after)]))
      yield* differences(own(before, key), own(after, key), path ? `${path}.${key}` : key);
  } else if (before !== after) yield difference(path, before, after);
}

function specDifferences(before: Run, after: Run): Difference[] {
  const named = ({ inputs }: Run, value: unknown): unknown => {
    const input = inputs.find(({ datasetId }) => datasetId === value);
    return input ? `${input.fileName} (${input.datasetId.slice(0, 12)})` : value;
  };
  // A shipped product is named, not hashed, by the specification, and its text may change between releases.
  const shipped = ({ inputs }: Run): Record<string, string> =>
    Object.fromEntries(
      inputs
        .filter(({ path }) => /^products\.\d+\.name$/.test(path))
        .map(({ path, datasetId }) => [path, datasetId]),
    );
  const found = [...differences(before.spec, after.spec), ...differences(shipped(before), shipped(after))];
  return [...new Map(found.map((each) => [each.path, each])).values()].map((each) => ({
    ...each,
    before: named(before, each.before),
    after: named(after, each.after),
  }));
}

@Injectable()
export class ComparisonService {
  constructor(
    private readonly store: Store,
    private readonly results: ResultsService,
  ) {}

  async compare(id: string, otherId: string): Promise<Comparison> {
    const [a, b] = [await this.results.whole(id), await this.results.whole(otherId)];
    const place = ({ runId, columns }: Result) => ({
      runId,
      figure: columns.policies?.indexOf('guaranteeValue') ?? -1,
    });
    const [before, after] = [place(a.result), place(b.result)];
    const identical = a.result.hash === b.result.hash;
    const disagreements: Difference[] = [];
    if (!identical)
      for await (const found of this.disagreements(a.result, b.result))
        if (disagreements.push(found) === MOST_DISAGREEMENTS) break;
    const agrees = disagreements.length === 0;
    const engineVersions = [a.run.engineVersion, b.run.engineVersion] as const;
    return {
      runId: a.run.id,
      otherRunId: b.run.id,
      identical,
      agrees,
      disagreements,
      engineVersions,
      corrections: agrees ? [] : correctionsBetween(engineVersions, a.run.kind),
      specification: specDifferences(a.run, b.run),
      figures: [...differences(a.result.figures, b.result.figures)],
      ...(before.figure >= 0 &&
        after.figure >= 0 && { policies: await this.store.results.comparePolicies(before, after) }),
    };
  }

  private async *disagreements(before: Result, after: Result): AsyncGenerator<Difference> {
    yield* disagreeingFigures(before.figures, after.figures);
    for (const table of ['policies', 'scenarios'] as const) {
      const rows = ({ runId, columns }: Result): Rows => ({
        columns: columns[table] ?? [],
        batches: this.store.results.batches(table, runId),
      });
      yield* disagreeingRows(table, rows(before), rows(after));
    }
  }
}
