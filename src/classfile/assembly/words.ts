// An address is a place in the module's memory, where the host has put the class file and will find the row.

export const ANGLE: u32 = 0x3c;
export const BRACKET: u32 = 0x5b;

export function u1(address: u32): u32 {
  return load<u8>(address);
}

/** Big-endian, as a class file's numbers are. */
export function u2(address: u32): u32 {
  return (u32(load<u8>(address)) << 8) | u32(load<u8>(address, 1));
}

export function u4(address: u32): u32 {
  return (u2(address) << 16) | u2(address + 2);
}

/** Four bytes of text, the first one lowest. */
export function wordAt(address: u32): u32 {
  return load<u32>(address, 0, 1);
}

/** The first `count` bytes of a word, for a count from 0 to 3. */
export function leadingBytes(word: u32, count: u32): u32 {
  return word & ((1 << (8 * count)) - 1);
}

/** The high bit of each byte of the word that is this one. */
export function matchingBytes(word: u32, byte: u32): u32 {
  const other = word ^ (byte * 0x01010101);
  return ~(((other & 0x7f7f7f7f) + 0x7f7f7f7f) | other | 0x7f7f7f7f);
}

/** Where the row's next word goes. */
export let output: u32 = 0;

export function writeFrom(address: u32): void {
  output = address;
}

export function write(word: u32): void {
  store<u32>(output, word);
  output += 4;
}
