// What a JSON Schema allows at a place in a YAML text.
import type { Completion } from '@codemirror/autocomplete';
import { isMap, isScalar, isSeq, parseDocument } from 'yaml';
import { valueAt } from '../form/paths.js';
import { isRecord, tagOf, variantsOf, type Path, type Schema } from '../form/schema.js';

export interface Vocabulary {
  readonly schema: Schema;
  /** The datasets that may be named at a path. */
  readonly files?: (path: Path) => readonly { id: string; name: string }[];
  /** For formulas. */
  readonly words?: readonly { word: string; example?: string }[];
}

/** Stands for the word being typed, so that the parser finds its place. */
const MARK = 'highwaterCursor';

function find(node: unknown, path: Path): { path: Path; isKey: boolean } | undefined {
  if (isScalar(node)) return node.value === MARK ? { path, isKey: false } : undefined;
  if (isSeq(node)) return node.items.map((item, i) => find(item, [...path, i])).find(Boolean);
  if (!isMap(node)) return undefined;
  return node.items
    .map(({ key, value }) => {
      const name = isScalar(key) ? String(key.value) : '';
      return name === MARK ? { path, isKey: true } : find(value, [...path, name]);
    })
    .find(Boolean);
}

/** Of a union, only the variants whose tag the value does not contradict. */
function possible(schemas: readonly Schema[], value: unknown): Schema[] {
  return schemas.flatMap(variantsOf).filter((variant) => {
    const [key = '', tag] = tagOf(variant) ?? [];
    return !isRecord(value) || [undefined, null, MARK, tag].includes(value[key]);
  });
}

function schemasAt(root: Schema, document: unknown, path: Path): Schema[] {
  let schemas = possible([root], document);
  for (const [depth, key] of path.entries()) {
    const inner = schemas.map(({ properties, additionalProperties, items }) =>
      typeof key === 'number' ? items : (properties?.[key] ?? additionalProperties),
    );
    schemas = possible(inner.filter(isRecord), valueAt(document, path.slice(0, depth + 1)));
  }
  return schemas;
}

const distinct = (options: Completion[]): Completion[] => [
  ...new Map(options.map((option) => [`${option.label} ${option.detail}`, option])).values(),
];

/** Undefined within a formula, or any other free text. */
export function suggestionsAt(
  text: string,
  from: number,
  to: number,
  { schema, files }: Vocabulary,
): Completion[] | undefined {
  const [before, after] = [text.slice(0, from), text.slice(to).replace(/^[\w-]*/, '')];
  const hasColon = /^ *:/.test(after);
  const mayBeKey = /(?:(?:^|\n) *(?:- +)*|[{,]\s*)$/.test(before);
  const parsed = parseDocument(`${before}${MARK}${mayBeKey && !hasColon ? ': ' : ''}${after}`);
  const place = find(parsed.contents, []);
  if (!place) return undefined;
  let document: unknown;
  try {
    document = parsed.toJS();
  } catch {
    // An alias with no anchor.
    return [];
  }
  const { path, isKey } = place;
  const schemas = schemasAt(schema, document, path);
  const values = schemas.flatMap((each): Completion[] => {
    if (each.format === 'dataset')
      return (files?.(path) ?? []).map(({ id, name }) => ({
        label: name,
        detail: id.slice(0, 8),
        apply: `"${id}"`,
      }));
    const choices = each.enum ?? (each.type === 'boolean' ? [true, false] : [each.const ?? []].flat());
    return choices.map((choice) => ({ label: JSON.stringify(choice).replaceAll('"', '') }));
  });
  if (!isKey) return values.length > 0 ? distinct(values) : undefined;
  const given = valueAt(document, path);
  const keys = schemas
    .flatMap(({ properties = {} }) => Object.entries(properties))
    .filter(([key]) => !(isRecord(given) && Object.hasOwn(given, key)))
    .map(([key, { description }]) => ({ label: key, info: description, apply: hasColon ? key : `${key}: ` }));
  // An entry of a list may be a word, in place of a map.
  return distinct([...keys, ...(typeof path.at(-1) === 'number' ? values : [])]);
}
