import { totalmem } from "node:os";
import { enforceLimit } from "../../base/limits.js";

const MiB = 1024 * 1024;
// An archive that has dropped out must be inflated whole again for each class that is read from it.
const CACHE_BYTES = Math.min(1024 * MiB, Math.min(totalmem(), process.constrainedMemory() || Infinity) / 4);
// Below this a high ratio costs nothing, and tiny archives of zeros do occur.
const RATIO_FLOOR = 256 * MiB;

/** What one file on disk has declared so far, the archives inside it included. */
export interface InflationAccount {
  path: string;
  fileSize: number;
  declared: number;
}

/** Bounds what a scan inflates, and keeps the compressed nested archives that it used last. */
export class Inflation {
  private total = 0;
  private readonly cache = new Map<object, Buffer>();
  private cachedBytes = 0;
  private readonly declaredKeys = new Set<object>();

  /** Counts sizes as the directory declares them, so that a zip bomb is refused before any of it is inflated. */
  declare(account: InflationAccount, bytes: number): void {
    account.declared += bytes;
    if (account.declared > RATIO_FLOOR) {
      enforceLimit("inflationRatio", Math.floor(account.declared / account.fileSize), account.path);
    }
    enforceLimit("inflatedTotal", (this.total += bytes), account.path);
  }

  declareOnce(key: object, account: InflationAccount, bytes: number): void {
    if (!this.declaredKeys.has(key)) this.declare(account, bytes);
    this.declaredKeys.add(key);
  }

  cached(key: object, inflate: () => Buffer): Buffer {
    const known = this.cache.get(key);
    this.cache.delete(key);
    const content = known ?? inflate();
    if (!known) this.cachedBytes += content.length;
    for (const [oldest, { length }] of this.cache) {
      if (this.cachedBytes <= CACHE_BYTES) break;
      this.cache.delete(oldest);
      this.cachedBytes -= length;
    }
    this.cache.set(key, content);
    return content;
  }
}
