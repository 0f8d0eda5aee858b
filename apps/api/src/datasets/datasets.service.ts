import { createHash } from 'node:crypto';
import { Injectable, NotFoundException } from '@nestjs/common';
import { InputError } from '#errors';
import type { Source } from '#formats';
import { Settings } from '#platform';
import { POLICY_BLOCK } from '#projection';
import type { DatasetKind, InputReference, ReadingOptions } from '#runs';
import {
  Store,
  canonicalJson,
  hashOf,
  type Dataset,
  type Page,
  type PageRequest,
  type Repositories,
  type StoredReading,
} from '#store';
import { withSpooled } from '../http/spool.js';
import { inspectionOf, type Inspection } from './inspection.js';
import { parse, READER_VERSION } from './parse.js';

export interface DatasetView {
  /** The SHA-256 of the file's bytes. */
  readonly id: string;
  readonly kind: string;
  readonly name: string;
  readonly size: number;
  readonly uploadedBy: string;
  readonly uploadedAt: string;
  /** Only in the answer to an upload. */
  readonly warnings?: readonly string[];
  /** Likewise. It is stored with the dataset. */
  readonly inspection?: Inspection;
}

const UPLOADED = 'dataset.uploaded';

/** How a dataset was read on one occasion. */
interface Use {
  readonly kind: DatasetKind;
  readonly name: string;
  readonly options?: ReadingOptions;
  readonly readingId?: string;
}

const view = ({ seq: _seq, uploadedAt, ...dataset }: Dataset): DatasetView => ({
  ...dataset,
  uploadedAt: uploadedAt.toISOString(),
});

const storedInspection = async ({ datasets }: Repositories, readingId: string) =>
  (await datasets.findInspection(readingId)) as Inspection | undefined;

@Injectable()
export class DatasetsService {
  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
  ) {}

  /** A file that cannot be read leaves nothing behind. */
  upload(
    actor: string,
    { kind, name = `${kind} file`, ...options }: { kind: DatasetKind; name?: string } & ReadingOptions,
    body: AsyncIterable<Uint8Array>,
  ): Promise<DatasetView> {
    return withSpooled(body, ({ id, size, open }) =>
      this.store.exclusively(`dataset ${id}`, async (tx) => {
        const dataset = await tx.datasets.add({ id, kind, name, size, uploadedBy: actor }, open());
        const source = { name, open };
        const { reading, inspection: fresh } = await this.read(tx, id, kind, source, options);
        const stored = await storedInspection(tx, reading.id);
        // A reading that a run made has none.
        const inspection = stored ?? fresh ?? (await inspectionOf(kind, source, options));
        if (!stored) await tx.datasets.addInspection(reading.id, inspection);
        const hashes = {
          readingId: reading.id,
          readingHash: reading.hash,
          inspectionHash: hashOf(inspection),
        };
        await tx.audit.record(actor, UPLOADED, id, { kind, name, size, options, ...hashes });
        return { ...view(dataset), kind, name, warnings: reading.warnings, inspection };
      }),
    );
  }

  /** Stores a bundle's file unread: how to read it comes with the run that names it. */
  keep(
    actor: string,
    { kind, name }: { kind: DatasetKind; name: string },
    body: AsyncIterable<Uint8Array>,
  ): Promise<void> {
    return withSpooled(body, ({ id, size, open }) =>
      this.store.exclusively(`dataset ${id}`, async ({ datasets }) => {
        const upload = { id, kind, name, size, uploadedBy: actor };
        await datasets.add(upload, open());
        await datasets.recordUpload(upload);
      }),
    );
  }

  /** The parsed form that a specification asks for, made from the stored bytes if this is its first use. */
  async reading(
    { name: id, kind, options = {}, path }: InputReference,
    fileName?: string,
  ): Promise<StoredReading> {
    const dataset = await this.find(id);
    if (!dataset) {
      const cause = `no dataset has the id "${id}". Upload the file to /v1/datasets and name the id that comes back`;
      throw new InputError({ path: path.join('.'), cause });
    }
    const name = fileName ?? (await this.store.datasets.latestName(dataset));
    const { reading } = await this.store.exclusively(`dataset ${id}`, (tx) =>
      this.read(tx, id, kind, { name, open: () => tx.datasets.bytes(id) }, options),
    );
    return reading;
  }

  async get(id: string): Promise<DatasetView> {
    const dataset = await this.find(id);
    if (!dataset) throw new NotFoundException(`No dataset has the id "${id}"`);
    return view(dataset);
  }

  async inspect(id: string): Promise<Inspection> {
    const { kind, name, options = {}, readingId } = await this.lastUse(await this.get(id));
    const stored = readingId === undefined ? undefined : await storedInspection(this.store, readingId);
    return stored ?? inspectionOf(kind, { name, open: () => this.store.datasets.bytes(id) }, options);
  }

  /** That of the last upload or the last run, whichever is later. */
  private async lastUse(dataset: DatasetView): Promise<Use> {
    const { audit, runs, datasets } = this.store;
    const { id } = dataset;
    const upload = (await audit.list({ limit: 1 }, { subject: id, action: UPLOADED })).items.at(0);
    const run = (await runs.list({ limit: 1 }, { dataset: id, replays: false })).items.at(0);
    const input =
      run && !(upload && upload.at > run.submittedAt) && run.inputs.find(({ datasetId }) => datasetId === id);
    const reading = input ? await datasets.findReading(input.readingId) : null;
    if (reading)
      return {
        kind: reading.kind as DatasetKind,
        name: reading.fileName,
        options: reading.options,
        readingId: reading.id,
      };
    return (upload?.details ?? dataset) as Use;
  }

  async list(page: PageRequest): Promise<Page<DatasetView>> {
    const { items, nextCursor } = await this.store.datasets.list(page);
    return { items: items.map(view), nextCursor };
  }

  private async find(id: string): Promise<Dataset | null> {
    return /^[0-9a-f]{64}$/.test(id) ? this.store.datasets.find(id) : null;
  }

  /** Gives an inspection only if the file had to be read. */
  private async read(
    tx: Repositories,
    datasetId: string,
    kind: DatasetKind,
    source: Source,
    options: ReadingOptions,
  ): Promise<{ reading: StoredReading; inspection?: Inspection }> {
    const how = { datasetId, kind, fileName: source.name, options };
    const id = hashOf({ ...how, reader: READER_VERSION });
    const known = await tx.datasets.findReading(id);
    if (known) return { reading: known };

    const hash = createHash('sha256');
    let chunkCount = 0;
    const { content, warnings, inspection } = await parse(kind, source, options, (chunk) => {
      if (kind === 'portfolio' && chunkCount * POLICY_BLOCK >= this.settings.maxPolicies)
        throw new InputError({
          file: source.name,
          cause: `there are more policies than the limit of ${this.settings.maxPolicies}`,
        });
      hash.update(chunk);
      return tx.datasets.addChunk(id, chunkCount++, chunk);
    });
    const reading = {
      id,
      ...how,
      content,
      warnings,
      chunkCount,
      hash: hash.update(canonicalJson(content)).digest('hex'),
    };
    await tx.datasets.addReading(reading);
    return { reading, inspection };
  }
}
