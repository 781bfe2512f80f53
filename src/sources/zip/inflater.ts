import { constants, createInflateRaw } from "node:zlib";

/** The part of a zlib stream that does the work. Node does not document it. */
interface Handle {
  onerror: () => void;
  reset(): void;
  writeSync(
    flush: number,
    input: Buffer,
    start: number,
    length: number,
    output: Buffer,
    at: number,
    room: number,
  ): void;
}

interface Stream {
  _handle?: Partial<Handle> | null;
  /** After a write: the room that is left in the output, and the input that is left. */
  _writeState?: Uint32Array;
}

/** Inflates into `output`, and returns how many bytes that gave. Undefined for bad data. */
type Inflate = (packed: Buffer, output: Buffer, room: number) => number | undefined;

/** zlib takes a slower way through the last 258 bytes of its output, which is much of a small class. */
export const SPARE_ROOM = 320;

// "aaaa", deflated.
const SAMPLE = Buffer.from("4b4c4c4c0400", "hex");
const SAMPLE_TEXT = "aaaa";

let inflate: Inflate | null | undefined;

/**
 * Inflates into a buffer of ours, which has `SPARE_ROOM`. `inflateRawSync` sets zlib up anew at each call, and
 * that costs more than a small class. False for anything but the expected size, and on a Node whose streams are built
 * otherwise: the caller then asks `inflateRawSync`, which also says what is wrong.
 */
export function inflateInto(packed: Buffer, output: Buffer, size: number): boolean {
  if (inflate === undefined) inflate = reusedStream() ?? null;
  return inflate?.(packed, output, size + SPARE_ROOM) === size;
}

function reusedStream(): Inflate | undefined {
  const stream = createInflateRaw() as Stream;
  if (!stream._handle?.writeSync || !stream._handle.reset || !stream._writeState) return undefined;
  const [handle, state] = [stream._handle as Handle, stream._writeState];
  let errors = 0;
  handle.onerror = () => errors++;
  const candidate: Inflate = (packed, output, room) => {
    const before = errors;
    const length = Math.min(room, output.length);
    handle.reset();
    handle.writeSync(constants.Z_FINISH, packed, 0, packed.length, output, 0, length);
    return errors === before ? length - (state[0] ?? 0) : undefined;
  };
  return works(candidate) ? candidate : undefined;
}

/** It must refuse data that is cut short, and then read good data. */
function works(candidate: Inflate): boolean {
  const output = Buffer.alloc(2 * SAMPLE_TEXT.length);
  try {
    if (candidate(SAMPLE.subarray(0, -1), output, output.length) !== undefined) return false;
    return output.toString("latin1", 0, candidate(SAMPLE, output.fill(0), output.length) ?? 0) === SAMPLE_TEXT;
  } catch {
    return false;
  }
}
