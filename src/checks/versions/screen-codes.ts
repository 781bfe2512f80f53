// What screen.ts and assembly/ tell each other, so this file must be valid AssemblyScript too.

/** What a loader gets for a name. */
export enum FOUND {
  /** A class whose row the screen has. */
  declared,
  /** A class of the JDK that has not been read. Its version is not ours to judge, so only its subclasses need it. */
  inJdk,
  /** Something that no reference to it is blamed for: a class that does not load, or that we cannot read. */
  blameless,
  /** Anything else, such as an absent class. */
  doubtful,
}

/** How a class stands under its supertypes. */
export enum FIT {
  /** It fits those in other jars. */
  plain,
  /** It fits them all, and so it loads. This is worked out only for a class with a reference in doubt. */
  loads,
  doubtful,
  /** Not all of them are known, and its references were not looked at. */
  unknown,
}

/** In place of a source's id. */
export const JDK = -1;
