export type ErrorCode =
  /** The options make no sense, or name nothing to scan. */
  | "usage"
  /** A file that the scan depends on is missing, unreadable or malformed. */
  | "input"
  /** Input is past one of the limits in docs/limits.md. */
  | "limit"
  /** A file changed while it was being scanned. */
  | "changed"
  /** A report or baseline could not be written. */
  | "output"
  /** Maven failed. */
  | "maven";

/** Every failure that is the input's fault rather than ours. The message names the file and the cause. */
export class ClassclashError extends Error {
  override readonly name = "ClassclashError";

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** Bytes that do not follow their format. The parser gives the cause; whoever knows the file adds its name. */
export class FormatError extends Error {
  override readonly name = "FormatError";
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "no such file or directory",
  ENOTDIR: "no such file or directory",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a directory",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ENOSPC: "no space left on the device",
  EFBIG: "the file is larger than this system allows",
  EROFS: "the file system is read-only",
  ERR_INVALID_ARG_VALUE: "it is not a valid path",
};

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export function isMissing(error: unknown): boolean {
  const code = systemCode(error);
  return code === "ENOENT" || code === "ENOTDIR";
}

/** Whether the error says that one file is bad, as opposed to a limit, a bug or a starved process. */
export function isBadFile(error: unknown): boolean {
  return error instanceof FormatError || (systemCode(error) ?? "") in SYSTEM_CAUSES;
}

export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[systemCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}

/** Undefined where the file is bad, for a reader that can do without it. */
export function unlessBad<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isBadFile(error)) return undefined;
    throw error;
  }
}

/** Runs `read`, and turns a bad file into an error that names it. */
export function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (isBadFile(error)) throw new ClassclashError("input", `cannot read ${path}: ${causeOf(error)}`);
    throw error;
  }
}
