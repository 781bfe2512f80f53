import { perObject } from "../../../base/collections.js";
import type { Conflict, Duplicate, ScanResult } from "../../../result/index.js";
import { duplicatesBlock, OUTLINE_BLOCK } from "../payload.js";
import { byId } from "./dom.js";

export const readOutline = (): Promise<ScanResult> => unpack(OUTLINE_BLOCK) as Promise<ScanResult>;

export const readDuplicates = perObject(
  (conflict: Conflict) => unpack(duplicatesBlock(conflict)) as Promise<Duplicate[]>,
);

async function unpack(id: string): Promise<unknown> {
  const binary = atob(byId(id).textContent);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  // Not through a Blob, which costs a round trip to another process.
  const packed = new ReadableStream<BufferSource>({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
  return new Response(packed.pipeThrough(new DecompressionStream("deflate"))).json();
}
