import type { PoolClient } from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { In, type EntityManager } from 'typeorm';
import { Dataset, DatasetPart, StoredInspection, StoredReading } from '../entities.js';
import { before, toPage, type Page, type PageRequest } from '../page.js';
import { AuditRepository } from './audit.repository.js';

const UPLOADED = 'dataset.uploaded';
const CHUNKS_A_QUERY = 16;

export type Upload = Pick<Dataset, 'id' | 'kind' | 'name' | 'size' | 'uploadedBy'>;

/** Whatever stores or removes a dataset's contents holds this. */
export const datasetLock = (id: string): string => `dataset ${id}`;

export class DatasetsRepository {
  constructor(private readonly manager: EntityManager) {}

  /** Until the transaction ends. */
  async lock(id: string): Promise<void> {
    await this.manager.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [datasetLock(id)]);
  }

  /** Stores the bytes unless they are there already. Those of an archived dataset are not. */
  async add(upload: Upload, parts: AsyncIterable<Uint8Array>): Promise<Dataset> {
    const { id, kind, name, size, uploadedBy } = upload;
    await this.manager.query(
      `INSERT INTO datasets (id, kind, name, size, uploaded_by) VALUES ($1, $2, $3, $4, $5)
       ON CONFLICT (id) DO NOTHING`,
      [id, kind, name, size, uploadedBy],
    );
    if (!(await this.manager.existsBy(DatasetPart, { datasetId: id }))) {
      let position = 0;
      for await (const bytes of parts)
        await this.manager.query('INSERT INTO dataset_parts VALUES ($1, $2, $3)', [id, position++, bytes]);
    }
    return this.manager.findOneByOrFail(Dataset, { id });
  }

  /** Every upload is audited, new bytes or not. */
  async recordUpload({ id, kind, name, size, uploadedBy }: Upload): Promise<void> {
    await new AuditRepository(this.manager).record(uploadedBy, UPLOADED, id, { kind, name, size });
  }

  find(id: string): Promise<Dataset | null> {
    return this.manager.findOneBy(Dataset, { id });
  }

  /** The same bytes may be uploaded under many names; messages use the one that the user last gave. */
  async latestName(dataset: Dataset): Promise<string> {
    const filter = { subject: dataset.id, action: UPLOADED };
    const { items } = await new AuditRepository(this.manager).list({ limit: 1 }, filter);
    return (items[0]?.details as { name: string } | undefined)?.name ?? dataset.name;
  }

  async list(page: PageRequest): Promise<Page<Dataset>> {
    const rows = await this.manager.find(Dataset, {
      where: before(page),
      order: { seq: 'DESC' },
      take: page.limit + 1,
    });
    return toPage(rows, page.limit, ({ seq }) => seq);
  }

  async *bytes(datasetId: string): AsyncIterable<Uint8Array> {
    for (let position = 0; ; position++) {
      const part = await this.manager.findOneBy(DatasetPart, { datasetId, position });
      if (!part) return;
      yield part.bytes;
    }
  }

  findReading(id: string): Promise<StoredReading | null> {
    return this.manager.findOneBy(StoredReading, { id });
  }

  async hasReadings(ids: readonly string[]): Promise<boolean> {
    return (await this.manager.countBy(StoredReading, { id: In(ids) })) === new Set(ids).size;
  }

  async addReading(reading: StoredReading): Promise<void> {
    await this.manager.insert(StoredReading, reading);
  }

  async findInspection(readingId: string): Promise<object | undefined> {
    return (await this.manager.findOneBy(StoredInspection, { readingId }))?.account;
  }

  async addInspection(readingId: string, account: object): Promise<void> {
    await this.manager.insert(StoredInspection, { readingId, account });
  }

  /** Chunks may be added before their reading, in the same transaction. */
  async addChunk(readingId: string, position: number, bytes: Uint8Array): Promise<void> {
    await this.manager.query('INSERT INTO reading_chunks VALUES ($1, $2, $3)', [readingId, position, bytes]);
  }

  async *chunks(range: { reading: string; first: number; count: number }): AsyncIterable<Uint8Array> {
    const end = range.first + range.count;
    for (let first = range.first; first < end; first += CHUNKS_A_QUERY) {
      const last = Math.min(first + CHUNKS_A_QUERY, end) - 1;
      const chunks = await this.copyChunks(range.reading, first, last);
      if (chunks.length !== last - first + 1)
        throw new Error(`Part of the stored input ${range.reading} is missing`);
      yield* chunks;
    }
  }

  /** By binary COPY: writing a shard's policies out as hexadecimal would be most of what it costs Postgres. */
  private async copyChunks(reading: string, first: number, last: number): Promise<Uint8Array[]> {
    const runner = this.manager.queryRunner ?? this.manager.dataSource.createQueryRunner();
    try {
      const client = (await runner.connect()) as PoolClient;
      const wanted = `reading_id = ${client.escapeLiteral(reading)} AND position BETWEEN ${Number(first)} AND ${Number(last)}`;
      const rows = client.query(
        copyTo(
          `COPY (SELECT bytes FROM reading_chunks WHERE ${wanted} ORDER BY position) TO STDOUT (FORMAT binary)`,
        ),
      );
      const parts: Buffer[] = [];
      for await (const part of rows) parts.push(part as Buffer);
      const bytes = Buffer.concat(parts);
      // After a header of 19 bytes, each row is its number of fields (−1 at the end), the field's length and the field.
      const chunks: Uint8Array[] = [];
      for (let at = 19; bytes.readInt16BE(at) === 1;) {
        const end = at + 6 + bytes.readInt32BE(at + 2);
        chunks.push(bytes.subarray(at + 6, end));
        at = end;
      }
      return chunks;
    } finally {
      if (runner !== this.manager.queryRunner) await runner.release();
    }
  }
}
