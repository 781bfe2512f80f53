// The class names that are kept as text: the row's "names" section, and the list that the host may ask for.
import { ABSENT } from "../row-layout";
import { checkIn, hashIn } from "./hashes";
import { CLASS, hashesOf, lastOf, lengthOf, MAX_CONSTANTS, nameOf, previousOf, textOf } from "./pool";
import { nestHost, nestMembers, permitted } from "./structure";
import { output, u2, write, writeFrom } from "./words";

/** Some of the block's texts, by their hashes: both hashes and the position. A miss only repeats a text. */
const RECENT_SLOTS = 1024;
const RECENT = memory.data(12 * RECENT_SLOTS, 4);
/** By constant: the row that last used it, and its text's position. So a row repeats no text, however often it is named. */
const IN_ROW = memory.data(8 * MAX_CONSTANTS, 4);

const LIST_BYTES = 512 * 1024;
/** For each class that `listClassNames` has met: its hash, and its name as a text. */
export const LIST = memory.data(LIST_BYTES, 4);
const LISTED_SLOTS = 1 << 17;
const LISTED = memory.data(4 * LISTED_SLOTS, 4);

let block: u32 = 0;
let rowNumber: u32 = 0;
let textsEnd: u32 = 0;
let listEnd = u32(LIST);

/** To be called before a new block, and after a row that was given up. */
export function forgetTexts(): void {
  memory.fill(RECENT, 0, 12 * RECENT_SLOTS);
}

/** `superclass` is where its index stands, before the interfaces. */
export function writeNames(blockStart: u32, superclass: u32): void {
  const interfaces = superclass + 2;
  block = blockStart;
  rowNumber++;
  textsEnd = output + 4 * (5 + countAt(interfaces) + countAt(nestMembers) + countAt(permitted));
  writeName(u2(superclass) === 0 ? 0 : superclass);
  writeName(nestHost);
  writeList(interfaces);
  writeList(nestMembers);
  writeList(permitted);
  writeFrom(textsEnd);
}

function countAt(list: u32): u32 {
  return list === 0 ? 0 : u2(list);
}

function writeList(list: u32): void {
  write(list === 0 ? ABSENT : u2(list));
  for (let item: u32 = 1; item <= countAt(list); item++) writeName(list + 2 * item);
}

/** Of the Class constant whose index stands at this address; 0 for none. */
function writeName(address: u32): void {
  write(address === 0 ? ABSENT : positionOf(nameOf(u2(address))));
}

function positionOf(name: u32): u32 {
  const hashes = hashesOf(name);
  const inRow = IN_ROW + 8 * name;
  if (load<u32>(inRow) === rowNumber) return load<u32>(inRow, 4);
  const recent = u32(RECENT) + 12 * (hashIn(hashes) % RECENT_SLOTS);
  let position = load<u32>(recent, 8);
  if (position === 0 || hashIn(recent) !== hashIn(hashes) || checkIn(recent) !== checkIn(hashes)) {
    position = (textsEnd - block) / 4 + 1;
    textsEnd = copyText(textOf(name), hashIn(hashes), textsEnd);
    store<u32>(recent, hashIn(hashes));
    store<u32>(recent, checkIn(hashes), 4);
    store<u32>(recent, position, 8);
  }
  store<u32>(inRow, rowNumber);
  store<u32>(inRow, position, 4);
  return position;
}

/** Writes a hash, a length and whole words, and returns where they end. */
function copyText(text: u32, hash: u32, target: u32): u32 {
  const length = lengthOf(text);
  store<u32>(target, hash);
  store<u32>(target, length, 4);
  memory.copy(target + 8, text, length);
  return target + 8 + ((length + 3) & ~3);
}

/** Lists the classes that the last one refers to, but hardly ever one that was listed before, and none past the room. */
export function listClassNames(): void {
  for (let index = lastOf(CLASS); index !== 0; index = previousOf(index)) {
    const hash = hashIn(hashesOf(nameOf(index)));
    const text = textOf(nameOf(index));
    const slot = 4 * (hash % LISTED_SLOTS);
    if (load<u32>(slot, LISTED) === hash || listEnd + 12 + lengthOf(text) > u32(LIST) + LIST_BYTES) continue;
    store<u32>(slot, hash, LISTED);
    listEnd = copyText(text, hash, listEnd);
  }
}

/** Returns where the list ends, and starts it again. */
export function takeList(): u32 {
  const end = listEnd;
  listEnd = u32(LIST);
  return end;
}
