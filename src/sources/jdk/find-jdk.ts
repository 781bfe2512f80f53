import { realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { statOrUndefined } from "../directory-store.js";

/** The file that holds a JDK's classes: an image from Java 9 on, rt.jar before. */
export function runtimeFile(home: string): string | undefined {
  return ["lib/modules", "jre/lib/rt.jar", "lib/rt.jar"]
    .flatMap((name) => [join(home, name), join(home, "Contents/Home", name)])
    .find((file) => statOrUndefined(file)?.isFile());
}

/** `JAVA_HOME`, else the home of the first `java` on `PATH`: the JDK that a launch script would take. */
export function defaultJdkHome(environment: NodeJS.ProcessEnv): string | undefined {
  if (environment.JAVA_HOME) return environment.JAVA_HOME.replace(/^"(.*)"$/, "$1");
  const java = (environment.PATH ?? "")
    .split(delimiter)
    .filter((directory) => directory !== "")
    .flatMap((directory) => [join(directory, "java"), join(directory, "java.exe")])
    .find((file) => statOrUndefined(file)?.isFile());
  return java && dirname(dirname(realpathSync(java)));
}
