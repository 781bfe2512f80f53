import { deflateRawSync, inflateRawSync } from "node:zlib";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { inflateInto, SPARE_ROOM } from "../../src/sources/zip/inflater.js";

function plainly(packed: Buffer, size: number): Buffer | undefined {
  try {
    const content = inflateRawSync(packed);
    return content.length === size ? content : undefined;
  } catch {
    return undefined;
  }
}

// It also fails on a Node whose streams cannot be reused, where scans would be slow.
test("the reused stream gives what a new one does, after bad data too", () => {
  const text = fc.array(fc.constantFrom("a", "class ", "\0", "é"), { maxLength: 400, size: "max" });
  const damage = fc.record({
    at: fc.nat(),
    byte: fc.option(fc.nat(255)),
    cut: fc.nat(2),
    lie: fc.constantFrom(0, 0, 1, -1),
  });
  const property = fc.property(text, fc.nat(9), fc.option(damage, { freq: 2 }), (parts, level, change) => {
    const content = Buffer.from(parts.join(""));
    const whole = deflateRawSync(content, { level });
    if (change?.byte != null) whole[change.at % whole.length] = change.byte;
    const packed = whole.subarray(0, whole.length - (change?.cut ?? 0));
    const size = Math.max(0, content.length + (change?.lie ?? 0));
    const output = Buffer.alloc(size + SPARE_ROOM);
    expect(inflateInto(packed, output, size) ? output.subarray(0, size) : undefined).toEqual(plainly(packed, size));
  });
  fc.assert(property, { seed: 10, numRuns: 500 });
});

test.each([
  ["has no handle", {}],
  ["writes nothing", { _handle: { reset: vi.fn(), writeSync: vi.fn() }, _writeState: new Uint32Array(2) }],
])("where a stream %s, files are read all the same", async (_, stream) => {
  const createInflateRaw = vi.fn(() => stream);
  vi.resetModules();
  vi.doMock("node:zlib", async (original) => ({ ...(await original<object>()), createInflateRaw }));
  onTestFinished(() => {
    vi.doUnmock("node:zlib");
    vi.resetModules();
  });
  const { DEFLATED, unpack } = await import("../../src/sources/zip/unpack.js");
  expect(unpack(deflateRawSync("content"), { size: 7, method: DEFLATED }).toString()).toBe("content");
  expect(createInflateRaw).toHaveBeenCalledOnce();
});
