import { type Axis, positionOfWord, type Table } from '../language/tables.js';
import type { Algebra } from './algebra.js';
import type { Node } from './graph.js';

/** A number or, with `words`, a position among them. */
interface Key {
  readonly value: Node;
  readonly words?: readonly string[];
}

/** Arrays that follow from a table are made once, because the graph tells arrays apart by identity. */
const derived = new WeakMap<object, Map<string, Float64Array>>();

function madeOnce(owner: object, name: string, make: () => Float64Array): Float64Array {
  const arrays = derived.get(owner) ?? new Map<string, Float64Array>();
  const array = arrays.get(name) ?? make();
  derived.set(owner, arrays.set(name, array));
  return array;
}

const positionsOf = (axis: Axis, words: readonly string[]): Float64Array =>
  madeOnce(axis, JSON.stringify(words), () => Float64Array.from(words, (word) => positionOfWord(axis, word)));

/** From each value to the next, for each unit of the last key. */
const slopesOf = (table: Table, keys: Float64Array): Float64Array =>
  madeOnce(table, 'slopes', () =>
    table.values.map((value, i) => {
      const at = i % keys.length;
      return at === keys.length - 1 ? 0 : (table.values[i + 1] - value) / (keys[at + 1] - keys[at]);
    }),
  );

/** Every position comes from a search or from a checked word, so no argument can lead outside the table. */
export function lookUp(algebra: Algebra, table: Table, keys: readonly Key[]): Node {
  const { graph, facts } = algebra;
  if (table.values.every((value) => value === table.values[0])) return graph.constant(table.values[0]);
  let [cell, position] = [graph.zero, graph.zero];
  table.axes.forEach((axis, i) => {
    const { value, words } = keys[i];
    position =
      words || axis.type === 'word'
        ? graph.lookUp('fetch', positionsOf(axis, words ?? []), value)
        : graph.lookUp('search', axis.keys, value);
    cell = graph.make('add', graph.make('mul', cell, graph.constant(axis.keys.length)), position);
  });
  const value = graph.lookUp('fetch', table.values, cell);
  const last = table.axes[table.axes.length - 1];
  if (!table.interpolates || last.type === 'word') return value;

  const highest = graph.constant(last.keys[last.keys.length - 1]);
  const within = graph.make(
    'min',
    highest,
    graph.make('max', graph.constant(last.keys[0]), keys[keys.length - 1].value),
  );
  const beyond = graph.make('sub', within, graph.lookUp('fetch', last.keys, position));
  const slope = graph.lookUp('fetch', slopesOf(table, last.keys), cell);
  return facts.assume(graph.make('add', value, algebra.mul(slope, beyond)), { finite: true });
}
