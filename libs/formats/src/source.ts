import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { InputError, messageOf } from '#errors';
import type { Trace } from './trace.js';

/** A file to read. Readers may open it more than once, and may stop before its end. */
export interface Source {
  readonly name: string;
  open(): AsyncIterable<Uint8Array>;
  /** Where the reader notes what it understood, if anyone asks. */
  readonly trace?: Trace;
}

const CHUNK_BYTES = 1 << 16;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'there is no permission to read the file',
};

export function fileSource(path: string, name = basename(path)): Source {
  return {
    name,
    async *open() {
      try {
        yield* createReadStream(path, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>;
      } catch (error) {
        const cause = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
        throw new InputError({ file: name, cause });
      }
    },
  };
}

export function bytesSource(name: string, content: Uint8Array | string): Source {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return {
    name,
    // eslint-disable-next-line @typescript-eslint/require-await -- the bytes are at hand
    async *open() {
      yield bytes;
    },
  };
}

/** The file in small pieces, however large those are that the source gives. */
export async function* chunksOf(source: Source): AsyncGenerator<Buffer> {
  for await (const chunk of source.open()) {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
}

/** The file's first bytes, up to `most`. */
export async function firstBytes(source: Source, most: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunksOf(source)) {
    chunks.push(chunk);
    length += chunk.length;
    if (length >= most) break;
  }
  return Buffer.concat(chunks, Math.min(length, most));
}

export async function allBytes(source: Source, mostMegabytes: number): Promise<Buffer> {
  const bytes = await firstBytes(source, mostMegabytes * 1e6 + 1);
  if (bytes.length > mostMegabytes * 1e6) {
    throw new InputError({
      file: source.name,
      cause: `a file of this kind may be ${mostMegabytes} MB at most`,
    });
  }
  return bytes;
}
