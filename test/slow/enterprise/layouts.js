import { applicationXml, named, plantedJar, probeWar, sessionBean, witness } from "../../real/enterprise/agreement.js";
import { plantedClasses } from "../../real/support/probe.js";
import { manifest, zip } from "../../support/zip-builder.js";

/** What the tests put in the server's own library. */
export const IN_SERVER = [...named("ServerAndWar ServerAndLib ServerAndEjb ServerOnly"), "jakarta.acme.Api"];

export const NAMES = [
  ...IN_SERVER,
  ...named(
    "Jars Classes LibAndWar LibOnly LibAndEjb EjbAndWar EjbOnly Named NamedAndWar Chained Stray ByJar ByLib ByEjb Private",
  ),
];

export const WAR_FILES = {
  ...plantedClasses("WEB-INF/classes", named("Classes"), "WEB-INF/classes/"),
  ...plantedJar("WEB-INF/lib/one.jar", [
    ...named("ServerAndWar Jars Classes LibAndWar EjbAndWar NamedAndWar Private"),
    "jakarta.acme.Api",
  ]),
  ...plantedJar("WEB-INF/lib/two.jar", named("Jars"), manifest({ "Class-Path": "../extra/by-jar.jar" })),
  ...plantedJar("WEB-INF/extra/by-jar.jar", named("ByJar")),
};

let compiled;

/** An EAR with a duplicate between each two of its loaders, whose web module answers at `/context`. */
export function plantedEar(context, files = {}, warFiles = {}) {
  compiled ??= { ejb: { ...sessionBean("Till"), ...witness("Ejb", NAMES) }, lib: witness("Lib", NAMES) };
  const classPath = (entry) => manifest({ "Class-Path": entry });
  return zip({
    ...applicationXml({ "web.war": context, "ejb.jar": null }),
    "web.war": probeWar({ ...classPath("util/named.jar"), ...WAR_FILES, ...warFiles }),
    ...plantedJar("ejb.jar", named("ServerAndEjb LibAndEjb EjbAndWar EjbOnly"), {
      ...compiled.ejb,
      ...classPath("util/by-ejb.jar"),
    }),
    ...plantedJar("lib/shared.jar", [...named("ServerAndLib LibAndWar LibOnly LibAndEjb"), "jakarta.acme.Api"], {
      ...compiled.lib,
      ...classPath("../util/by-lib.jar"),
    }),
    ...plantedJar("util/named.jar", named("Named NamedAndWar"), classPath("chained.jar")),
    ...plantedJar("util/chained.jar", named("Chained")),
    ...plantedJar("util/by-lib.jar", named("ByLib")),
    ...plantedJar("util/by-ejb.jar", named("ByEjb")),
    ...plantedJar("stray.jar", named("Stray")),
    ...files,
  });
}
