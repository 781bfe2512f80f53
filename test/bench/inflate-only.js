// Inflates every entry of an archive on all cores, and keeps none.
import { readSync, openSync } from "node:fs";
import { availableParallelism } from "node:os";
import { promisify } from "node:util";
import { inflateRaw } from "node:zlib";
import pLimit from "p-limit";
import yauzl from "yauzl";

const archive = process.argv[2];
const zip = await promisify(yauzl.open)(archive, { autoClose: false });
const entries = [];
await new Promise((resolve, reject) =>
  zip
    .on("entry", (entry) => entries.push(entry))
    .on("end", resolve)
    .on("error", reject),
);

const file = openSync(archive);
await pLimit(2 * availableParallelism()).map(entries, async (entry) => {
  const { fileDataStart } = await promisify(zip.readLocalFileHeader).call(zip, entry, { minimal: true });
  const packed = Buffer.allocUnsafe(entry.compressedSize);
  readSync(file, packed, 0, packed.length, fileDataStart);
  await promisify(inflateRaw)(packed, { chunkSize: Math.max(64, entry.uncompressedSize + 1) });
});
