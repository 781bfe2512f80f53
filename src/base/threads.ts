import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { causeOf } from "./errors.js";
import { threadProgram } from "./packaging.js";
import type { ScanControl } from "./scan-control.js";
import { Thread } from "./thread.js";

/** Threads that share a job with the main one, which must be able to do all of it alone. */
export class Threads {
  private readonly started: Thread[] = [];

  constructor(private readonly control: ScanControl) {}

  /** Starts threads until there are as many of `wanted` as there is room for, and gives those that are running. */
  start(wanted: number): Thread[] {
    const count = Math.min(Math.floor(wanted), availableParallelism() - 1);
    const failed = (error: unknown): void => this.control.debug("a thread failed", { cause: causeOf(error) });
    try {
      while (this.started.length < count) {
        const program = threadProgram();
        if (program === undefined) break;
        // Their garbage is mostly buffers, which only a collection frees: a small young generation keeps those few.
        const resourceLimits = { maxYoungGenerationSizeMb: 4 };
        const options = { eval: typeof program === "string", execArgv: [], resourceLimits };
        this.started.push(new Thread(new Worker(program, options).on("error", failed)));
      }
    } catch (error) {
      failed(error);
    }
    return this.running;
  }

  get running(): Thread[] {
    return this.started.filter(({ hasEnded }) => !hasEnded);
  }

  /** Node closes any file that one has open. */
  async stop(): Promise<void> {
    for (const { worker } of this.running) void worker.terminate();
    await Promise.all(this.started.map(({ exit }) => exit));
  }
}
