import { AssemblyInstance } from "./assembly-instance.js";
import { FIELD } from "./row-layout.js";

/** Reads class files into the rows of a block, one after another. The work is done in assembly/. */
export class RowWriter {
  private readonly instance = new AssemblyInstance();
  private readonly assembly = this.instance.exports;
  /** The block's addresses. */
  private readonly start = this.assembly.blockStart();
  private end = this.start;

  /** Returns where the row starts. Throws a `FormatError` for a class whose pool or tables are malformed. */
  add(bytes: Buffer): number {
    const row = this.end;
    // The file goes behind the room for its row. No class yields more words than it has bytes.
    const file = row + 4 * (2 * FIELD.names + bytes.length);
    const fileEnd = this.instance.put(bytes, file);
    try {
      this.end = this.assembly.writeRow(file, fileEnd, row);
    } catch (error) {
      this.assembly.forgetTexts();
      throw error;
    }
    return (row - this.start) / 4;
  }

  /** Notes the names of the classes that the last one refers to. This writer gives a name about once. */
  listClassNames(): void {
    this.assembly.listClassNames();
  }

  /** Hands over the names that were noted, as a block has its texts. */
  takeClassNames(): Int32Array {
    return new Int32Array(this.instance.buffer.slice(this.assembly.LIST.value, this.assembly.takeList()));
  }

  /** Hands over the block, and starts another. */
  take(): Int32Array {
    // V8 collects the whole heap for each 64 MiB of unshared buffers, which would make a large scan quadratic.
    const block = new Int32Array(new SharedArrayBuffer(this.end - this.start));
    block.set(new Int32Array(this.instance.buffer, this.start, block.length));
    this.end = this.start;
    this.assembly.forgetTexts();
    return block;
  }
}
