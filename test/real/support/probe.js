import { classes } from "../../support/class-builder.js";
import { zip } from "../../support/zip-builder.js";
import { compile } from "./java.js";
import { artifacts } from "./maven.js";

export const SERVLET_API = {
  javax: "javax.servlet:javax.servlet-api:3.1.0",
  jakarta: "jakarta.servlet:jakarta.servlet-api:5.0.0",
};

const PROBE = `package probe;
import java.lang.reflect.*;
import java.security.CodeSource;

/** Answers "load:NAME" and "run:NAME" with one line of tab-separated fields each. */
public class Probe {
  public static void main(String[] questions) {
    System.out.print(answer(questions));
  }

  public static String answer(String[] questions) {
    StringBuilder lines = new StringBuilder();
    for (String question : questions) {
      String name = question.substring(question.indexOf(':') + 1);
      String answer;
      try {
        Class<?> type = Class.forName(name, false, Probe.class.getClassLoader());
        if (question.startsWith("run:")) type.getMethod("run").invoke(null);
        answer = "\\t\\t" + codeSourceOf(type) + "\\t" + originOf(type);
      } catch (Throwable thrown) {
        Throwable error = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
        answer = error.getClass().getName() + "\\t" + String.valueOf(error.getMessage()).replaceAll("\\\\s+", " ");
      }
      lines.append("probe\\t" + name + "\\t" + answer + "\\n");
    }
    return lines.toString();
  }

  private static Object codeSourceOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    return source == null || source.getLocation() == null ? "" : source.getLocation();
  }

  private static String originOf(Class<?> type) {
    for (Field field : type.getDeclaredFields())
      if (field.getName().startsWith("origin_")) return field.getName().substring(7);
    return "";
  }
}`;

const servlet = (namespace) => `package probe;
import ${namespace}.servlet.http.*;

public class ProbeServlet extends HttpServlet {
  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response) throws java.io.IOException {
    String[] questions = request.getParameterValues("q");
    response.setContentType("text/plain;charset=UTF-8");
    response.getWriter().print(Probe.answer(questions == null ? new String[0] : questions));
  }
}`;

const WEB_APP = {
  javax: 'xmlns="http://xmlns.jcp.org/xml/ns/javaee" version="3.1"',
  jakarta: 'xmlns="https://jakarta.ee/xml/ns/jakartaee" version="5.0"',
};

const webXml = (namespace) => `<?xml version="1.0" encoding="UTF-8"?>
<web-app ${WEB_APP[namespace]} metadata-complete="true">
  <servlet><servlet-name>probe</servlet-name><servlet-class>probe.ProbeServlet</servlet-class></servlet>
  <servlet-mapping><servlet-name>probe</servlet-name><url-pattern>/probe</url-pattern></servlet-mapping>
</web-app>`;

/** The same files, in a folder that ends in "/". */
export const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [folder + path, content]));

const compiled = {};

/** `probe.Probe`, whose `main` prints the answers, and for "javax" or "jakarta" its servlet too. */
export function probeClasses(namespace) {
  return (compiled[namespace] ??= compile(
    { "probe/Probe.java": PROBE, ...(namespace && { "probe/ProbeServlet.java": servlet(namespace) }) },
    { classpath: namespace ? artifacts(SERVLET_API[namespace]) : [], flags: ["--release", "8"] },
  ));
}

/** The files of a web application that serves the probe at `/probe`. Add your own, and `zip` them for a WAR. */
export function probeWebApp(namespace) {
  return { "WEB-INF/web.xml": webXml(namespace), ...under("WEB-INF/classes/", probeClasses(namespace)) };
}

/** Empty classes that each remember `origin`. Make it the end of their source's path, such as "WEB-INF/lib/a.jar". */
export function plantedClasses(origin, names, folder = "") {
  const fields = [`origin_${Buffer.from(origin).toString("hex")}`];
  return classes(Object.fromEntries(names.map((name) => [name, { fields }])), folder);
}

/** `{ path: [class names] }` to jars, or to class files where the path does not end in .jar or .zip. The path is the origin. */
export function planted(layout) {
  const filesAt = ([path, names]) =>
    /\.(jar|zip)$/i.test(path) ? { [path]: zip(plantedClasses(path, names)) } : plantedClasses(path, names, `${path}/`);
  return Object.assign({}, ...Object.entries(layout).map(filesAt));
}

/** The probe's output as `{ name: { error, message, codeSource, origin } }`, with "" for what does not apply. */
export function parseAnswers(text) {
  const rows = text.split(/\r?\n/).map((line) => line.split("\t"));
  return Object.fromEntries(
    rows
      .filter(([mark]) => mark === "probe")
      .map(([, name, error, message, codeSource = "", origin = ""]) => [
        name,
        { error, message, codeSource, origin: Buffer.from(origin, "hex").toString() },
      ]),
  );
}

async function ask(server, contextPath, questions) {
  const answers = {};
  // Servers limit the length of a request line.
  for (let start = 0; start < questions.length; start += 40) {
    const query = new URLSearchParams(questions.slice(start, start + 40).map((question) => ["q", question]));
    const { status, text } = await server.get(`${contextPath}/probe?${query}`);
    if (status !== 200) throw new Error(`${contextPath}/probe answered ${status}\n${text}\n${server.output()}`);
    Object.assign(answers, parseAnswers(text));
  }
  return answers;
}

/** Where the application at a context path such as "/shop" gets each class from. */
export function loadClasses(server, contextPath, names) {
  const questions = names.map((name) => `load:${name}`);
  return ask(server, contextPath, questions);
}

/** Calls a class's `public static void run()`. The answer's `error` is the class of what it threw, or "". */
export async function runClass(server, contextPath, name) {
  return (await ask(server, contextPath, [`run:${name}`]))[name];
}
