import type { Transferable, Worker } from "node:worker_threads";

/** Another thread, which answers its questions in order. */
export class Thread {
  hasEnded = false;
  readonly exit: Promise<void>;
  private readonly waiting: ((answer: unknown) => void)[] = [];

  constructor(readonly worker: Worker) {
    worker.on("message", (answer) => this.waiting.shift()?.(answer));
    this.exit = new Promise((resolve) => {
      worker.once("exit", () => {
        this.hasEnded = true;
        for (const resume of this.waiting.splice(0)) resume(undefined);
        resolve();
      });
    });
  }

  /** How many questions it has not answered. */
  get backlog(): number {
    return this.waiting.length;
  }

  /** Undefined if the thread ends first. */
  ask<Answer>(question: object, transferred: Transferable[] = []): Promise<Answer | undefined> {
    if (this.hasEnded) return Promise.resolve(undefined);
    this.worker.postMessage(question, transferred);
    return new Promise((resolve) => this.waiting.push((answer) => resolve(answer as Answer | undefined)));
  }
}
