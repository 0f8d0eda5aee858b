import { createHash } from 'node:crypto';
import type { EntityManager } from 'typeorm';
import { messageOf } from '#errors';
import { StoredInspection, StoredReading, type RunInput } from '../entities.js';
import { canonicalJson, hashOf } from '../hash.js';
import type { Repositories } from '../repositories/index.js';
import type { Report } from './problems.js';

export async function digestOf(parts: AsyncIterable<Uint8Array>, tail = ''): Promise<string> {
  const hash = createHash('sha256');
  for await (const part of parts) hash.update(part);
  return hash.update(tail).digest('hex');
}

/** What an upload's entry says of how the file was read. A bundle's files are stored unread. */
export type UploadDetails = Partial<Pick<RunInput, 'readingId' | 'readingHash'> & { inspectionHash: string }>;

export async function verifyInspections(
  manager: EntityManager,
  uploads: readonly UploadDetails[],
  report: Report,
): Promise<void> {
  const recorded = new Map(uploads.map(({ readingId, inspectionHash }) => [readingId, inspectionHash]));
  for (const { readingId, account } of await manager.find(StoredInspection)) {
    const hash = hashOf(account);
    if (!recorded.has(readingId) || hash !== (recorded.get(readingId) ?? hash))
      report('reading', readingId, 'the account of how a file was read is not the one recorded');
    recorded.delete(readingId);
  }
  for (const [readingId, hash] of recorded)
    if (readingId && hash)
      report('reading', readingId, 'the account of how a file was read has been removed');
}

export async function verifyReadings(
  tx: Repositories,
  manager: EntityManager,
  uses: readonly UploadDetails[],
  removed: ReadonlySet<string>,
  report: Report,
): Promise<void> {
  const recorded = new Map(
    uses.flatMap(({ readingId, readingHash }) =>
      readingId && readingHash ? [[readingId, readingHash]] : [],
    ),
  );
  for (const { id } of await manager.find(StoredReading, { select: { id: true } })) {
    const { content, chunkCount, hash, fileName } = await manager.findOneByOrFail(StoredReading, { id });
    const found = await digestOf(
      tx.datasets.chunks({ reading: id, first: 0, count: chunkCount }),
      canonicalJson(content),
    ).catch(messageOf);
    if (found !== hash || found !== (recorded.get(id) ?? hash))
      report('reading', id, `the parsed form of ${fileName} no longer matches its hash`);
    recorded.delete(id);
  }
  for (const id of recorded.keys())
    if (!removed.has(id)) report('reading', id, 'a parsed input has been removed');
}
