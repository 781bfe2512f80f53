// `-1.2`, `_3.1.0.v2020`, `-r09`, `-SNAPSHOT`, a commit's hash, or Tomcat's `##2`; with all that follows.
const VERSION = /(?<=.)(?:[-_](?:[vr]?\d+|SNAPSHOT|(?=[a-f]*\d)[\da-f]{7,40})(?:[-_.+].*)?|##.*)$/s;

/** `guava-33.0-jre` to `guava`. Baselines and fingerprints store the answer, so it must never change. */
export function versionless(name: string): string {
  return name.replace(VERSION, "");
}
