import { perObject } from "../base/collections.js";
import { FormatError, isBadFile } from "../base/errors.js";
import { jarFacts, metaEntries } from "./jar-facts.js";
import type { Entry, Store } from "./store.js";

export interface Signers {
  /** Equal for the same set of signing certificates; empty for an unsigned class. */
  identity: string;
  /** False where JVMs disagree, or we cannot read the signature. */
  certain: boolean;
}

const UNSIGNED: Signers = { identity: "", certain: true };
const SIGNATURE_BLOCK = /^(META-INF\/[^/]+)\.(RSA|DSA|EC)$/i;
// Digest algorithm identifiers. Every JVM treats MD2 and MD5 as unsigned; with SHA-1 it depends on the date and the JVM.
const BROKEN_DIGESTS = ["2a864886f70d0202", "2a864886f70d0205"];
const SHA1 = "2b0e03021a";

/** Who signed a class. Signatures are identified, not verified. */
export function signersOf(entry: Entry): Signers {
  const signers = jarSigners(entry.store);
  return signers.identity !== "" && jarFacts(entry.store).manifest?.sections.has(entry.name) ? signers : UNSIGNED;
}

export const jarSigners = perObject((store: Store): Signers => {
  if (store.kind !== "jar") return UNSIGNED;
  const meta = metaEntries(store);
  const signatureFiles = new Set(meta.filter(({ name }) => /\.SF$/i.test(name)).map(({ name }) => name.toUpperCase()));
  if (signatureFiles.size === 0) return UNSIGNED;
  const blocks = meta.filter(({ name }) =>
    signatureFiles.has(`${SIGNATURE_BLOCK.exec(name)?.[1]?.toUpperCase() ?? ""}.SF`),
  );
  try {
    const signers = blocks
      .flatMap((block) => signerInfos(store.read(block)))
      .filter(({ digest }) => !BROKEN_DIGESTS.includes(digest));
    return {
      identity: [...new Set(signers.map(({ id }) => id))].sort().join(),
      certain: signers.every(({ digest }) => digest !== SHA1),
    };
  } catch (error) {
    if (!isBadFile(error)) throw error;
    return { identity: `unreadable ${store.path}`, certain: false };
  }
});

/** RFC 5652: ContentInfo holds SignedData, whose last field lists each signer's certificate id and digest. */
function signerInfos(block: Buffer): { id: string; digest: string }[] {
  const signedData = fields(fields(fields(block)[0])[1])[0];
  return fields(fields(signedData).at(-1)).map((signer) => {
    const [, id, algorithm] = fields(signer);
    return { id: id?.toString("hex") ?? "", digest: fields(algorithm)[0]?.toString("hex") ?? "" };
  });
}

/** The content of each value in a run of BER values. */
function fields(bytes: Buffer | undefined): Buffer[] {
  if (!bytes) throw new FormatError("not a signature block");
  const values: Buffer[] = [];
  // Two zero bytes end a value of indefinite length.
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    const { start, end, next } = locate(bytes, at, 0);
    values.push(bytes.subarray(start, end));
    at = next;
  }
  return values;
}

function locate(bytes: Buffer, at: number, depth: number): { start: number; end: number; next: number } {
  const head = bytes[at + 1] ?? 0xff;
  const lengthBytes = head > 0x80 ? head & 0x7f : 0;
  const start = at + 2 + lengthBytes;
  if (lengthBytes > 4 || start > bytes.length || depth > 32) throw new FormatError("not a signature block");
  if (head === 0x80) {
    let end = start;
    while (bytes[end] !== 0) end = locate(bytes, end, depth + 1).next;
    return { start, end, next: end + 2 };
  }
  const end = start + (lengthBytes > 0 ? bytes.readUIntBE(at + 2, lengthBytes) : head);
  if (end > bytes.length) throw new FormatError("the signature block is truncated");
  return { start, end, next: end };
}
