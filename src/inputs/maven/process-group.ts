import { spawn, spawnSync } from "node:child_process";

export const HAS_PROCESS_GROUPS = process.platform !== "win32";
/** How long a program may take to end before it is killed. */
export const GRACE_SECONDS = 5;

/** Ends a program and its children. */
export function stopGroup(pid: number | undefined, signal: "SIGTERM" | "SIGKILL"): void {
  if (pid === undefined) return;
  try {
    if (HAS_PROCESS_GROUPS) process.kill(-pid, signal);
    else spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
  } catch {
    // It has ended already.
  }
}

// Its input is the group's id and nothing more, so the second `read` returns only when the system closes our end of the pipe.
const WATCHDOG = `if read -r group; then
  read -r line
  kill -s TERM -- "-$group"
  left=${GRACE_SECONDS}
  while kill -s 0 -- "-$group"; do
    if [ $((left -= 1)) -lt 0 ]; then kill -s KILL -- "-$group"; break; fi
    command -p sleep 1
  done
fi
command -p rm -rf -- "$1"`;

export interface Watchdog {
  watch(pid: number | undefined): void;
  dismiss(): Promise<unknown>;
}

/**
 * If this process dies, even by SIGKILL, a shell that outlives it stops the group and removes its scratch folder.
 * That takes no signal listener. Start it before the program, which would otherwise be unwatched meanwhile.
 */
export function startWatchdog(scratch: string): Watchdog {
  if (!HAS_PROCESS_GROUPS) return { watch: () => undefined, dismiss: () => Promise.resolve() };
  const shell = spawn("/bin/sh", ["-c", WATCHDOG, "classclash-watchdog", scratch], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  // A system without a shell goes unwatched.
  const ended = new Promise((resolve) => shell.on("error", resolve).once("close", resolve));
  return {
    watch(pid) {
      if (pid !== undefined && shell.pid !== undefined) shell.stdin.on("error", () => undefined).write(`${pid}\n`);
    },
    dismiss() {
      if (shell.pid !== undefined) shell.kill("SIGKILL");
      return ended;
    },
  };
}
