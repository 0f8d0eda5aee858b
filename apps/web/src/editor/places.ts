import type { Text } from '@codemirror/state';
import { isMap, isNode, isScalar, isSeq, parseDocument, type Node } from 'yaml';
import type { Fault } from '../api/client.js';
import { keysOf } from '../form/paths.js';

/** The deepest key, or entry of a list, that is on the path. */
function nodeOn(keys: readonly string[], text: string): Node | undefined {
  let [inside, found]: [unknown, unknown] = [parseDocument(text).contents, undefined];
  for (const key of keys) {
    const pair = isMap(inside)
      ? inside.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    const entry = isSeq(inside) ? inside.items[Number(key)] : undefined;
    if (!pair && !entry) break;
    [inside, found] = pair ? [pair.value, pair.key] : [entry, entry];
  }
  return isNode(found) ? found : undefined;
}

/** Where to mark a fault, if it is in this text: at its line and column, or else at its key. */
export function rangeOf({ row, column, path }: Fault, text: Text): { from: number; to: number } | undefined {
  if (path) {
    const [from = 0, to = text.line(1).to] = nodeOn(keysOf(path), text.toString())?.range ?? [];
    return { from, to: Math.min(to, text.lineAt(from).to) };
  }
  if (row === undefined || row < 1 || row > text.lines) return undefined;
  const line = text.line(row);
  const from = Math.min(line.from + (Number(column) || 1) - 1, line.to);
  return { from, to: from + (/^\w+|^./.exec(text.sliceString(from, line.to))?.[0].length ?? 0) };
}
