import { setImmediate } from "node:timers/promises";
import type { LimitFunction } from "p-limit";
import type { Progress } from "../base/scan-control.js";
import type { Thread } from "../base/thread.js";
import type { RowWriter } from "../classfile/row-writer.js";
import type { OpenFiles } from "../sources/open/open-files.js";
import { runTableJob, type TableJob, type TableOutput } from "./table-job.js";

/** A job's bytes are read only when a thread has room for it. */
export interface TableTask {
  classes: number;
  /** `used` are the bytes of an earlier job. */
  prepare(used: Uint8Array | undefined): TableJob;
  finish(output: TableOutput): void;
}

// A thread takes about as long to start as this many classes take to read.
const CLASSES_PER_THREAD = 4000;
const MAX_THREADS = 4;
// Enough that a thread never waits while the main one is busy with a job of its own.
const JOBS_IN_FLIGHT = 4;

/** Does the tasks, on other threads too where there are many. What a thread fails to do is done on this one. */
export async function runTableTasks(
  tasks: TableTask[],
  writer: RowWriter,
  { control, threads }: OpenFiles,
  phase: Progress["phase"],
): Promise<void> {
  const classes = tasks.reduce((sum, task) => sum + task.classes, 0);
  const queue = [...tasks].reverse();
  const wanted = Math.min(MAX_THREADS, classes / CLASSES_PER_THREAD);
  const limitTo = wanted >= 1 ? (await import("p-limit")).default : undefined;
  const helpers = limitTo ? threads.start(wanted) : [];
  const feeding = Promise.all(
    helpers.flatMap((thread) => (limitTo ? feed(thread, queue, tasks.length, limitTo(JOBS_IN_FLIGHT)) : [])),
  );
  // An error in reading a file must end this thread's work too, and is raised below.
  feeding.catch(() => (queue.length = 0));
  const workHere = async (): Promise<void> => {
    let output: TableOutput | undefined;
    for (let task = queue.pop(); task; task = queue.pop()) {
      task.finish((output = runTableJob(task.prepare(output?.used), writer)));
      if (helpers.length > 0) await setImmediate();
      await control.step(phase, tasks.length - queue.length, tasks.length);
    }
  };
  try {
    await control.step(phase, 0, tasks.length);
    await workHere();
    const jobsOnThreads = (await feeding).reduce((sum, done) => sum + done, 0);
    await workHere();
    control.debug("read classes", { classes, jobs: tasks.length, jobsOnThreads });
  } finally {
    queue.length = 0;
  }
}

/** Keeps one thread busy until the queue is empty, and returns how many jobs it did. */
async function feed(thread: Thread, queue: TableTask[], turns: number, limit: LimitFunction): Promise<number> {
  const used: Uint8Array[] = [];
  let done = 0;
  const takeTurn = async (): Promise<void> => {
    // The last jobs are left to the main thread, which would otherwise wait for those in flight.
    const task = thread.hasEnded || queue.length <= thread.backlog ? undefined : queue.pop();
    if (!task) return;
    const job = task.prepare(used.pop());
    const output = await thread.ask<TableOutput>(job, [job.batch.bytes.buffer as ArrayBuffer]);
    if (!output) queue.push(task);
    else {
      task.finish(output);
      used.push(output.used);
      done++;
    }
  };
  await limit.map(Array.from({ length: turns }), takeTurn);
  return done;
}
