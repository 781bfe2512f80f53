import { causeOf, isBadFile } from "../base/errors.js";
import { ClassFile, memberKey } from "../classfile/class-file.js";
import { nestingOf, type Nesting } from "../classfile/nesting.js";
import type { Entry } from "../sources/store.js";
import type { Workspace } from "../sources/workspace.js";

/** What linking needs of a class, without its bytes. */
export interface Shape {
  name: string;
  majorVersion: number;
  minorVersion: number;
  access: number;
  superName: string | undefined;
  interfaces: string[];
  /** Access flags by `memberKey`. */
  members: Map<string, number>;
  nestHost: string | undefined;
  nestMembers: string[];
  permitted: string[] | undefined;
}

/** Reads classes for the analysis. One that cannot be read gets a notice, and the scan goes on. */
export class ClassReader {
  private readonly shapes = new Map<Entry, Shape | undefined>();
  private readonly nestings = new Map<Entry, Nesting | undefined>();

  constructor(private readonly workspace: Workspace) {}

  /** Runs a step that reads or decodes the entry. */
  attempt<T>(entry: Entry, step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!isBadFile(error)) throw error;
      const kind = entry.name.endsWith(".class") ? "malformed-class" : "unreadable-element";
      this.workspace.notice({ kind, path: pathOf(entry), detail: causeOf(error) });
      return undefined;
    }
  }

  bytes(entry: Entry): Buffer | undefined {
    return this.attempt(entry, () => entry.store.read(entry));
  }

  /** Gives the parsed class to `use`, whose decoding may fail too. */
  parse<T>(entry: Entry, use: (file: ClassFile) => T, bytes?: Buffer): T | undefined {
    return this.attempt(entry, () => use(new ClassFile(bytes ?? entry.store.read(entry))));
  }

  /** `file` spares reading the entry again. */
  shape(entry: Entry, file?: ClassFile): Shape | undefined {
    return this.remember(this.shapes, entry, shapeOf, file);
  }

  nesting(entry: Entry, file?: ClassFile): Nesting | undefined {
    return this.remember(this.nestings, entry, nestingOf, file);
  }

  private remember<T>(
    known: Map<Entry, T | undefined>,
    entry: Entry,
    derive: (file: ClassFile) => T,
    file?: ClassFile,
  ): T | undefined {
    if (!known.has(entry)) known.set(entry, file ? this.attempt(entry, () => derive(file)) : this.parse(entry, derive));
    return known.get(entry);
  }
}

export function pathOf({ store, name }: Entry): string {
  return `${store.path}${store.kind === "directory" ? "" : "!"}/${name}`;
}

function shapeOf(file: ClassFile): Shape {
  const { name, majorVersion, minorVersion, access, superName, interfaces } = file;
  const members = new Map<string, number>();
  for (const field of file.fields) members.set(memberKey(field), field.access);
  for (const method of file.methods) members.set(memberKey(method), method.access);
  const host = file.attribute("NestHost");
  return {
    name,
    majorVersion,
    minorVersion,
    access,
    superName,
    interfaces,
    members,
    nestHost: host && file.pool.name(host.u2()),
    nestMembers: file.classList("NestMembers") ?? [],
    permitted: file.classList("PermittedSubclasses"),
  };
}
