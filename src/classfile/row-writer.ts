import { FormatError } from "../base/errors.js";
import { CONSTANT_WIDTHS, LENGTHS } from "./code.js";
import { CONSTANT_SIZES, ConstantPool, wrongTag } from "./constant-pool.js";
import { truncated } from "./cursor.js";
import { KIND_BY_HANDLE, KIND_BY_OPCODE, useBit } from "./references.js";
import { FIELD } from "./row-layout.js";
import { rowModule } from "./row-module.js";

const PAGE_BYTES = 64 * 1024;
// Text is read a word at a time, and so a little past its end.
const SPARE_BYTES = 16;
const NO_FILE = Buffer.alloc(0);

/** Reads class files into the rows of a block, one after another. The work is done in assembly/. */
export class RowWriter {
  private readonly module = rowModule({
    // The plain parser finds the same fault, and puts it in words.
    badPool: () => {
      throw new Error(`a pool of ${new ConstantPool(this.file).count} constants was refused for no reason`);
    },
    wrongTag: (index, expected, found) => {
      throw wrongTag(index, expected, found);
    },
    truncated: (length, offset) => {
      throw truncated(length >>> 0, offset, this.file.length);
    },
    shortAttribute: (offset) => {
      throw new FormatError(`truncated: the attribute at offset ${offset} is too short`);
    },
  });
  private memory = new Uint8Array(this.module.memory.buffer);
  /** The block's addresses. */
  private readonly start = this.module.blockStart();
  private end = this.start;
  private file: Buffer = NO_FILE;

  constructor() {
    const { module, memory } = this;
    memory.set(CONSTANT_SIZES, module.CONSTANT_SIZES.value);
    memory.set(CONSTANT_WIDTHS, module.CONSTANT_WIDTHS.value);
    memory.set(LENGTHS, module.OPCODE_LENGTHS.value);
    const byOpcode = new Uint16Array(memory.buffer, module.USE_BY_OPCODE.value, 256).fill(useBit("class"));
    for (const [opcode, kind] of KIND_BY_OPCODE) byOpcode[opcode] = useBit(kind);
    new Uint16Array(memory.buffer, module.USE_BY_HANDLE.value, 256).set(KIND_BY_HANDLE.map(useBit), 1);
  }

  /** Returns where the row starts. Throws a `FormatError` for a class whose pool or tables are malformed. */
  add(bytes: Buffer): number {
    const row = this.end;
    // The file goes behind the room for its row. No class yields more words than it has bytes.
    const file = row + 4 * (2 * FIELD.names + bytes.length);
    this.reserve(file + bytes.length + SPARE_BYTES);
    this.memory.set((this.file = bytes), file);
    try {
      this.end = this.module.writeRow(file, file + bytes.length, row);
    } catch (error) {
      this.module.forgetTexts();
      throw error;
    }
    return (row - this.start) / 4;
  }

  /** Notes the names of the classes that the last one refers to. This writer gives a name about once. */
  listClassNames(): void {
    this.module.listClassNames();
  }

  /** Hands over the names that were noted: for each its hash, and then its text as a block has it. */
  takeClassNames(): Int32Array {
    return new Int32Array(this.memory.buffer.slice(this.module.LIST.value, this.module.takeList()));
  }

  /** Hands over the block, and starts another. */
  take(): Int32Array {
    // V8 collects the whole heap for each 64 MiB of unshared buffers, which would make a large scan quadratic.
    const block = new Int32Array(new SharedArrayBuffer(this.end - this.start));
    block.set(new Int32Array(this.memory.buffer, this.start, block.length));
    this.end = this.start;
    this.file = NO_FILE;
    this.module.forgetTexts();
    return block;
  }

  private reserve(size: number): void {
    if (size <= this.memory.length) return;
    this.module.memory.grow(Math.ceil((1.25 * size - this.memory.length) / PAGE_BYTES));
    this.memory = new Uint8Array(this.module.memory.buffer);
  }
}
