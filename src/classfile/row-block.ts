import { getOrCreate } from "../base/collections.js";
import { decodeModifiedUtf8 } from "./constant-pool.js";

/** The rows of some classes. Their words pass between threads; the names in them are decoded when they are asked for. */
export class RowBlock {
  private bytes?: Buffer;
  private known?: Map<number, string>;

  constructor(readonly words: Int32Array) {}

  textAt(position: number): string {
    return getOrCreate((this.known ??= new Map<number, string>()), position, () => this.decode(position));
  }

  endOfText(position: number): number {
    return position + 1 + Math.ceil((this.words[position] ?? 0) / 4);
  }

  /** The same text, but not kept. */
  decode(position: number): string {
    const start = 4 * (position + 1);
    const bytes = (this.bytes ??= Buffer.from(this.words.buffer));
    return decodeModifiedUtf8(bytes, start, start + (this.words[position] ?? 0));
  }
}
