import * as compiled from "virtual:compiled/checks/versions/assembly";
import { instantiate, type Memory } from "../../base/assembly.js";
import type { FIT, FOUND } from "./screen-codes.js";

/** What assembly/host.ts declares. */
interface Host {
  find(hash: number, user: number): number;
  readFromJdk(type: number, hash: number, user: number): void;
  doubtMember(owner: number, low: number, high: number): void;
  doubtClass(owner: number, uses: number): void;
}

/** What assembly/index.ts exports. Classes, blocks and rows are given by their addresses. */
export interface ScreenAssembly {
  memory: Memory;
  allocate(size: number): number;
  forgetClasses(count: number): void;
  newClass(found: FOUND): number;
  setFound(type: number, found: FOUND): void;
  close(type: number): void;
  declare(type: number, block: number, row: number, source: number, number: number): void;
  declareSole(block: number, row: number, source: number, number: number, hash: number, maxVersion: number): void;
  screen(block: number, row: number, source: number, number: number): FIT;
}

export function newScreenAssembly(host: Host): ScreenAssembly {
  return instantiate(compiled, host) as ScreenAssembly;
}

/** Room in the assembly's memory for one block of rows at a time. */
export class Stage {
  private address = 0;
  private size = 0;
  private held?: Int32Array;

  constructor(private readonly assembly: ScreenAssembly) {}

  /** Returns the block's address. */
  put(words: Int32Array): number {
    if (words === this.held) return this.address;
    if (words.byteLength > this.size) this.address = this.assembly.allocate((this.size = 2 * words.byteLength));
    new Int32Array(this.assembly.memory.buffer, this.address, words.length).set((this.held = words));
    return this.address;
  }
}
