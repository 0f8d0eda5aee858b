import { createHash } from 'node:crypto';
import { mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Injectable, NotFoundException } from '@nestjs/common';
import { InputError } from '#errors';
import type { Source } from '#formats';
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
import { PARSERS, READER_VERSION } from './parse.js';

const PART_BYTES = 1024 * 1024;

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
}

const view = ({ seq: _seq, uploadedAt, ...dataset }: Dataset): DatasetView => ({
  ...dataset,
  uploadedAt: uploadedAt.toISOString(),
});

/** Holds an upload on disk while it is checked. */
async function withSpooled<T>(
  body: AsyncIterable<Uint8Array>,
  use: (upload: { id: string; size: number; open: Source['open'] }) => Promise<T>,
): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'highwater-upload-'));
  const file = await open(join(folder, 'body'), 'w+');
  try {
    const hash = createHash('sha256');
    let size = 0;
    for await (const chunk of body) {
      hash.update(chunk);
      size += chunk.length;
      await file.appendFile(chunk);
    }
    async function* parts(): AsyncIterable<Uint8Array> {
      for (let at = 0; at < size; at += PART_BYTES) {
        const part = Buffer.alloc(Math.min(PART_BYTES, size - at));
        await file.read(part, 0, part.length, at);
        yield part;
      }
    }
    return await use({ id: hash.digest('hex'), size, open: parts });
  } finally {
    await file.close();
    await rm(folder, { recursive: true });
  }
}

@Injectable()
export class DatasetsService {
  constructor(private readonly store: Store) {}

  /** A file that cannot be read leaves nothing behind. */
  upload(
    actor: string,
    { kind, name = `${kind} file`, ...options }: { kind: DatasetKind; name?: string } & ReadingOptions,
    body: AsyncIterable<Uint8Array>,
  ): Promise<DatasetView> {
    return withSpooled(body, ({ id, size, open }) =>
      this.store.exclusively(`dataset ${id}`, async (tx) => {
        const dataset = await tx.datasets.add({ id, kind, name, size, uploadedBy: actor }, open());
        const { warnings } = await this.read(tx, id, kind, { name, open }, options);
        await tx.datasets.recordUpload({ id, kind, name, size, uploadedBy: actor });
        return { ...view(dataset), kind, name, warnings };
      }),
    );
  }

  /** The parsed form that a specification asks for, made from the stored bytes if this is its first use. */
  async reading({ name: id, kind, options = {}, path }: InputReference): Promise<StoredReading> {
    const dataset = await this.find(id);
    if (!dataset) {
      const cause = `no dataset has the id "${id}". Upload the file to /v1/datasets and name the id that comes back`;
      throw new InputError({ path: path.join('.'), cause });
    }
    const name = await this.store.datasets.latestName(dataset);
    return this.store.exclusively(`dataset ${id}`, (tx) =>
      this.read(tx, id, kind, { name, open: () => tx.datasets.bytes(id) }, options),
    );
  }

  async get(id: string): Promise<DatasetView> {
    const dataset = await this.find(id);
    if (!dataset) throw new NotFoundException(`No dataset has the id "${id}"`);
    return view(dataset);
  }

  async list(page: PageRequest): Promise<Page<DatasetView>> {
    const { items, nextCursor } = await this.store.datasets.list(page);
    return { items: items.map(view), nextCursor };
  }

  private async find(id: string): Promise<Dataset | null> {
    return /^[0-9a-f]{64}$/.test(id) ? this.store.datasets.find(id) : null;
  }

  private async read(
    tx: Repositories,
    datasetId: string,
    kind: DatasetKind,
    source: Source,
    options: ReadingOptions,
  ): Promise<StoredReading> {
    const how = { datasetId, kind, fileName: source.name, options };
    const id = hashOf({ ...how, reader: READER_VERSION });
    const known = await tx.datasets.findReading(id);
    if (known) return known;

    const hash = createHash('sha256');
    let chunkCount = 0;
    const { content, warnings } = await PARSERS[kind](source, options, (chunk) => {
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
    return reading;
  }
}
