import * as YAML from 'yaml';

/**
 * The places in a specification that hold a name or a code, by the end of the keys that lead there. `[]` is an entry of
 * a list, and `file:` marks a key that stands beside `file`.
 */
const NAMES =
  /(?:\[\]\/where\/[^/]*|\/groupBy|\/indexOrder|\/file:(?:sheet|member|name|(?:select|columns)\/[^/]*))(?:\/\[\])?$/;
/** These may hold a figure as well. */
const NAMES_OR_FIGURES = /\/file:(?:constants|codes\/[^/]*)\/[^/]*$/;

/** Both keep the cost of a value from growing with the size of the document. */
const LONGEST_KEY = 100;
const namesFile = new WeakMap<YAML.YAMLMap, boolean>();

function stepOf(node: unknown, parent: unknown): string[] {
  if (YAML.isSeq(node)) return ['[]'];
  if (!YAML.isPair(node) || !YAML.isScalar(node.key)) return [];
  if (YAML.isMap(parent) && !namesFile.has(parent)) namesFile.set(parent, parent.has('file'));
  const besideFile = YAML.isMap(parent) && namesFile.get(parent);
  return [
    `${besideFile ? 'file:' : ''}${(node.key.source ?? '').slice(0, LONGEST_KEY).replaceAll('/', ' ')}`,
  ];
}

/** Whether a value must stay as it is written. YAML would make 7 of the code 007, and 1.1 of 1.10. */
export function isName(text: string, ancestors: readonly unknown[]): boolean {
  const place = `/${ancestors.flatMap((node, i) => stepOf(node, ancestors[i - 1])).join('/')}`;
  return NAMES.test(place) || (NAMES_OR_FIGURES.test(place) && /^(?:0\d+|true|false)$/i.test(text));
}
