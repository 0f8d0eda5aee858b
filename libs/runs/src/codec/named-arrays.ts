// Plain JSON with arrays of doubles anywhere in it: each array is known by its place, and never by its position in another.

/** Stands where an array was, with its length. No name in a specification can be mistaken for it: its value is a number. */
const LENGTH = '#doubles';

/** The JSON without its arrays, and all their values in the order in which the JSON names them. */
export interface Packed {
  readonly shape: string;
  readonly values: Float64Array;
}

export function pack(named: unknown): Packed {
  const arrays: Float64Array[] = [];
  const shape = JSON.stringify(named, (_key, entry: unknown) =>
    entry instanceof Float64Array ? (arrays.push(entry), { [LENGTH]: entry.length }) : entry,
  );
  const values = new Float64Array(arrays.reduce((sum, { length }) => sum + length, 0));
  arrays.reduce((at, array) => (values.set(array, at), at + array.length), 0);
  return { shape, values };
}

/** `arrayOf` is asked for each array in turn. */
export function fillShape<Named>(shape: string, arrayOf: (length: number) => Float64Array): Named {
  return JSON.parse(shape, (_key, entry: { [LENGTH]?: unknown } | null) =>
    typeof entry?.[LENGTH] === 'number' ? arrayOf(entry[LENGTH]) : entry,
  ) as Named;
}

export function unpack<Named>({ shape, values }: Packed): Named {
  let at = 0;
  return fillShape(shape, (length) => values.subarray(at, (at += length)));
}
