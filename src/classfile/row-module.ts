import { asJavaScript, binary } from "virtual:compiled-rows";

/** What assembly/host.ts declares. */
export interface RowHost {
  badPool(): void;
  wrongTag(index: number, expected: number, found: number): void;
  truncated(length: number, offset: number): void;
  shortAttribute(offset: number): void;
}

type Table = "CONSTANT_SIZES" | "CONSTANT_WIDTHS" | "OPCODE_LENGTHS" | "USE_BY_HANDLE" | "USE_BY_OPCODE" | "LIST";

/** What assembly/index.ts exports. A table is given by its address. */
export interface RowModule extends Record<Table, { value: number }> {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  blockStart(): number;
  writeRow(file: number, fileEnd: number, row: number): number;
  forgetTexts(): void;
  listClassNames(): void;
  takeList(): number;
}

// Node's types lack it.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

let compiled: object | undefined;

/** A new instance, with a memory of its own. */
export function rowModule(host: RowHost): RowModule {
  try {
    compiled ??= new WebAssembly.Module(Buffer.from(binary, "base64"));
    return new WebAssembly.Instance(compiled, { host }).exports as RowModule;
  } catch {
    // `node --jitless` has no WebAssembly, and `ulimit -v` may refuse the 10 GB of addresses that an instance reserves.
    return asJavaScript({ host }) as RowModule;
  }
}
