import { dotted } from "../names/convert.js";
import type { Change } from "../result/index.js";
import { ACC, has, LINKING_FLAGS } from "./access-flags.js";
import { sameAttributes, sameInnerClasses } from "./attribute-equality.js";
import { memberKey, releaseOf, type ClassFile, type Member } from "./class-file.js";
import { ConstantEquality } from "./constant-equality.js";
import { classDeclaration, memberDeclaration } from "./declarations.js";

export interface ClassComparison {
  comparison: "equivalent" | "different-code" | "different-api";
  changes: Change[];
}

type MemberPair = [winner: Member | undefined, hidden: Member | undefined];

/** Compares two copies of a class whose bytes differ. */
export function compareClasses(winner: ClassFile, hidden: ClassFile): ClassComparison {
  const pairs = pairMembers(winner, hidden);
  const describe = (kind: Change["kind"], [mine, theirs]: MemberPair): Change => ({
    kind,
    winner: mine ? memberDeclaration(winner, mine) : null,
    hidden: theirs ? memberDeclaration(hidden, theirs) : null,
  });

  const apiChanges = [
    ...headerChanges(winner, hidden),
    ...pairs
      .filter((pair) => pair.some(isApi) && !linksAlike(pair))
      .map((pair) => describe((pair[0] ?? pair[1])?.descriptor.startsWith("(") ? "method" : "field", pair)),
  ];
  const versionChanges: Change[] =
    javaVersion(winner) === javaVersion(hidden)
      ? []
      : [{ kind: "version", winner: javaVersion(winner), hidden: javaVersion(hidden) }];
  if (apiChanges.length > 0) return { comparison: "different-api", changes: [...apiChanges, ...versionChanges] };

  const constants = new ConstantEquality(winner, hidden);
  const isSame = ([mine, theirs]: MemberPair): boolean =>
    !!mine && mine.access === theirs?.access && sameAttributes(constants, mine.attributes, theirs.attributes);
  const changes = pairs.filter((pair) => !isSame(pair)).map((pair) => describe("code", pair));
  const sameClassAttributes =
    winner.name === hidden.name &&
    winner.access === hidden.access &&
    winner.interfaces.join() === hidden.interfaces.join() &&
    sameInnerClasses(winner, hidden) &&
    sameAttributes(constants, winner.attributes, hidden.attributes);
  if (!sameClassAttributes)
    changes.push({ kind: "code", winner: classDeclaration(winner), hidden: classDeclaration(hidden) });
  changes.push(...versionChanges);
  return { comparison: changes.length > 0 ? "different-code" : "equivalent", changes };
}

/** What source code in another class can name. */
function isApi(member: Member | undefined): boolean {
  return !!member && !has(member, ACC.PRIVATE | ACC.SYNTHETIC) && member.name !== "<clinit>";
}

function linksAlike([mine, theirs]: MemberPair): boolean {
  return !!mine && !!theirs && ((mine.access ^ theirs.access) & LINKING_FLAGS) === 0;
}

function pairMembers(winner: ClassFile, hidden: ClassFile): MemberPair[] {
  const pairs = new Map<string, MemberPair>();
  for (const member of [...hidden.fields, ...hidden.methods]) pairs.set(memberKey(member), [undefined, member]);
  for (const member of [...winner.fields, ...winner.methods]) {
    const key = memberKey(member);
    pairs.set(key, [member, pairs.get(key)?.[1]]);
  }
  return [...pairs.values()];
}

function headerChanges(winner: ClassFile, hidden: ClassFile): Change[] {
  const changes: Change[] = [];
  const note = (kind: Change["kind"], mine: string | null, theirs: string | null): void => {
    if (mine !== theirs) changes.push({ kind, winner: mine, hidden: theirs });
  };
  const superclass = (file: ClassFile): string => `extends ${dotted(file.superName ?? "")}`;
  const permits = (file: ClassFile): string | null => {
    const names = file.classList("PermittedSubclasses");
    return names ? `permits ${names.map(dotted).sort().join(", ")}` : null;
  };
  const declared = (file: ClassFile, name: string): string | null =>
    file.interfaces.includes(name) ? `${has(file, ACC.INTERFACE) ? "extends" : "implements"} ${dotted(name)}` : null;

  note("class", classDeclaration(winner), classDeclaration({ access: hidden.access, name: winner.name }));
  note("class", permits(winner), permits(hidden));
  note("supertype", superclass(winner), superclass(hidden));
  for (const name of new Set([...hidden.interfaces, ...winner.interfaces])) {
    note("supertype", declared(winner, name), declared(hidden, name));
  }
  return changes;
}

function javaVersion({ majorVersion, minorVersion }: ClassFile): string {
  const release = releaseOf(majorVersion);
  return `compiled for Java ${release < 5 ? `1.${release}` : release}${minorVersion === 0xffff ? " with preview features" : ""}`;
}
