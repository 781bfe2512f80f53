// The two class files that are being compared. Rows have been written of both, so their pools and tables are whole.
import { shortAttribute, wrongTag } from "./host";
import { constantCount, copyAddresses, MAX_CONSTANTS, openPool } from "./pool";
import { leadingBytes, u1, u2, u4, wordAt } from "./words";

/** A side is the address of these words, which the address of each of its constants follows. */
const FILE: u32 = 0;
const CONSTANT_COUNT: u32 = 4;
const HEADER: u32 = 8;
/** A cursor: what is read next, and where the attribute in hand ends. */
const POSITION: u32 = 12;
const END: u32 = 16;
const FILE_END: u32 = 20;
const ADDRESSES: u32 = 24;

export const LEFT = u32(memory.data(ADDRESSES + 4 * MAX_CONSTANTS, 4));
export const RIGHT = u32(memory.data(ADDRESSES + 4 * MAX_CONSTANTS, 4));

export function openSide(side: u32, file: u32, fileEnd: u32): void {
  store<u32>(side, openPool(file, fileEnd), HEADER);
  store<u32>(side, file, FILE);
  store<u32>(side, fileEnd, FILE_END);
  store<u32>(side, constantCount, CONSTANT_COUNT);
  copyAddresses(side + ADDRESSES);
}

export function fileOf(side: u32): u32 {
  return load<u32>(side, FILE);
}

export function constantsOf(side: u32): u32 {
  return load<u32>(side, CONSTANT_COUNT);
}

/** Where access_flags, this_class, super_class and the interfaces stand. */
export function headerOf(side: u32): u32 {
  return load<u32>(side, HEADER);
}

/** Of the constant's tag. An index that holds no constant gives the file's start. */
export function constantAt(side: u32, index: u32): u32 {
  return index < constantsOf(side) ? load<u32>(side + 4 * index, ADDRESSES) : fileOf(side);
}

export function expectConstant(side: u32, index: u32, tag: u32): u32 {
  const address = constantAt(side, index);
  if (u1(address) !== tag) wrongTag(index, tag, address === fileOf(side) ? 0 : u1(address));
  return address;
}

export function positionOf(side: u32): u32 {
  return load<u32>(side, POSITION);
}

export function endOf(side: u32): u32 {
  return load<u32>(side, END);
}

export function moveTo(side: u32, position: u32, end: u32): void {
  store<u32>(side, position, POSITION);
  store<u32>(side, end, END);
}

export function moveInFile(side: u32, position: u32): void {
  moveTo(side, position, load<u32>(side, FILE_END));
}

/** Moves on, and returns where it was. */
export function skip(side: u32, length: u32): u32 {
  const start = positionOf(side);
  if (length > endOf(side) - start) shortAttribute(start - fileOf(side));
  store<u32>(side, start + length, POSITION);
  return start;
}

export function nextU1(side: u32): u32 {
  return u1(skip(side, 1));
}

export function nextU2(side: u32): u32 {
  return u2(skip(side, 2));
}

/** Moves past an attribute, and returns where its name's index stands. Its content starts six bytes later. */
export function nextAttribute(side: u32): u32 {
  const head = skip(side, 6);
  skip(side, u4(head + 2));
  return head;
}

export function enterAttribute(side: u32, head: u32): void {
  moveTo(side, head + 6, head + 6 + u4(head + 2));
}

export function sameBytes(left: u32, right: u32, length: u32): bool {
  let at: u32 = 0;
  for (; at + 4 <= length; at += 4) if (wordAt(left + at) !== wordAt(right + at)) return false;
  return leadingBytes(wordAt(left + at) ^ wordAt(right + at), length - at) === 0;
}
