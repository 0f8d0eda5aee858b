/** The types of WebAssembly come with the DOM's, which a server should not see. These are all that we use. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: unknown };
};

export interface WasmMemory {
  /** Replaced by `grow`, which empties every view of the old one. */
  readonly buffer: ArrayBuffer;
  /** Adds pages of 64 KiB. */
  grow(pages: number): number;
}

/** Starts a module that `npm run build:wasm` has embedded. */
export function instantiateWasm<Exports>(base64: string): Exports {
  return new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(base64, 'base64'))).exports as Exports;
}
