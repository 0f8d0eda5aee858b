// The file inside a gzip or zip archive.
import { posix } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { findName, InputError, messageOf, suggestion } from '#errors';
import { chunksOf, firstBytes, type Source } from '../source.js';
import { quoted } from '../warnings.js';
import { checkExpansion, openArchive, type Archive } from './archive.js';

export interface Unpacked extends Source {
  /** Its first four bytes, in hexadecimal. */
  readonly signature: string;
  readonly packing?: 'gzip' | 'zip';
  /** Its parts, if it is an .xlsx workbook. */
  readonly workbook?: Archive;
}

/** Folders, and what macOS adds to an archive. */
const NOT_DATA = /\/$|^__MACOSX\/|(?:^|\/)\.[^/]*$/;

function gunzipped(source: Source): Source {
  const { name } = source;
  return {
    ...source,
    async *open() {
      const gunzip = createGunzip();
      let unpacked = 0;
      try {
        // An error in the source reaches the loop, because the pipeline destroys the last stream with it.
        for await (const chunk of pipeline(
          chunksOf(source),
          gunzip,
          () => undefined,
        ) as AsyncIterable<Buffer>) {
          checkExpansion(name, gunzip.bytesWritten, (unpacked += chunk.length));
          yield chunk;
        }
      } catch (error) {
        if (error instanceof InputError) throw error;
        throw new InputError({ file: name, cause: `the gzip archive is damaged (${messageOf(error)})` });
      }
    },
  };
}

function memberOf(file: string, { paths }: Archive, member?: string): string {
  const refusal = (cause: string): InputError => new InputError({ file, cause });
  if (paths.includes('mimetype') || paths.includes('[Content_Types].xml'))
    throw refusal('this document is not an .xlsx workbook; save it as .xlsx or CSV');
  const files = paths.filter((path) => !NOT_DATA.test(path));
  if (files.length === 0) throw refusal('the archive holds no file');
  if (member === undefined) {
    if (files.length === 1) return files[0];
    const some = files.slice(0, 10).map(quoted).join(', ');
    throw refusal(
      `the archive holds ${files.length} files; set member to one of ${some}${files.length > 10 ? ', …' : ''}`,
    );
  }
  const byPath = findName(files, member);
  const at =
    byPath >= 0
      ? byPath
      : findName(
          files.map((path) => posix.basename(path)),
          member,
        );
  if (at < 0) throw refusal(`the archive has no file ${quoted(member)}${suggestion(member, files)}`);
  if (byPath < 0 && files.filter((path) => posix.basename(path) === posix.basename(files[at])).length > 1)
    throw refusal(`the archive has several files named ${quoted(member)}; give member with its folder`);
  return files[at];
}

/** The file itself, or the one that it holds. Archives inside archives would multiply the limit on expansion. */
export async function unpack(
  source: Source,
  member?: string,
  packing?: Unpacked['packing'],
): Promise<Unpacked> {
  const signature = (await firstBytes(source, 4)).toString('hex');
  const archive = /^504b0(?:304|506)/.test(signature) ? await openArchive(source) : undefined;
  const plain = { name: source.name, trace: source.trace, open: () => source.open(), signature, packing };
  if (archive?.has('xl/workbook.xml')) return { ...plain, workbook: archive };
  if (!archive && !signature.startsWith('1f8b')) return plain;
  if (packing)
    throw new InputError({ file: source.name, cause: 'this archive holds another; unpack it first' });
  if (!archive) return unpack(gunzipped(plain), member, 'gzip');
  const path = memberOf(source.name, archive, member);
  return unpack({ ...plain, open: () => archive.bytes(path) }, member, 'zip');
}
