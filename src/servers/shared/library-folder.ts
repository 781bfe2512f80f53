import { posix } from "node:path";
import { unique } from "../../base/collections.js";
import { sourceOf, type OrderGroup, type Source } from "../../classpath/source.js";
import type { OpenFiles } from "../../sources/open/open-files.js";
import type { Tree } from "../../sources/store.js";

// Enough that the other threads have work while one inflates a large jar.
const LIBRARIES_AHEAD = 64;

/** How a container reads a folder of libraries. */
export interface LibraryOptions {
  /** Which names count. By default, those that end in `.jar`. */
  accepts?: (name: string, isDirectory: boolean) => boolean;
  /** The container's sort. Without one the order is open, and we list what the archive or file system gives. */
  compare?: (a: string, b: string) => number;
}

/** The libraries directly in a folder, by their paths in the tree. */
export function listLibraries(tree: Tree, folder: string, options: LibraryOptions = {}): string[] {
  const { accepts = (name: string) => name.endsWith(".jar"), compare } = options;
  const names = tree.children(folder).flatMap(({ name, isDirectory }) => (accepts(name, isDirectory) ? [name] : []));
  return (compare ? names.sort(compare) : names).map((name) => posix.join(folder, name));
}

/** Opens them, packed or exploded. A broken one is skipped with a notice. */
export async function openLibraries(
  tree: Tree,
  folder: string,
  openFiles: OpenFiles,
  options?: LibraryOptions,
): Promise<{ path: string; tree: Tree }[]> {
  const paths = listLibraries(tree, folder, options);
  const opened = [];
  const prefetches: (Promise<void> | undefined)[] = [];
  for (const [position, path] of paths.entries()) {
    // Inflating the next few overlaps with listing this one. A failure comes again when the library is opened.
    for (const next of paths.slice(prefetches.length, position + LIBRARIES_AHEAD))
      prefetches.push(tree.prefetch?.(next).catch(() => undefined));
    await prefetches[position];
    await openFiles.control.step("opening", opened.length, paths.length);
    const library = openFiles.tolerate(tree.pathOf(path), () => tree.folder(path) ?? tree.archive(path));
    if (library) opened.push({ path, tree: library });
  }
  return opened;
}

/** The same as one loader's sources. `Class-Path` is not followed. */
export async function librariesIn(
  tree: Tree,
  folder: string,
  openFiles: OpenFiles,
  options: LibraryOptions = {},
): Promise<Source[]> {
  const orderGroup: OrderGroup | undefined = options.compare ? undefined : { order: "open" };
  const stores = (await openLibraries(tree, folder, openFiles, options)).map((library) => library.tree);
  return unique(stores).map((store) => sourceOf(store, { orderGroup, own: false }));
}
