import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import * as jsonc from 'jsonc-parser';
import * as YAML from 'yaml';
import { InputError, messageOf } from '#errors';
import { markedEncoding, refuseMixedEncodings } from './encoding.js';
import { quoted } from './warnings.js';
import { isName } from './yaml-names.js';

const MOST_MEGABYTES = 16;
const DEEPEST = 50;
/** In values and characters, over all of a document's aliases. */
const MOST_ALIASED = 1_000_000;
const TOO_DEEP = `the document is nested more than ${DEEPEST} levels deep`;

/** A JSON or YAML document as plain data. */
export function parseDocument(name: string, bytes: Uint8Array): unknown {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (buffer.length > MOST_MEGABYTES * 1e6)
    throw new InputError({ file: name, cause: `a specification may be ${MOST_MEGABYTES} MB at most` });
  const encoding = markedEncoding(buffer) ?? (isUtf8(buffer) ? 'utf-8' : 'windows-1252');
  const text = iconv.decode(buffer, encoding).replace(/\r\n?/g, '\n');
  if (text.includes('\0')) throw new InputError({ file: name, cause: 'the file is not JSON or YAML text' });
  if (encoding === 'windows-1252') refuseMixedEncodings(name, text);

  const looksLikeJson = /^\s*(?:[{[]|\/[/*])/.test(text);
  const isJson = /\.jsonc?$/i.test(name) || (looksLikeJson && !/\.ya?ml$/i.test(name));
  const tree = text.trim() === '' ? null : isJson ? jsonTree(name, text) : yamlTree(name, text);
  if (tree === null) throw new InputError({ file: name, cause: 'the document is empty' });
  keepIndexOrder(tree);
  return plain(name, tree, 0);
}

// Both parsers give Maps, which keep their keys in the order of the text.
type Mapping = Map<string, unknown>;
const isMapping = (node: unknown): node is Mapping => node instanceof Map;

function jsonTree(file: string, text: string): unknown {
  const root: unknown[] = [];
  const open: (Mapping | unknown[])[] = [root];
  let key = '';
  const refuse = (line: number, cause: string): never => {
    throw new InputError({ file, row: line + 1, cause });
  };
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (isMapping(parent)) parent.set(key, value);
    else parent.push(value);
  };
  const begin = (node: Mapping | unknown[], line: number): void => {
    add(node);
    if (open.push(node) > DEEPEST + 1) refuse(line, TOO_DEEP);
  };
  const visitor: jsonc.JSONVisitor = {
    onObjectBegin: (_offset, _length, line) => begin(new Map(), line),
    onArrayBegin: (_offset, _length, line) => begin([], line),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onLiteralValue: add,
    onObjectProperty(property, _offset, _length, line) {
      if ((open.at(-1) as Mapping).has(property)) refuse(line, `the key ${quoted(property)} is repeated`);
      key = property;
    },
    onError(code, offset, length, line) {
      const reason = jsonc
        .printParseErrorCode(code)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      refuse(
        line,
        `this is not valid JSON: ${reason} at ${length > 0 ? quoted(text.slice(offset, offset + length)) : 'the end'}`,
      );
    },
  };
  jsonc.visit(text, visitor, { allowTrailingComma: true });
  return root[0] ?? null;
}

function yamlTree(file: string, text: string): unknown {
  const lineCounter = new YAML.LineCounter();
  const refuse = (offset: number, cause: string): never => {
    throw new InputError({ file, row: lineCounter.linePos(offset).line, cause });
  };
  try {
    // The core schema has no dates, and does not read "no" as false.
    const document = YAML.parseDocument(text, {
      schema: 'core',
      resolveKnownTags: false,
      merge: true,
      uniqueKeys: false,
      prettyErrors: false,
      lineCounter,
    });
    const [problem] = [...document.errors, ...document.warnings];
    if (problem?.code === 'MULTIPLE_DOCS')
      refuse(problem.pos[0], 'the file holds more than one YAML document');
    // Text that is copied from a web page has these, and they look like any other space.
    const hardSpace = problem ? text.search(/(?::|^ *-?)\u00a0/m) : -1;
    if (hardSpace >= 0)
      refuse(hardSpace, 'this is not valid YAML: the line has a no-break space; type a plain one');
    if (problem) refuse(problem.pos[0], `this is not valid YAML: ${problem.message.slice(0, 200)}`);
    document.contents = withoutAliases(document, refuse) as typeof document.contents;
    return document.toJS({ mapAsMap: true }) as unknown;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({
      file,
      cause: error instanceof RangeError ? TOO_DEEP : `this YAML cannot be read: ${messageOf(error)}`,
    });
  }
}

/**
 * Checks the keys, and puts each anchored node in the place of its aliases, in one pass. The library would search the
 * whole document for each alias.
 */
function withoutAliases(document: YAML.Document, refuse: (offset: number, cause: string) => never): unknown {
  const anchors = new Map<string, { node: unknown; size?: number }>();
  let [size, aliased] = [0, 0];
  function walk(node: unknown, path: readonly (YAML.Document | YAML.Node | YAML.Pair)[]): unknown {
    if (!YAML.isNode(node)) return node;
    const at = node.range?.[0] ?? 0;
    if (path.length > 2 * DEEPEST + 1) refuse(at, TOO_DEEP);
    if (YAML.isAlias(node)) {
      const anchor =
        anchors.get(node.source) ?? refuse(at, `there is no anchor named ${quoted(node.source)}`);
      // An alias inside its own anchor has no end.
      if (anchor.size === undefined) throw new RangeError(TOO_DEEP);
      [size, aliased] = [size + anchor.size, aliased + anchor.size];
      if (aliased > MOST_ALIASED)
        throw new Error('its aliases stand for more than a million values and characters');
      return anchor.node;
    }
    const [anchor, start] = [{ node, size: undefined as number | undefined }, size++];
    if (node.anchor) anchors.set(node.anchor, anchor);
    if (YAML.isScalar(node) && node.source) {
      size += node.source.length;
      if (/number|boolean/.test(typeof node.value) && isName(node.source, path)) node.value = node.source;
    }
    const inside = YAML.isCollection(node) ? [...path, node] : path;
    if (YAML.isSeq(node)) node.items = node.items.map((item) => walk(item, inside));
    const seen = new Set<string>();
    for (const pair of YAML.isMap(node) ? node.items : []) {
      const { key } = pair;
      if (!YAML.isScalar(key)) return refuse(at, 'a key must be plain text');
      // A key is its text, so that a fund named 01 or 1.10 keeps its spelling.
      const name = key.source ?? '';
      if (seen.has(name)) refuse(key.range?.[0] ?? 0, `the key ${quoted(name)} is repeated`);
      seen.add(name);
      if (typeof key.value !== 'symbol') key.value = name;
      walk(key, inside);
      pair.value = walk(pair.value, [...inside, pair]);
    }
    anchor.size = size - start;
    return node;
  }
  return walk(document.contents, [document]);
}

/** An object puts keys such as "2" first, but the correlation matrix follows the order of the text. */
function keepIndexOrder(tree: unknown): void {
  const market = isMapping(tree) ? tree.get('market') : undefined;
  if (!isMapping(market) || market.has('indexOrder')) return;
  const indices = market.get('indices');
  if (!isMapping(indices)) return;
  const written = [...indices.keys()];
  if (Object.keys(Object.fromEntries(indices)).some((key, i) => key !== written[i]))
    market.set('indexOrder', written);
}

function plain(file: string, node: unknown, depth: number): unknown {
  if (depth > DEEPEST) throw new InputError({ file, cause: TOO_DEEP });
  if (Array.isArray(node)) return node.map((item) => plain(file, item, depth + 1));
  if (isMapping(node)) {
    return Object.fromEntries(
      [...node].map(([key, value]) => [plain(file, key, depth) as string, plain(file, value, depth + 1)]),
    );
  }
  if (typeof node === 'string' && /[\0\p{Cs}]/u.test(node)) {
    throw new InputError({ file, cause: `${quoted(node)} holds a character that cannot be stored` });
  }
  return node;
}
