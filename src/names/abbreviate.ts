/** Shrinks packages to one letter, from the left, until the name fits. The class's own name never shrinks. */
export function abbreviateClassName(name: string, width: number): string {
  const parts = name.split(".");
  let length = name.length;
  return parts
    .map((part, position) => {
      if (length <= width || position === parts.length - 1) return part;
      const [initial = ""] = part;
      length -= part.length - initial.length;
      return initial;
    })
    .join(".");
}

/** Whether `short` could be a logger's abbreviation of `name`, such as `o.a.c.l.ClassUtils`. */
export function isAbbreviationOf(short: string, name: string): boolean {
  const shortParts = short.split(".");
  const parts = name.split(".");
  return (
    shortParts.length === parts.length &&
    shortParts.at(-1) === parts.at(-1) &&
    shortParts.every((part, position) => parts[position]?.startsWith(part))
  );
}
