// Temporary files. They have no name, so they go with the process however that ends, and threads share them by number.
import { createHash, randomUUID } from 'node:crypto';
import { read, writeFile } from 'node:fs';
import { open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const PART_BYTES = 1024 * 1024;

export interface Spooled {
  readonly fd: number;
  readonly size: number;
  /** The SHA-256 of its bytes. */
  readonly id: string;
}

export async function withTemporaryFile<T>(use: (fd: number) => Promise<T>): Promise<T> {
  const path = join(tmpdir(), `highwater-upload-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  try {
    await rm(path);
    return await use(file.fd);
  } finally {
    await file.close();
  }
}

export const append = (fd: number, bytes: Uint8Array): Promise<void> => promisify(writeFile)(fd, bytes);

export async function fill(fd: number, body: AsyncIterable<Uint8Array>): Promise<Spooled> {
  const hash = createHash('sha256');
  let size = 0;
  for await (const chunk of body) {
    hash.update(chunk);
    size += chunk.length;
    await append(fd, chunk);
  }
  return { fd, size, id: hash.digest('hex') };
}

/** Holds bytes on disk while they are checked. */
export const withSpooled = <T>(
  body: AsyncIterable<Uint8Array>,
  use: (file: Spooled) => Promise<T>,
): Promise<T> => withTemporaryFile(async (fd) => use(await fill(fd, body)));

/** The file from its start, in pieces of these lengths. */
export async function* piecesOf(fd: number, lengths: Iterable<number>): AsyncIterable<Uint8Array> {
  let at = 0;
  for (const length of lengths) {
    const piece = Buffer.alloc(length);
    const { bytesRead } = await promisify(read)(fd, piece, 0, length, at);
    if (bytesRead !== length) throw new Error('A temporary file is cut short');
    at += length;
    yield piece;
  }
}

export const partsOf = ({ fd, size }: Spooled): AsyncIterable<Uint8Array> =>
  piecesOf(
    fd,
    Array.from({ length: Math.ceil(size / PART_BYTES) }, (_, i) =>
      Math.min(PART_BYTES, size - i * PART_BYTES),
    ),
  );
