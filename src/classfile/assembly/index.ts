// In AssemblyScript: class files to rows of the class table (../row-layout.ts), and the comparison of two class files.
import { FIELD } from "../row-layout";
import { checkIn, hashIn } from "./hashes";
import { javaHigh, javaLow, writeMentions, writeStrings } from "./mentions";
import { writeNames } from "./names";
import { FIELDREF, hashesOf, INTERFACE_METHODREF, nameOf, openPool } from "./pool";
import { writeClasses, writeMembers, writeReferences } from "./references";
import { writeRoles } from "./roles";
import { scanStructure } from "./structure";
import { forgetUses, scanHandles } from "./uses";
import { output, u2, u4, writeFrom } from "./words";

export { forgetTexts, LIST, listClassNames, takeList } from "./names";
export { CONSTANT_SIZES } from "./pool";
export { areMembersAligned, openPair, sameAttributeTables, sameClassAttributes, sameMembers } from "./same-class";
export { CONSTANT_WIDTHS, OPCODE_LENGTHS, USE_BY_HANDLE, USE_BY_OPCODE } from "./uses";

/** The memory from here on is the host's, which lets the block start here. */
export function blockStart(): u32 {
  return u32(__heap_base + 3) & ~3;
}

/** Writes the row of the class file between two addresses, and returns where it ends. */
export function writeRow(file: u32, fileEnd: u32, row: u32): u32 {
  // After the pool: access_flags, this_class, super_class, interfaces_count, interfaces.
  const header = openPool(file, fileEnd);
  const ownName = hashesOf(nameOf(u2(header + 2)));
  setField(row, FIELD.access, u2(header));
  setField(row, FIELD.version, u4(file + 4));
  setField(row, FIELD.nameHash, hashIn(ownName));
  setField(row, FIELD.nameCheck, checkIn(ownName));
  forgetUses();
  scanStructure(file, fileEnd, header + 6);
  scanHandles();

  writeFrom(row + 4 * FIELD.names);
  writeNames(blockStart(), header + 4);
  startSection(row, FIELD.members);
  writeMembers();
  startSection(row, FIELD.references);
  for (let tag = FIELDREF; tag <= INTERFACE_METHODREF; tag++) writeReferences(tag);
  startSection(row, FIELD.classes);
  writeClasses();
  startSection(row, FIELD.strings);
  writeStrings();
  startSection(row, FIELD.mentions);
  writeMentions();
  setField(row, FIELD.javaLow, javaLow);
  setField(row, FIELD.javaHigh, javaHigh);
  startSection(row, FIELD.roles);
  writeRoles(header + 4);
  startSection(row, FIELD.end);
  return output;
}

function setField(row: u32, field: FIELD, value: u32): void {
  store<u32>(row + 4 * field, value);
}

function startSection(row: u32, field: FIELD): void {
  setField(row, field, (output - row) / 4);
}
