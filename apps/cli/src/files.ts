import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { access, constants, mkdir, readFile, stat } from 'node:fs/promises';
import { InputError, messageOf, type Fault } from '#errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder, not a file',
  EEXIST: 'it is a file, not a folder',
  ENOTDIR: 'a part of its path is not a folder',
};

export const fileFault = (file: string, error: unknown): Fault => ({
  file,
  cause: CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error),
});

/** Why a file cannot be read, if it cannot. */
export async function unreadable(file: string): Promise<Fault | undefined> {
  try {
    await access(file, constants.R_OK);
    return (await stat(file)).isDirectory() ? { file, cause: CAUSES.EISDIR } : undefined;
  } catch (error) {
    return fileFault(file, error);
  }
}

export async function readDocument(file: string): Promise<unknown> {
  const bytes = await readFile(file).catch((error: unknown) => {
    throw new InputError(fileFault(file, error));
  });
  const { parseDocument } = await import('#formats');
  return parseDocument(file, bytes);
}

export async function makeFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(fileFault(folder, error));
  }
}

export async function requireReadable(file: string): Promise<void> {
  const fault = await unreadable(file);
  if (fault) throw new InputError(fault);
}

/** A dataset's id is the hash of its bytes, so a copy of the file names it as well. */
export async function datasetId(fileOrId: string): Promise<string> {
  if (/^[0-9a-f]{64}$/.test(fileOrId)) return fileOrId;
  await requireReadable(fileOrId);
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(fileOrId)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}
