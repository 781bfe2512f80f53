// row-writer.ts supplies these. Each throws a `FormatError`. Offsets are from the start of the class file.

export declare function badPool(): void;
export declare function wrongTag(index: u32, expected: u32, found: u32): void;
export declare function truncated(length: u32, offset: u32): void;
export declare function shortAttribute(offset: u32): void;
