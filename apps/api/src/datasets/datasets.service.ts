import { ConflictException, Injectable, NotFoundException } from '@nestjs/common';
import { InputError } from '#errors';
import type { Scrubbing } from '#formats';
import type { DatasetKind, InputReference, ReadingOptions } from '#runs';
import {
  Store,
  hashOf,
  type Dataset,
  type Page,
  type PageRequest,
  type Removal,
  type Repositories,
  type StoredReading,
} from '#store';
import { InstallationKeys } from '../access/installation-keys.js';
import { partsOf, withSpooled, withTemporaryFile } from '../http/spool.js';
import { RemovalsService, describeRemoval } from '../removals/removals.service.js';
import type { FileTask } from '../threads/tasks.js';
import { Threads } from '../threads/threads.service.js';
import type { Inspection } from './inspection.js';
import { ReadingsService, readingId } from './readings.service.js';

type Upload = { kind: DatasetKind; name?: string } & Scrubbing & ReadingOptions;

export interface DatasetView {
  /** The SHA-256 of the file's bytes. */
  readonly id: string;
  readonly kind: string;
  readonly name: string;
  readonly size: number;
  readonly uploadedBy: string;
  readonly uploadedAt: string;
  /** If its contents have been erased or archived. */
  readonly removed: Removal | null;
  /** Only in the answer to an upload. */
  readonly warnings?: readonly string[];
  /** Only in the answer to an upload. It is stored with the dataset. */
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

const view = (
  { seq: _seq, uploadedAt, ...dataset }: Dataset,
  removed: Removal | null = null,
): DatasetView => ({
  ...dataset,
  uploadedAt: uploadedAt.toISOString(),
  removed,
});

const storedInspection = async ({ datasets }: Repositories, reading: string) =>
  (await datasets.findInspection(reading)) as Inspection | undefined;

@Injectable()
export class DatasetsService {
  constructor(
    private readonly store: Store,
    private readonly readings: ReadingsService,
    private readonly threads: Threads,
    private readonly removals: RemovalsService,
    private readonly keys: InstallationKeys,
  ) {}

  /** A file that cannot be read leaves nothing behind. */
  upload(actor: string, upload: Upload, body: AsyncIterable<Uint8Array>): Promise<DatasetView> {
    const { drop, pseudonymise } = upload;
    return this.received(upload, body, (task) => {
      const { file, kind, name, options } = task;
      const { id, size } = file;
      const store = (
        add: (tx: Repositories) => Promise<StoredReading>,
        found: Inspection,
      ): Promise<DatasetView> =>
        this.readings.transaction(id, async (tx) => {
          await this.removals.refuseErased(id, tx);
          const dataset = await tx.datasets.add({ id, kind, name, size, uploadedBy: actor }, partsOf(file));
          const reading = await add(tx);
          const stored = await storedInspection(tx, reading.id);
          const inspection = stored ?? found;
          if (!stored) await tx.datasets.addInspection(reading.id, inspection);
          const hashes = {
            readingId: reading.id,
            readingHash: reading.hash,
            inspectionHash: hashOf(inspection),
          };
          await tx.audit.record(actor, UPLOADED, id, {
            kind,
            name,
            size,
            options,
            drop,
            pseudonymise,
            ...hashes,
          });
          return { ...view(dataset), kind, name, warnings: reading.warnings, inspection };
        });
      return this.readings.inTurn(id, async () => {
        // A reading that a run made has no inspection.
        const known = await storedInspection(this.store, readingId(id, task));
        if (!known) return this.readings.parse(task, store);
        return store(async ({ datasets }) => {
          const reading = await datasets.findReading(readingId(id, task));
          if (!reading)
            throw new ConflictException(`${name} was archived while it was uploaded. Upload it again`);
          return reading;
        }, known);
      });
    });
  }

  /** How a file would be read. Nothing is stored. */
  preview(upload: Upload, body: AsyncIterable<Uint8Array>): Promise<Inspection> {
    return this.received(upload, body, (task) => this.threads.run('inspect', task));
  }

  /** Gives `use` the file as it may be stored: without the columns that are to be dropped or pseudonymised. */
  private received<T>(
    { kind, name = `${kind} file`, drop, pseudonymise, ...options }: Upload,
    body: AsyncIterable<Uint8Array>,
    use: (task: FileTask) => Promise<T>,
  ): Promise<T> {
    if ((drop ?? pseudonymise) && kind !== 'portfolio' && kind !== 'movements')
      throw new InputError({
        path: drop ? 'drop' : 'pseudonymise',
        cause: 'is only for a portfolio or its movements',
      });
    return withSpooled(body, (file) => {
      const task = { file, kind, name, options };
      if (!drop && !pseudonymise) return use(task);
      return withTemporaryFile(async (out) => {
        const how = { out, scrubbing: { drop, pseudonymise }, secret: await this.keys.pseudonyms() };
        return use({ ...task, file: await this.threads.run('scrub', { ...task, ...how }) });
      });
    });
  }

  /** Stores a bundle's file unread: how to read it comes with the run that names it. */
  keep(
    actor: string,
    { kind, name }: { kind: DatasetKind; name: string },
    body: AsyncIterable<Uint8Array>,
  ): Promise<void> {
    return withSpooled(body, (file) =>
      this.readings.transaction(file.id, async (tx) => {
        await this.removals.refuseErased(file.id, tx);
        const upload = { id: file.id, kind, name, size: file.size, uploadedBy: actor };
        await tx.datasets.add(upload, partsOf(file));
        await tx.datasets.recordUpload(upload);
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
    const how = { kind, name: fileName ?? (await this.store.datasets.latestName(dataset)), options };
    const known = (): Promise<StoredReading | null> => this.store.datasets.findReading(readingId(id, how));
    const requirePresent = async ({ removals }: Repositories): Promise<void> => {
      const removal = await removals.find(id);
      if (removal) throw new InputError({ path: path.join('.'), cause: describeRemoval(id, removal) });
    };
    const parse = async (): Promise<StoredReading> => {
      await requirePresent(this.store);
      return withSpooled(this.store.datasets.bytes(id), (file) =>
        this.readings.parse({ file: { ...file, id }, ...how }, (add) =>
          this.readings.transaction(id, (tx) => requirePresent(tx).then(() => add(tx))),
        ),
      );
    };
    return (await known()) ?? this.readings.inTurn(id, async () => (await known()) ?? parse());
  }

  async get(id: string): Promise<DatasetView> {
    const dataset = await this.find(id);
    if (!dataset)
      throw new NotFoundException(
        `No dataset has the id "${id}". A file that was stored with drop or pseudonymise has the id of that copy, which its run shows`,
      );
    return view(dataset, await this.store.removals.find(id));
  }

  async inspect(id: string): Promise<Inspection> {
    const { kind, name, options = {}, readingId: reading } = await this.lastUse(await this.get(id));
    await this.removals.requirePresent([id]);
    const stored = reading === undefined ? undefined : await storedInspection(this.store, reading);
    return (
      stored ??
      this.readings.inTurn(id, () =>
        withSpooled(this.store.datasets.bytes(id), (file) =>
          this.threads.run('inspect', { file, kind, name, options }),
        ),
      )
    );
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
    const removals = await this.store.removals.of(items.map(({ id }) => id));
    return { items: items.map((dataset) => view(dataset, removals.get(dataset.id))), nextCursor };
  }

  private async find(id: string): Promise<Dataset | null> {
    return /^[0-9a-f]{64}$/.test(id) ? this.store.datasets.find(id) : null;
  }
}
