/** What a command line, or a file that a build left behind, says about how a JVM was started. */
export interface Launch {
  /** `java -cp` elements. */
  classpath: string[];
  modulePath?: string[];
  /** Where relative elements start, if not in the working directory. */
  directory?: string;
  /** The file that said so, for notices. */
  namedBy?: string;
}
