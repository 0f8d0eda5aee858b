import { ConflictException, Injectable } from '@nestjs/common';
import { Settings } from '#platform';
import type { DatasetKind } from '#runs';
import { Store, type FigureRow, type Repositories, type Result, type Run } from '#store';
import { InstallationKeys } from '../access/installation-keys.js';
import { entryView } from '../audit/audit.service.js';
import { DatasetsService } from '../datasets/datasets.service.js';
import { partsOf, withSpooled } from '../http/spool.js';
import { REMOVALS_LOCK, RemovalsService } from '../removals/removals.service.js';
import { ResolverService } from '../runs/resolver.service.js';
import { ResultsService } from '../runs/results.service.js';
import {
  packRows,
  readBundle,
  signedLines,
  unpackRows,
  verifyBundle,
  type BundleRecord,
  type BundleSummary,
  type RunRecord,
} from './bundle-format.js';

const TABLES = ['policies', 'scenarios'] as const;
/** A bundle holds several uploads, in base64, and their results. */
const UPLOADS_A_BUNDLE = 4;

/** Lets a reader take the records that belong to the one before, and leave the next for later. */
class Records {
  private ahead?: BundleRecord;

  constructor(private readonly source: AsyncGenerator<BundleRecord>) {}

  async *while<Type extends BundleRecord['type']>(
    ...types: Type[]
  ): AsyncGenerator<Extract<BundleRecord, { type: Type }>> {
    for (;;) {
      const record = this.ahead ?? ((await this.source.next()).value as BundleRecord | undefined);
      this.ahead = record && !types.includes(record.type as Type) ? record : undefined;
      if (!record || this.ahead) return;
      yield record as Extract<BundleRecord, { type: Type }>;
    }
  }
}

