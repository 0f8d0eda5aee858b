import { isAscii } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError } from '#errors';
import { chunksOf, firstBytes, type Source } from './source.js';
import { quoted } from './warnings.js';

const MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

const HEAD_BYTES = 1 << 18;

/** The encoding that a byte-order mark states, or that the zero bytes of UTF-16 give away. */
export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const sample = head.subarray(0, 512);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) > sample.length / 4 && zerosAt(0) < sample.length / 16) return 'utf-16le';
  if (zerosAt(0) > sample.length / 4 && zerosAt(1) < sample.length / 16) return 'utf-16be';
  return undefined;
}

async function isUtf8(source: Source): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const accepts = (chunk?: Buffer): boolean => {
    try {
      decoder.decode(chunk, { stream: chunk !== undefined });
      return true;
    } catch {
      return false;
    }
  };
  // Until the first other byte no character can be cut in two, and there is no need to decode.
  let plain = true;
  for await (const chunk of chunksOf(source)) {
    plain &&= isAscii(chunk);
    if (!plain && !accepts(chunk)) return false;
  }
  return accepts();
}

// The commonest letters and marks of UTF-8, as Windows-1252 shows them: Ã© for é, and â€™ for an apostrophe.
const MISREAD_UTF8 = /Ã[\xa0-\xbf€‚„…†‡ˆ‰ŠŒŽ‘’“”•–—˜™šœžŸ]|â€/;

/** Text that was decoded as Windows-1252 must not have been partly UTF-8. */
export function refuseMixedEncodings(file: string, text: string): void {
  const at = text.search(MISREAD_UTF8);
  if (at < 0) return;
  const near = quoted(text.slice(Math.max(0, at - 20), at + 20));
  throw new InputError({
    file,
    cause: `the file mixes UTF-8 with another encoding, near ${near}; save it again as UTF-8`,
  });
}

export interface TextFile {
  /** The start of the text: enough to tell its layout. */
  readonly head: string;
  readonly encoding: string;
  readonly warnings: readonly string[];
  open(): AsyncIterable<string>;
}

// The library also knows encodings of bytes as text, such as base64.
const CHARACTER_SET = /^(?:utf-?(?:8|16|32)|windows|cp|ibm|iso|latin|mac|koi|shift|euc|gb|big5|ascii)/i;

function statedEncoding(file: string, name: string): string {
  if (CHARACTER_SET.test(name) && iconv.encodingExists(name)) return /^utf-?8$/i.test(name) ? 'utf-8' : name;
  throw new InputError({
    file,
    cause: `the encoding ${quoted(name)} is not known; give one such as utf-8, windows-1250, macintosh or shift_jis`,
  });
}

/** Finds a file's encoding. The one accented letter that shows it may be on the last line, so all is read. */
export async function openText(source: Source, stated?: string): Promise<TextFile> {
  const file = source.name;
  const start = await firstBytes(source, HEAD_BYTES);
  const warnings: string[] = [];
  const given = stated === undefined ? undefined : statedEncoding(file, stated);
  let encoding = markedEncoding(start) ?? given;
  if (encoding === undefined && start.includes(0)) throw notText(file);
  if (encoding === 'utf-8' && !(await isUtf8(source))) {
    throw new InputError({
      file,
      cause: 'the file is marked or stated as UTF-8 but holds other bytes; save it again as UTF-8',
    });
  }
  if (encoding === undefined && !(await isUtf8(source))) {
    const declared = /^\s*<\?xml[^>]*encoding=["']((?:iso|windows)[\w-]+)/i.exec(
      start.toString('latin1', 0, 200),
    );
    if (declared && iconv.encodingExists(declared[1])) encoding = declared[1];
    else {
      encoding = 'windows-1252';
      warnings.push(
        `${file}: the file is not UTF-8, so it was read as Windows-1252; check any accented letters, or set encoding`,
      );
    }
  }
  const found = encoding ?? 'utf-8';
  return {
    head: iconv.decode(start, found),
    encoding: found,
    warnings,
    async *open() {
      const decoder = iconv.getDecoder(found);
      let held = '';
      for await (const chunk of chunksOf(source)) {
        // UTF-16 may be cut between the halves of a character, and half of one would not survive the parser.
        const decoded = held + decoder.write(chunk);
        held = /[\ud800-\udbff]/.test(decoded.slice(-1)) ? decoded.slice(-1) : '';
        const text = held ? decoded.slice(0, -1) : decoded;
        if (text.includes('\0')) throw notText(file);
        if (found === 'windows-1252') refuseMixedEncodings(file, text);
        yield text;
      }
      yield held + (decoder.end() ?? '');
    },
  };
}

const notText = (file: string): InputError =>
  new InputError({ file, cause: 'the file holds zero bytes, so it is damaged or is not text' });
