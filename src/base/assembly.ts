import { getOrCreate } from "./collections.js";

/** What build-assembly.js makes of an assembly/ folder. */
interface Compiled {
  binary: string;
  asJavaScript(imports: object): unknown;
}

/** It gets a new buffer whenever it grows. */
export interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

// Node's types lack it.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

const modules = new Map<Compiled, object>();

/** Gives the exports of a new instance. `host` has the functions that the folder's host.ts declares. */
export function instantiate(compiled: Compiled, host: object): unknown {
  try {
    const module = getOrCreate(modules, compiled, () => new WebAssembly.Module(Buffer.from(compiled.binary, "base64")));
    return new WebAssembly.Instance(module, { host }).exports;
  } catch {
    // `node --jitless` has no WebAssembly, and `ulimit -v` may refuse the 10 GB of addresses that an instance reserves.
    return compiled.asJavaScript({ host });
  }
}
