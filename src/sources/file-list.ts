import { isAscii } from "node:buffer";
import { viewOf } from "../base/bytes.js";
import { hashBytes, hashName, leadingBytes } from "../classfile/hashes.js";
import { DOT, SLASH } from "../names/convert.js";

/**
 * A store's paths, in its own order, with what an index needs to know of each. It has no object for each file, since
 * a large scan has hundreds of thousands, and it passes cheaply between threads.
 */
export interface FileList {
  /** All paths, end to end. */
  text: string;
  ends: Int32Array;
  /** Of the name that a loader finds the file by: a class's internal name, or a resource's path. */
  hashes: Int32Array;
  marks: Uint8Array;
}

export const MARK = {
  class: 1,
  resource: 2,
  /** It is in another folder than the file before it. */
  newFolder: 4,
  /** It is under META-INF, whose name the JVM matches in any case. */
  meta: 8,
} as const;

const NO_PACKAGE = /^((META|BOOT|WEB|APP)-INF)?\//;

const [BACKSLASH, HYPHEN] = [0x5c, 0x2d];
const CLASS_SUFFIX = Buffer.from(".class");
const [DOT_CLA, SS] = [CLASS_SUFFIX.readInt32BE(0), CLASS_SUFFIX.readUInt16BE(4)];
const MODULE_INFO = "module-info.class";
const pair = new Int32Array(2);

export function fileListOf(paths: string[]): FileList {
  let end = 0;
  const ends = Int32Array.from(paths, (path) => (end += Buffer.byteLength(path)));
  return fileListIn(Buffer.from(`${paths.join("")}    `), ends);
}

/** From paths in UTF-8, end to end, and four bytes to spare. It makes no string for each, as that is most of the cost. */
export function fileListIn(bytes: Buffer, ends: Int32Array): FileList {
  const view = viewOf(bytes);
  const hashes = new Int32Array(ends.length);
  const marks = new Uint8Array(ends.length);
  let [folderStart, folderLength, folderMarks, isPackage] = [0, -1, 0, false];
  for (let position = 0, start = 0; position < ends.length; start = ends[position++] ?? 0) {
    const end = ends[position] ?? 0;
    // A dot in a class name becomes a slash, so no look-up reaches a path with another dot in it.
    let [nameStart, dots] = [end, 0];
    for (; nameStart > start; nameStart--) {
      const byte = view.getUint8(nameStart - 1);
      if (byte === SLASH) break;
      if (byte === DOT || byte === BACKSLASH) dots++;
    }
    const isNewFolder = nameStart - start !== folderLength || !areSame(view, start, folderStart, folderLength);
    if (isNewFolder) {
      const folder = bytes.toString("utf8", start, nameStart);
      folderStart = start;
      folderLength = nameStart - start;
      folderMarks = folder.slice(0, 9).toUpperCase() === "META-INF/" ? MARK.meta : 0;
      isPackage = !NO_PACKAGE.test(folder) && !/[.\\]/.test(folder);
    }
    const isClassFile = endsInClass(view, start, end);
    const isClass = isPackage && isClassFile && dots === 1 && end - start > 6 && !isModuleInfo(bytes, nameStart, end);
    hashBytes(view, start, isClass ? end - 6 : end, pair, 0);
    hashes[position] = pair[0] ?? 0;
    marks[position] =
      (isClass ? MARK.class : isClassFile ? 0 : MARK.resource) | folderMarks | (isNewFolder ? MARK.newFolder : 0);
  }
  const all = bytes.subarray(0, ends.at(-1) ?? 0);
  if (isAscii(all) && !all.includes(0)) return { text: all.toString("latin1"), ends, hashes, marks };
  return decoded(bytes, ends, marks);
}

/** Outside ASCII, a character is not a byte, and a class file spells some otherwise than UTF-8 does. */
function decoded(bytes: Buffer, byteEnds: Int32Array, marks: Uint8Array): FileList {
  const paths = Array.from(byteEnds, (end, position) => bytes.toString("utf8", byteEnds[position - 1] ?? 0, end));
  let end = 0;
  const ends = Int32Array.from(paths, (path) => (end += path.length));
  const hashes = Int32Array.from(paths, (path, position) =>
    hashName((marks[position] ?? 0) & MARK.class ? path.slice(0, -6) : path),
  );
  return { text: paths.join(""), ends, hashes, marks };
}

export function endsInClass(view: DataView, start: number, end: number): boolean {
  return end - start >= 6 && view.getInt32(end - 6) === DOT_CLA && view.getUint16(end - 2) === SS;
}

function isModuleInfo(bytes: Buffer, start: number, end: number): boolean {
  return (
    end - start === MODULE_INFO.length &&
    bytes[start + 6] === HYPHEN &&
    bytes.toString("latin1", start, end) === MODULE_INFO
  );
}

function areSame(view: DataView, a: number, b: number, length: number): boolean {
  let at = 0;
  for (; at + 4 <= length; at += 4) if (view.getInt32(a + at, true) !== view.getInt32(b + at, true)) return false;
  return leadingBytes(view.getInt32(a + at, true) ^ view.getInt32(b + at, true), length - at) === 0;
}

/** Without its last `cut` characters. */
export function pathAt({ text, ends }: FileList, position: number, cut = 0): string {
  return text.slice(position === 0 ? 0 : ends[position - 1], (ends[position] ?? 0) - cut);
}

/** Those of the files that a loader would look for as classes, or as resources, each with the name that finds it. */
export function withNames<T extends { path: string }>(
  files: T[],
  mark: typeof MARK.class | typeof MARK.resource,
): (T & { name: string })[] {
  if (files.length === 0) return [];
  const { marks } = fileListOf(files.map(({ path }) => path));
  return files
    .filter((_, position) => (marks[position] ?? 0) & mark)
    .map((file) => ({ ...file, name: mark === MARK.class ? file.path.slice(0, -6) : file.path }));
}
