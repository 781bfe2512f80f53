import { MARK, pathAt } from "./file-list.js";
import type { Store } from "./store.js";

/** The usual names of files that hold compiled code. A `.zip` mostly holds something else. */
export const CODE_ARCHIVE = /\.(jar|war|ear|rar|aar|sar|nar|mar|hpi|jpi|jmod|apk|dex)$/i;
const LONGEST_SUFFIX = ".jmod".length;
const APPLICATION_CLASSES = /^(BOOT|WEB|APP)-INF\/classes\//;

export function holdsClasses(store: Store): boolean {
  return store.fileList().marks.some((mark) => mark & MARK.class);
}

/** The archives in a store, and an application's class folder: code that a loader of this store does not find. */
export function packedCodeIn(store: Store): string[] {
  const files = store.fileList();
  const { text, ends, marks } = files;
  const found = new Set<string>();
  for (let position = 0; position < marks.length; position++) {
    const mark = marks[position] ?? 0;
    if (mark & MARK.class) continue;
    const end = ends[position] ?? 0;
    if (!(mark & MARK.resource)) {
      const folder = APPLICATION_CLASSES.exec(pathAt(files, position))?.[0];
      if (folder) found.add(folder.slice(0, -1));
    } else if (CODE_ARCHIVE.test(text.slice(Math.max(ends[position - 1] ?? 0, end - LONGEST_SUFFIX), end)))
      found.add(pathAt(files, position));
  }
  return [...found];
}
