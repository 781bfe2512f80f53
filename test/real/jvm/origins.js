import { delimiter } from "node:path";
import { java } from "../support/java.js";
import { oracle } from "../support/oracle.js";

/** The mark of each class as a real `java -cp` loads it, or "none". */
export function marksOnJvm(classpath, names, cwd, jdk) {
  return java(["-cp", oracle("Origins") + delimiter + classpath, "Origins", ...names], { cwd, jdk })
    .stdout.trim()
    .split("\n");
}
