// What ../screen.ts supplies. A class is given by its address, and a class file by its number.

/** Makes the class for a hash that this class file has. */
export declare function find(hash: u32, user: i32): usize;
/** Declares a class that `find` left as `inJdk`, or gives it up. */
export declare function readFromJdk(type: usize, hash: u32, user: i32): void;

// The references that the linker must judge, in the words of their row.
export declare function doubtMember(owner: u32, low: u32, high: u32): void;
export declare function doubtClass(owner: u32, uses: u32): void;
