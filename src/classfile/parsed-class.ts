import { ClassFile } from "./class-file.js";
import type { ClassRow } from "./class-row.js";

/** The rows decide many comparisons, so the file is parsed at its first use. That may throw a `FormatError`. */
export class ParsedClass {
  private parsed?: ClassFile;

  constructor(
    readonly bytes: Buffer,
    readonly row: ClassRow,
  ) {}

  get file(): ClassFile {
    return (this.parsed ??= new ClassFile(this.bytes));
  }
}
