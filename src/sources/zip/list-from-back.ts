import { statSync } from "node:fs";
import type { MessagePort } from "node:worker_threads";
import { FilePool, stampOf, type FileStamp } from "../file-pool.js";
import { listingOf, type Listing } from "./listing.js";
import { fileWindow } from "./window.js";

export interface ListingInput {
  files: string[];
  /** Non-zero for each file that a thread has taken. */
  taken: Int32Array;
  port: MessagePort;
}

export interface ListingOutput {
  stamp: FileStamp;
  listing: Listing;
}

/** For another thread, which goes on until it meets the main one coming from the front. */
export function listFromBack({ files, taken, port }: ListingInput): void {
  // yauzl takes two small buffers for each entry, and a new pool for every sixty entries costs more than they do.
  Buffer.poolSize = 256 * 1024;
  for (let number = files.length - 1; number >= 0 && Atomics.exchange(taken, number, 1) === 0; number--) {
    const pool = new FilePool();
    try {
      const file = files[number] ?? "";
      const stats = statSync(file);
      const stamp = stampOf(file, file, stats);
      if (stats.isFile())
        port.postMessage({ stamp, listing: listingOf(fileWindow(pool, stamp), file) } satisfies ListingOutput);
    } catch {
      // The main thread will read this one itself, and say what is wrong with it.
    } finally {
      pool.close();
    }
  }
}
