import { MessageChannel, type MessagePort } from "node:worker_threads";

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The same memory as a `Buffer`, which is what arrives from another thread as a plain array. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/**
 * yauzl takes two small buffers for each entry, and a new pool for every sixty entries costs more than they do. The
 * setting holds for a whole thread, so only one of our own may call this.
 */
export function widenBufferPool(): void {
  Buffer.poolSize = 256 * 1024;
}

const MAX_KEPT_BYTES = 16 * 1024 * 1024;

/** A buffer for one use after another. Fresh memory costs a page fault for every 4 KiB, which is more than filling it. */
export class Scratch {
  private kept = Buffer.alloc(0);

  /** Its content is left over from earlier uses. */
  take(length: number): Buffer {
    if (length > MAX_KEPT_BYTES) return Buffer.allocUnsafeSlow(length);
    if (length > this.kept.length) this.kept = Buffer.allocUnsafeSlow(Math.min(MAX_KEPT_BYTES, 4 * length));
    return this.kept.subarray(0, length);
  }
}

let nowhere: MessagePort | undefined;

/**
 * Frees a buffer now, by sending it to a closed port. The garbage collector would keep many large ones for a long
 * time. A buffer that shares its memory with others, as small ones do, is left alone.
 */
export function free({ buffer, length }: Uint8Array): void {
  if (length < Buffer.poolSize || !(buffer instanceof ArrayBuffer)) return;
  if (!nowhere) (nowhere = new MessageChannel().port1).close();
  nowhere.postMessage(null, [buffer]);
}
