import { statSync } from "node:fs";
import type { MessagePort } from "node:worker_threads";
import { widenBufferPool } from "../../base/bytes.js";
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
  widenBufferPool();
  for (let number = files.length - 1; number >= 0 && Atomics.exchange(taken, number, 1) === 0; number--) {
    const pool = new FilePool();
    try {
      const file = files[number] ?? "";
      const stats = statSync(file);
      const stamp = stampOf(file, file, stats);
      if (stats.isFile()) send(port, { stamp, listing: listingOf(fileWindow(pool, stamp), file) });
    } catch {
      // The main thread will read this one itself, and say what is wrong with it.
    } finally {
      pool.close();
    }
  }
}

function send(port: MessagePort, output: ListingOutput): void {
  const { files, numbers } = output.listing;
  port.postMessage(
    output,
    [numbers, files.ends, files.hashes, files.marks].map(({ buffer }) => buffer as ArrayBuffer),
  );
}
