import { isUtf8 } from "node:buffer";
import { spawn } from "node:child_process";
import { onAbort } from "./on-abort.js";
import { GRACE_SECONDS, HAS_PROCESS_GROUPS, startWatchdog, stopGroup, type Watchdog } from "./process-group.js";

export interface Command {
  file: string;
  args: string[];
  windowsVerbatimArguments?: boolean;
}

export interface Outcome {
  /** Null if it was stopped. */
  status: number | null;
  /** The end of what it printed. */
  output: string;
}

interface Surroundings {
  cwd: string;
  /** By default, our own. */
  env?: NodeJS.ProcessEnv;
  /** The temporary folder that the program writes to. */
  scratch: string;
  signal: AbortSignal | undefined;
}

const KEPT_OUTPUT = 1024 * 1024;

/** Runs a program to its end, and stops it and its children if we are aborted or ended first. */
export async function runProgram(command: Command, surroundings: Surroundings): Promise<Outcome> {
  const watchdog = startWatchdog(surroundings.scratch);
  try {
    return await runWatched(command, surroundings, watchdog);
  } finally {
    await watchdog.dismiss();
  }
}

async function runWatched(command: Command, { cwd, env, signal }: Surroundings, watchdog: Watchdog): Promise<Outcome> {
  const { file, args, windowsVerbatimArguments } = command;
  const options = { cwd, env, detached: HAS_PROCESS_GROUPS, windowsHide: true, windowsVerbatimArguments };
  const child = spawn(file, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  watchdog.watch(child.pid);
  const closed = new Promise<number | null>((resolve, reject) => child.once("error", reject).once("close", resolve));
  const streams = [child.stdout, child.stderr];
  const stop = (): void => stopGroup(child.pid, "SIGTERM");
  const kill = (): void => {
    stopGroup(child.pid, "SIGKILL");
    // A daemon that left the group may still hold the other ends.
    for (const stream of streams) stream.destroy();
  };
  let grace: NodeJS.Timeout | undefined;
  const stopListening = onAbort(signal, () => {
    stop();
    grace = setTimeout(kill, GRACE_SECONDS * 1000);
  });
  process.on("exit", stop);
  try {
    let output = "";
    // Latin-1 keeps each byte as it is.
    for (const stream of streams)
      stream.setEncoding("latin1").on("data", (text: string) => (output = (output + text).slice(-KEPT_OUTPUT)));
    const status = await closed;
    return { status, output: output.replace(/[^\n]+/g, decodeLine) };
  } finally {
    clearTimeout(grace);
    stopListening();
    process.off("exit", stop);
  }
}

/** Line by line, because on Windows a script writes UTF-8 and the Java that it starts may write the system's encoding. */
function decodeLine(line: string): string {
  const bytes = Buffer.from(line, "latin1");
  return isUtf8(bytes) ? bytes.toString() : new TextDecoder("windows-1252").decode(bytes);
}
