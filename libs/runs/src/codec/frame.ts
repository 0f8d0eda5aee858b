/*
 * Chunks and partials are stored for ever in this form. Every number is little-endian.
 *
 *   bytes 0–3    "HWFR"
 *   bytes 4–7    the version, 1 (uint32)
 *   bytes 8–11   n, the length of the JSON (uint32)
 *   n bytes      UTF-8 JSON: { "header": anything, "arrays": [[name, length], …] }
 *   the rest     the arrays in that order, as IEEE 754 doubles
 */
const MAGIC = 0x52465748;
const VERSION = 1;
const PREFIX_BYTES = 12;

export interface Frame<Header, Name extends string> {
  readonly header: Header;
  readonly arrays: Record<Name, Float64Array>;
}

export function encodeFrame(
  header: unknown,
  arrays: Readonly<Record<string, ArrayLike<number>>>,
): Uint8Array {
  const entries = Object.entries(arrays);
  const lengths = entries.map(([name, { length }]) => [name, length] as const);
  const json = new TextEncoder().encode(JSON.stringify({ header, arrays: lengths }));
  const offset = PREFIX_BYTES + json.length;
  const bytes = new Uint8Array(offset + dataBytes(lengths));
  const view = new DataView(bytes.buffer);
  view.setUint32(0, MAGIC, true);
  view.setUint32(4, VERSION, true);
  view.setUint32(8, json.length, true);
  bytes.set(json, PREFIX_BYTES);
  let at = offset;
  for (const [, values] of entries) {
    // Every processor that Highwater runs on is little-endian.
    if (values instanceof Float64Array)
      bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), at);
    else for (let i = 0; i < values.length; i++) view.setFloat64(at + 8 * i, values[i], true);
    at += 8 * values.length;
  }
  return bytes;
}

export function decodeFrame<Header, Name extends string>(bytes: Uint8Array): Frame<Header, Name> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes.length < PREFIX_BYTES || view.getUint32(0, true) !== MAGIC) throw damaged('it is not a frame');
  const version = view.getUint32(4, true);
  if (version !== VERSION) {
    throw new Error(`stored data is in format ${version}, but this release reads only format ${VERSION}`);
  }
  let offset = PREFIX_BYTES + view.getUint32(8, true);
  if (offset > bytes.length) throw damaged('its header is cut short');
  const json = new TextDecoder().decode(bytes.subarray(PREFIX_BYTES, offset));
  const { header, arrays: lengths } = JSON.parse(json) as { header: Header; arrays: [Name, number][] };
  const expected = offset + dataBytes(lengths);
  if (bytes.length !== expected) throw damaged(`it has ${bytes.length} bytes, not ${expected}`);

  const arrays = lengths.map(([name, length]) => {
    const values = new Float64Array(length);
    new Uint8Array(values.buffer).set(bytes.subarray(offset, (offset += 8 * length)));
    return [name, values] as const;
  });
  // Adding so many keys one by one would make a dictionary, which is slower to read.
  return { header, arrays: Object.fromEntries(arrays) as Record<Name, Float64Array> };
}

const dataBytes = (lengths: readonly (readonly [string, number])[]): number =>
  lengths.reduce((sum, [, length]) => sum + 8 * length, 0);

const damaged = (cause: string): Error => new Error(`stored data is damaged: ${cause}`);
