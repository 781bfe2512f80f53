import { MessageChannel, receiveMessageOnPort, type Worker } from "node:worker_threads";
import { isSameFile, type FileStamp } from "../file-pool.js";
import type { ListingInput, ListingOutput } from "./list-from-back.js";
import type { Listing } from "./listing.js";

/** Has another thread read the directories of jars that the scan is about to open. Nobody ever waits for it. */
export class ListingAhead {
  /** How many listings came from the other thread. */
  used = 0;
  private readonly numbers: Map<string, number>;
  private readonly taken: Int32Array;
  private readonly channel = new MessageChannel();
  private readonly arrived = new Map<string, ListingOutput>();

  constructor(files: string[], thread: Worker) {
    this.numbers = new Map(files.map((file, number) => [file, number]));
    this.taken = new Int32Array(new SharedArrayBuffer(4 * files.length));
    const input: ListingInput = { files, taken: this.taken, port: this.channel.port2 };
    thread.postMessage(input, [input.port]);
  }

  /** The listing of this very file, if it is ready. */
  take(stamp: FileStamp): Listing | undefined {
    const number = this.numbers.get(stamp.file);
    if (number === undefined || Atomics.exchange(this.taken, number, 1) === 0) return undefined;
    for (let next = receiveMessageOnPort(this.channel.port1); next; next = receiveMessageOnPort(this.channel.port1)) {
      const output = next.message as ListingOutput;
      this.arrived.set(output.stamp.file, output);
    }
    const output = this.arrived.get(stamp.file);
    this.arrived.delete(stamp.file);
    if (!output || !isSameFile(output.stamp, stamp)) return undefined;
    this.used++;
    return output.listing;
  }

  stop(): void {
    this.taken.fill(1);
    this.channel.port1.close();
  }
}
