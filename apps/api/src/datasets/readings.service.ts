import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Settings } from '#platform';
import { Store, canonicalJson, datasetLock, hashOf, type Repositories, type StoredReading } from '#store';
import { piecesOf, withTemporaryFile } from '../http/spool.js';
import type { FileTask } from '../threads/tasks.js';
import { Threads } from '../threads/threads.service.js';
import { Turns } from '../threads/turns.js';
import type { Inspection } from './inspection.js';
import { READER_VERSION } from './parse.js';

const STORED_AT_ONCE = 2;

type How = Omit<FileTask, 'file'>;

export const readingId = (datasetId: string, { kind, name, options }: How): string =>
  hashOf({ datasetId, kind, fileName: name, options, reader: READER_VERSION });

/** Makes the parsed forms of files. No connection and no lock of the database is held while a file is parsed. */
@Injectable()
export class ReadingsService {
  private readonly ofDataset = new Turns(1);
  private readonly storing = new Turns(STORED_AT_ONCE);

  constructor(
    private readonly store: Store,
    private readonly threads: Threads,
    private readonly settings: Settings,
  ) {}

  /** Requests for the same bytes take turns, so that the later ones find what the first has stored. */
  inTurn<T>(datasetId: string, action: () => Promise<T>): Promise<T> {
    return this.ofDataset.take(action, datasetId);
  }

  /** A transaction that stores a file or its parsed form. They are few at once, to leave connections for others. */
  transaction<T>(datasetId: string, action: (tx: Repositories) => Promise<T>): Promise<T> {
    return this.storing.take(() => this.store.exclusively(datasetLock(datasetId), action));
  }

  /** Parses a file, and gives `use` the way to store what came out. */
  parse<T>(
    task: FileTask,
    use: (add: (tx: Repositories) => Promise<StoredReading>, inspection: Inspection) => Promise<T>,
  ): Promise<T> {
    const { file, kind, name: fileName, options } = task;
    const id = readingId(file.id, task);
    return withTemporaryFile(async (out) => {
      const { maxPolicies } = this.settings;
      const { content, warnings, inspection, lengths } = await this.threads.run('parse', {
        ...task,
        out,
        maxPolicies,
      });
      return use(async ({ datasets }) => {
        // Another process may have been quicker.
        const known = await datasets.findReading(id);
        if (known) return known;
        const hash = createHash('sha256');
        let chunkCount = 0;
        for await (const chunk of piecesOf(out, lengths)) {
          hash.update(chunk);
          await datasets.addChunk(id, chunkCount++, chunk);
        }
        const how = { id, datasetId: file.id, kind, fileName, options };
        const reading = {
          ...how,
          content,
          warnings,
          chunkCount,
          hash: hash.update(canonicalJson(content)).digest('hex'),
        };
        await datasets.addReading(reading);
        return reading;
      }, inspection);
    });
  }
}
