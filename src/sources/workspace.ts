import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve } from "node:path";
import { getOrCreate } from "../base/collections.js";
import { causeOf, FormatError, isBadFile, isMissing } from "../base/errors.js";
import type { Run } from "../base/run.js";
import { Threads } from "../base/threads.js";
import type { Notice } from "../result/index.js";
import { DirectoryStore, type DirectoryHost } from "./directory-store.js";
import { FilePool, stampOf } from "./file-pool.js";
import type { Tree } from "./store.js";
import { Inflation } from "./zip/inflation.js";
import { ListingAhead } from "./zip/listing-ahead.js";
import { ZipStore } from "./zip/zip-store.js";

const JARS_WORTH_A_THREAD = 150;

/** Everything that one scan has open, and the notices that it has collected. */
export class Workspace implements DirectoryHost {
  readonly pool = new FilePool();
  private readonly inflation = new Inflation();
  private readonly stores = new Map<string, Tree>();
  private ahead?: ListingAhead;
  private readonly noticesByKey = new Map<string, Notice>();

  constructor(
    readonly cwd: string,
    readonly run: Run,
  ) {}

  get notices(): Notice[] {
    return [...this.noticesByKey.values()];
  }

  /** Says which files will be opened next, in this order. For the first long list, another thread helps. */
  expect(files: string[]): void {
    const threads = new Threads("listing-worker", this.run);
    if (this.ahead || threads.available(files.length / JARS_WORTH_A_THREAD) === 0) return;
    this.ahead = new ListingAhead(
      files.map((file) => resolve(this.cwd, file)),
      threads,
    );
  }

  /** A directory or an archive. One file reached twice, by any link, is one store. Throws for a bad file. */
  open(file: string, path = this.display(file)): Tree {
    const absolute = resolve(this.cwd, file);
    const stats = statSync(absolute);
    // Inode numbers can be zero or too large to be exact, on Windows and on network file systems.
    const isExact = stats.ino > 0 && Number.isSafeInteger(stats.ino);
    const identity = isExact ? `${stats.dev}:${stats.ino}` : realpathSync.native(absolute);
    return getOrCreate(this.stores, identity, () => {
      const stamp = stampOf(absolute, path, stats);
      if (stats.isFile()) return ZipStore.open(stamp, this.pool, this.inflation, this.ahead?.take(stamp));
      if (!stats.isDirectory()) throw new FormatError("it is a pipe, socket or device, not a file");
      accessSync(absolute, constants.R_OK);
      return new DirectoryStore(path, absolute, this);
    });
  }

  /** Opens an element of a classpath. A bad one is skipped with a notice, as the JVM skips it without one. */
  tolerate<T>(path: string, open: () => T, via?: string): T | undefined {
    try {
      return open();
    } catch (error) {
      if (!isBadFile(error)) throw error;
      this.skipped(path, error, via);
      return undefined;
    }
  }

  skipped(path: string, error: unknown, via?: string): void {
    if (isMissing(error)) this.notice({ kind: "missing-element", path, via });
    else this.notice({ kind: "unreadable-element", path, detail: causeOf(error), via });
  }

  notice({ kind, path, detail, via }: Notice): void {
    const notice = { kind, path, ...(detail !== undefined && { detail }), ...(via !== undefined && { via }) };
    this.noticesByKey.set(JSON.stringify(notice), notice);
  }

  /** Shows a file relative to the working directory if it is below it. */
  display(file: string): string {
    if (!isAbsolute(file)) return file;
    const below = relative(this.cwd, file);
    return /^\.\.([/\\]|$)/.test(below) || isAbsolute(below) ? file : below || ".";
  }

  async close(): Promise<void> {
    this.pool.close();
    await this.ahead?.stop();
  }
}