@Injectable()
export class BundlesService {
  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
    private readonly datasets: DatasetsService,
    private readonly resolver: ResolverService,
    private readonly results: ResultsService,
    private readonly removals: RemovalsService,
    private readonly keys: InstallationKeys,
  ) {}

  /** The lines of a bundle that holds a run and all that it rests on, as far back as any that is erased. */
  async export(id: string): Promise<AsyncIterable<string>> {
    const runs = new Map<string, { run: Run; result: Result }>();
    const erased: string[] = [];
    const gather = async (runId: string): Promise<string> => {
      const completed = await this.results.whole(runId);
      await this.removals.requirePresent(completed.run.inputs.map(({ datasetId }) => datasetId));
      for (const source of completed.run.sources) {
        if ((await this.store.removals.find(source.runId))?.how === 'erased') erased.push(source.runId);
        else if (!runs.has(source.runId)) await gather(source.runId);
      }
      runs.set(completed.run.id, completed);
      return completed.run.id;
    };
    const records = this.records(await gather(id), [...runs.values()], erased);
    return signedLines(records, await this.keys.signing());
  }

  /** Nothing is stored unless the whole bundle verifies. A run that is here already is left as it is, unless it was archived. */
  import(actor: string, body: AsyncIterable<Uint8Array>): Promise<BundleSummary> {
    const mostBytes = UPLOADS_A_BUNDLE * this.settings.maxUploadBytes;
    return withSpooled(body, async (file) => {
      const open = (): AsyncIterable<Uint8Array> => partsOf(file);
      const { trustedSigners } = this.settings;
      const signers = trustedSigners && [...trustedSigners, (await this.keys.signing()).publicKey];
      const summary = await verifyBundle(open(), { mostBytes, signers });
      const isErased = async (id: string): Promise<boolean> =>
        (await this.store.removals.find(id))?.how === 'erased';
      // An earlier run that has been erased here stays so, and does not keep the others out.
      for await (const record of readBundle(open(), mostBytes))
        if (record.type === 'run' && (record.id === summary.runId || !(await isErased(record.id))))
          for (const { datasetId } of record.inputs) await this.removals.refuseErased(datasetId);
      const records = new Records(readBundle(open(), mostBytes));
      for await (const record of records.while('highwater-bundle', 'dataset', 'part', 'run', 'rows')) {
        if (record.type === 'run') await this.importRun(actor, record, summary, records);
        if (record.type !== 'dataset' || (await isErased(record.id))) continue;
        const parts = (async function* () {
          for await (const { bytes } of records.while('part')) yield Buffer.from(bytes, 'base64');
        })();
        await this.datasets.keep(actor, record, parts);
      }
      return summary;
    });
  }

  private async *records(
    runId: string,
    runs: readonly { run: Run; result: Result }[],
    erased: string[],
  ): AsyncIterable<BundleRecord> {
    const { audit, datasets, results } = this.store;
    yield {
      type: 'highwater-bundle',
      version: 1,
      installation: await this.store.installationId(),
      runId,
      ...(erased.length > 0 && { erased }),
    };
    const inputs = new Map(runs.flatMap(({ run }) => run.inputs).map((input) => [input.datasetId, input]));
    for (const { datasetId: id, kind, fileName: name } of inputs.values()) {
      yield { type: 'dataset', id, kind: kind as DatasetKind, name };
      for await (const part of datasets.bytes(id))
        yield { type: 'part', bytes: Buffer.from(part).toString('base64') };
    }
    for (const { run, result } of runs) {
      const { id, kind, spec, inputs, sources, warnings, engineVersion, release, submittedBy } = run;
      const trail = (await audit.list({ limit: 10_000 }, { subject: id })).items.reverse().map(entryView);
      const facts = {
        id,
        kind,
        spec,
        inputs,
        sources,
        warnings,
        engineVersion,
        release,
        submittedBy,
        submittedAt: run.submittedAt.toISOString(),
      };
      yield {
        type: 'run',
        ...facts,
        figures: result.figures,
        columns: result.columns,
        resultHash: result.hash,
        trail,
      } as RunRecord;
      for (const table of TABLES)
        for await (const rows of results.batches(table, id)) yield packRows(table, rows);
    }
  }

  private async restoreRun(actor: string, record: RunRecord, records: Records): Promise<void> {
    const { id } = record;
    const isArchived = async ({ removals }: Repositories): Promise<boolean> =>
      (await removals.find(id))?.how === 'archived';
    if (!(await isArchived(this.store))) return;
    // This reads its files again, for its drill-downs.
    await this.resolver.resolveStored(record);
    async function* policies(): AsyncIterable<FigureRow[]> {
      for await (const rows of records.while('rows')) if (rows.table === 'policies') yield unpackRows(rows);
    }
    await this.store.exclusively(REMOVALS_LOCK, async (tx) => {
      if (await isArchived(tx)) await tx.removals.restore(actor, id, policies());
    });
  }

  private async importRun(
    actor: string,
    record: RunRecord,
    { installation: importedFrom, signedBy }: BundleSummary,
    records: Records,
  ): Promise<void> {
    const { id, spec, warnings, engineVersion, release, submittedBy, figures, columns, resultHash, trail } =
      record;
    if (await this.store.runs.find(id)) {
      if ((await this.store.results.find(id))?.hash !== resultHash)
        throw new ConflictException(`Another run here has the id ${id}`);
      return this.restoreRun(actor, record, records);
    }
    // The basis is made afresh, so that nothing that a worker will compute comes from the bundle unchecked.
    const { kind, basis, inputs, sources } = await this.resolver.resolveStored(record);
    const run = {
      id,
      kind,
      spec,
      // A later engine may take inputs of its own, which had no part in this run.
      inputs: inputs.filter(({ path }) => record.inputs.some((input) => input.path === path)),
      sources,
      warnings,
      engineVersion,
      release,
      submittedBy,
      importedFrom,
      signedBy,
    };
    await this.store.exclusively(`import ${id}`, (tx) =>
      tx.runs.addImported(
        actor,
        { ...run, submittedAt: new Date(record.submittedAt), replayOf: null, idempotencyKey: null },
        { basis, resultHash, origin: trail },
        async () => {
          const next = { policies: 0, scenarios: 0 };
          for await (const rows of records.while('rows')) {
            await tx.results.addRows(rows.table, id, next[rows.table], unpackRows(rows));
            next[rows.table] += rows.ids.length;
          }
          await tx.results.add({ runId: id, figures, columns, hash: resultHash });
        },
      ),
    );
  }
}
