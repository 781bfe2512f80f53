import { gunzipSync } from "node:zlib";
import { DEFLATED, type Packing } from "./unpack.js";

/** About how many inflated bytes to ask for at once. */
export const BATCH_BYTES = 512 * 1024;

// RFC 1952: magic, method, then no flags, time or origin. The trailer is the CRC and the size.
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0]);
const GZIP_TRAILER_SIZE = 8;

export interface PackedEntry {
  packed: Buffer;
  packing: Packing & { crc: number };
}

let scratch = Buffer.alloc(0);

/**
 * Inflates many entries in one call, by dressing them up as the members of one gzip file: setting zlib up costs as
 * much as inflating a small class. An entry comes back undefined if it must be unpacked on its own to find its fault.
 */
export function unpackBatch(entries: PackedEntry[]): (Buffer | undefined)[] {
  const deflated = entries.filter(({ packing }) => packing.method === DEFLATED);
  const inputSize = deflated.reduce(
    (sum, { packed }) => sum + GZIP_HEADER.length + packed.length + GZIP_TRAILER_SIZE,
    0,
  );
  const outputSize = deflated.reduce((sum, { packing }) => sum + packing.size, 0);
  const input =
    inputSize > 4 * BATCH_BYTES
      ? Buffer.allocUnsafe(inputSize)
      : scratch.length >= inputSize
        ? scratch
        : (scratch = Buffer.allocUnsafe(4 * BATCH_BYTES));
  let position = 0;
  for (const { packed, packing } of deflated) {
    input.set(GZIP_HEADER, position);
    input.set(packed, (position += GZIP_HEADER.length));
    position = input.writeUInt32LE(packing.size, input.writeInt32LE(packing.crc, position + packed.length));
  }
  const output = outputSize > 0 ? gunzip(input.subarray(0, inputSize), outputSize) : undefined;
  position = 0;
  return entries.map(({ packed, packing: { method, size } }) => {
    if (method === DEFLATED) return output?.subarray(position, (position += size));
    return packed.length === size ? packed : undefined;
  });
}

function gunzip(input: Buffer, size: number): Buffer | undefined {
  try {
    const output = gunzipSync(input, { chunkSize: Math.max(64, size + 1), maxOutputLength: size });
    return output.length === size ? output : undefined;
  } catch {
    return undefined;
  }
}
