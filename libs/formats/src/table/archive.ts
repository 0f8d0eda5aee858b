import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { InputError, messageOf } from '#errors';
import { allBytes, type Source } from '../source.js';

const MOST_MEGABYTES = 500;
const MOST_ENTRIES = 10_000;
// Real tables shrink 5 to 20 times. Small files are let through whatever their ratio.
const MOST_RATIO = 100;
const SMALL_BYTES = 16e6;

/** Refuses a file that is made to exhaust the memory or the time of whoever unpacks it. */
export function checkExpansion(file: string, packed: number, unpacked: number): void {
  if (unpacked <= SMALL_BYTES || unpacked <= MOST_RATIO * packed) return;
  throw new InputError({
    file,
    cause: `the archive would unpack to ${Math.round(unpacked / 1e6)} MB or more, over ${MOST_RATIO} times its size; give the table as plain CSV`,
  });
}

/** A zip archive. It is held packed, and its parts are unpacked as streams. */
export interface Archive {
  readonly paths: readonly string[];
  has(path: string): boolean;
  size(path: string): number;
  bytes(path: string): AsyncIterable<Buffer>;
  text(path: string): AsyncIterable<string>;
}

export async function openArchive(source: Source): Promise<Archive> {
  const refusal = (cause: string): InputError => new InputError({ file: source.name, cause });
  const damaged = (error: unknown): InputError =>
    error instanceof InputError
      ? error
      : refusal(`the archive or the workbook is damaged (${messageOf(error)}); save it again`);

  const bytes = await allBytes(source, MOST_MEGABYTES);
  const entries = new Map<string, yauzl.Entry>();
  let unpacked = 0;
  const zip = await new Promise<yauzl.ZipFile>((resolve, reject) => {
    // yauzl stops any part that unpacks to more than its stated size, so the stated sizes can be trusted.
    yauzl.fromBuffer(bytes, { lazyEntries: true, validateEntrySizes: true }, (error, opened) => {
      if (error) return reject(error);
      if (opened.entryCount > MOST_ENTRIES) return reject(refusal('the archive has too many parts'));
      opened.on('error', reject).on('end', () => resolve(opened));
      opened.on('entry', (entry: yauzl.Entry) => {
        if (entries.has(entry.fileName.toLowerCase())) return reject(new Error('two parts have one name'));
        entries.set(entry.fileName.toLowerCase(), entry);
        unpacked += entry.uncompressedSize;
        opened.readEntry();
      });
      opened.readEntry();
    });
  }).catch((error: unknown) => Promise.reject(damaged(error)));

  checkExpansion(source.name, bytes.length, unpacked);

  async function* bytesOf(path: string): AsyncGenerator<Buffer> {
    try {
      const entry = entries.get(path.toLowerCase());
      if (!entry) throw new Error(`${path} is missing`);
      if (entry.isEncrypted()) throw refusal('the archive has a password; unpack it first');
      const stream = await new Promise<AsyncIterable<Buffer>>((resolve, reject) =>
        zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
      );
      let checksum = 0;
      for await (const chunk of stream) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (checksum !== entry.crc32) throw new Error(`${path} fails its checksum`);
    } catch (error) {
      throw damaged(error);
    }
  }

  return {
    paths: [...entries.values()].map(({ fileName }) => fileName),
    has: (path) => entries.has(path.toLowerCase()),
    size: (path) => entries.get(path.toLowerCase())?.uncompressedSize ?? 0,
    bytes: bytesOf,
    async *text(path) {
      const decoder = new TextDecoder('utf-8', { fatal: true });
      try {
        for await (const chunk of bytesOf(path)) yield decoder.decode(chunk, { stream: true });
      } catch (error) {
        throw damaged(error);
      }
    },
  };
}
