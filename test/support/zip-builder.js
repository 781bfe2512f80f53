import { crc32, deflateRawSync } from "node:zlib";
import { classes } from "./class-builder.js";

/** Little-endian fields, each given as [size in bytes, value]. */
function record(...fields) {
  return Buffer.concat(
    fields.map(([size, value]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(value, 0, Math.min(size, 6));
      return bytes;
    }),
  );
}

/**
 * A zip of `{ path: content }`, or of `[path, content, overrides]` rows, where names may repeat and
 * `overrides` ({ stored, method, flags, size, crc }) can lie.
 */
export function zip(files, { stored = false, zip64 = false, comment = "", level } = {}) {
  const rows = Array.isArray(files) ? files : Object.entries(files);
  const [body, directory] = [[], []];
  let offset = 0;
  for (const [path, content, overrides = {}] of rows) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const isStored = overrides.stored ?? stored;
    const packed = isStored ? bytes : deflateRawSync(bytes, { level });
    const { method = isStored ? 0 : 8, flags = 0x800, size = bytes.length, crc = crc32(bytes) } = overrides;
    const common = [
      [2, 20],
      [2, flags],
      [2, method],
      [4, 0x00210000],
      [4, crc],
      [4, packed.length],
      [4, size],
      [2, name.length],
    ];
    const extra = zip64 ? record([2, 1], [2, 8], [8, offset]) : Buffer.alloc(0);
    const rest = [
      [2, extra.length],
      [2, 0],
      [2, 0],
      [2, 0],
      [4, 0],
      [4, zip64 ? 0xffffffff : offset],
    ];
    body.push(record([4, 0x04034b50], ...common, [2, 0]), name, packed);
    directory.push(record([4, 0x02014b50], [2, 20], ...common, ...rest), name, extra);
    offset += 30 + name.length + packed.length;
  }
  const central = Buffer.concat(directory);
  const wideEnd = [
    record(
      [4, 0x06064b50],
      [8, 44],
      [2, 45],
      [2, 45],
      [8, 0],
      [8, rows.length],
      [8, rows.length],
      [8, central.length],
      [8, offset],
    ),
    record([4, 0x07064b50], [4, 0], [8, offset + central.length], [4, 1]),
  ];
  const count = zip64 ? 0xffff : rows.length & 0xffff;
  const end = record(
    [4, 0x06054b50],
    [4, 0],
    [2, count],
    [2, count],
    [4, central.length],
    [4, zip64 ? 0xffffffff : offset],
    [2, comment.length],
  );
  return Buffer.concat([...body, central, ...(zip64 ? wideEnd : []), end, Buffer.from(comment)]);
}

/** `{ "META-INF/MANIFEST.MF": text }` for these headers, folded as the jar tool folds them. */
export function manifest(headers) {
  const fold = (line) =>
    Buffer.from(line)
      .toString("latin1")
      .match(/.{1,70}/gs)
      .join("\r\n ");
  const lines = Object.entries({ "Manifest-Version": "1.0", ...headers }).map(
    ([name, value]) => `${fold(`${name}: ${value}`)}\r\n`,
  );
  return { "META-INF/MANIFEST.MF": Buffer.from(`${lines.join("")}\r\n`, "latin1") };
}

/** The pom.properties that Maven would pack. */
export function pomProperties(coordinates) {
  const [group, artifact, version] = coordinates.split(":");
  return {
    [`META-INF/maven/${group}/${artifact}/pom.properties`]: `groupId=${group}\nartifactId=${artifact}\nversion=${version}\n`,
  };
}

/** A jar of `{ "a.B": class options }` and other files. */
export function jar(specs, files = {}) {
  return zip({ ...files, ...classes(specs) });
}
