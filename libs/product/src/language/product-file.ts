// A product's YAML, with the place of every key and character.
import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, type Node, parseDocument, Parser } from 'yaml';
import { PRODUCT_LIMITS } from './limits.js';
import { type Place, refuse } from './syntax.js';
import type { Excerpt } from './tokens.js';

export type Path = readonly PropertyKey[];

/** Looks before the reader of YAML does, because that one recurses. */
function checkNesting(text: string, placeAt: (offset: number) => Place, lines: LineCounter): void {
  const tokens = [...new Parser(lines.addNewLine).parse(text)];
  const pending = tokens.map((token) => ({ token, depth: 0 }));
  for (let next; (next = pending.pop());) {
    const { token, depth } = next;
    if (depth > PRODUCT_LIMITS.nesting) {
      refuse(placeAt(token.offset), `this is nested more than ${PRODUCT_LIMITS.nesting} deep`);
    }
    const items =
      token.type === 'document' ? [{ key: null, value: token.value }] : 'items' in token ? token.items : [];
    for (const { key, value } of items) {
      for (const inner of [key, value]) if (inner) pending.push({ token: inner, depth: depth + 1 });
    }
  }
}

export class ProductFile {
  /** Plain data, in which every key is text. */
  readonly data: unknown;
  private readonly lines = new LineCounter();
  private readonly nodes = new Map<string, { key?: Node; value?: Node }>();

  constructor(private readonly text: string) {
    if (text.length > PRODUCT_LIMITS.characters) {
      refuse(
        { line: 1, column: 1 },
        `a product may have at most ${PRODUCT_LIMITS.characters} characters; keep large tables in files`,
      );
    }
    checkNesting(text, (offset) => this.placeAt(offset), this.lines);
    const document = parseDocument(text, { uniqueKeys: false, prettyErrors: false });
    const [error] = [...document.errors, ...document.warnings];
    if (error) refuse(this.placeAt(error.pos[0]), `this is not valid YAML: ${error.message}`);
    this.data = this.read([], document.contents);
  }

  /** The place of the key at this path or, failing that, of the nearest one above it. */
  placeOf(path: Path): Place {
    const { key, value } = this.nodes.get(idOf(path)) ?? {};
    const offset = (key ?? value)?.range?.[0];
    if (offset !== undefined) return this.placeAt(offset);
    return path.length > 0 ? this.placeOf(path.slice(0, -1)) : { line: 1, column: 1 };
  }

  /** The formula or steps at this path. */
  excerpt(path: Path): Excerpt {
    const node = this.nodes.get(idOf(path))?.value;
    if (!isScalar(node) || !node.range) return { text: '', placeOf: () => this.placeOf(path) };
    const text = String(node.value);
    const [start, end] = node.range;
    const isBlock = node.type === 'BLOCK_LITERAL' || node.type === 'BLOCK_FOLDED';
    // YAML only drops quotes, escapes and spaces, so the other characters are found in order.
    let at = isBlock ? this.text.indexOf('\n', start) + 1 : start + (node.type === 'PLAIN' ? 0 : 1);
    const offsets = Array.from({ length: text.length }, (_, i) => {
      if (/\s/.test(text[i])) return at;
      while (at < end && this.text[at] !== text[i]) at++;
      return at < end ? at++ : start;
    });
    return { text, placeOf: (offset) => this.placeAt(offsets.at(offset) ?? start) };
  }

  private placeAt(offset: number): Place {
    const { line, col } = this.lines.linePos(offset);
    return { line: Math.max(line, 1), column: Math.max(col, 1) };
  }

  private read(path: Path, value: unknown, key?: Node): unknown {
    this.nodes.set(idOf(path), { key, value: isNode(value) ? value : undefined });
    if (isAlias(value)) refuse(this.placeOf(path), 'a product cannot use YAML aliases; write the value out');
    if (isSeq(value)) return value.items.map((item, i) => this.read([...path, i], item));
    if (!isMap(value)) return isScalar(value) ? value.value : null;
    const entries = new Map<string, unknown>();
    for (const pair of value.items) {
      if (!isScalar(pair.key)) refuse(this.placeOf(path), 'a key here is not a plain name or number');
      const name = pair.key.source ?? String(pair.key.value);
      const place = this.placeAt(pair.key.range?.[0] ?? 0);
      if (entries.has(name)) refuse(place, `"${name}" is given twice`);
      if (name === '__proto__') refuse(place, `"${name}" cannot be a key`);
      if (value.flow && pair.value === null) {
        refuse(place, `"${name}" has no value; inside { }, put quotes round any text that has a comma`);
      }
      entries.set(name, this.read([...path, name], pair.value, pair.key));
    }
    return Object.fromEntries(entries);
  }
}

const idOf = (path: Path): string => JSON.stringify(path.map(String));
