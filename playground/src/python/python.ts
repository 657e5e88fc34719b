/** The page's end of a worker. Questions wait their turn here, so a crash or a Stop costs only the one under way. */

import type { FromWorker, PythonFiles, Questions, ToWorker } from "./protocol";

export interface Runtime {
  workerUrl: string;
  files: PythonFiles;
}

export class Interrupted extends Error {
  constructor() {
    super("That took too long, and was given up.");
  }
}

interface Job {
  message: ToWorker;
  resolve: (json: string) => void;
  reject: (error: Error) => void;
  progress?: (json: string) => void;
  since?: number;
}

export class Python {
  private worker: Worker | undefined;
  private current: Job | undefined;
  private waiting: Job[] = [];
  private runtime: Runtime | undefined;
  private refusal: Error | undefined;
  /** Whether the present worker has answered no question yet. */
  private fresh = true;
  /** Whether it has started, and so can take a question without a long wait. */
  ready = false;
  /** Whether it has ever been ready. */
  hasStarted = false;

  /** Questions may be asked before this. */
  start(runtime: Runtime): Promise<unknown> {
    this.runtime = runtime;
    this.ready = false;
    this.worker?.terminate();
    const worker = new Worker(runtime.workerUrl, { type: "module" });
    this.worker = worker;
    // A worker that has been replaced may still be heard from.
    const receive = (message: FromWorker) => {
      if (worker === this.worker) this.receive(message);
    };
    worker.onmessage = (event: MessageEvent<FromWorker>) => receive(event.data);
    worker.onerror = (event) => receive({ kind: "failure", reason: event.message || "The browser refused to run it." });
    return new Promise((resolve, reject) => {
      this.send({ message: { kind: "start", files: runtime.files }, resolve, reject });
    });
  }

  /** Fails every question with this error, also those that wait; or takes questions again. */
  refuse(error: Error | undefined): void {
    this.refusal = error;
    if (error) for (const job of this.waiting.splice(0)) job.reject(error);
  }

  /** `progress` is given what is known so far, which has the shape of the answer. */
  async ask<Question extends keyof Questions>(
    question: Question,
    parameters: Questions[Question][0],
    progress?: (soFar: Questions[Question][1]) => void,
  ): Promise<Questions[Question][1]> {
    if (this.refusal) throw this.refusal;
    const read = (json: string) => JSON.parse(json) as Questions[Question][1];
    const json = await new Promise<string>((resolve, reject) => {
      this.waiting.push({
        message: { kind: "ask", question, parameters: JSON.stringify(parameters) },
        resolve,
        reject,
        progress: (soFar) => progress?.(read(soFar)),
      });
      this.sendNext();
    });
    return read(json);
  }

  /** Milliseconds that the question under way has taken. */
  get busyFor(): number {
    return this.ready && this.current?.since ? performance.now() - this.current.since : 0;
  }

  /** Without cross-origin isolation, which static hosts lack, ending the worker is the only way to stop Python. */
  interrupt(): void {
    if (this.ready && this.current) this.replaceWorker(new Interrupted());
  }

  /** Gives up every question, asked or waiting. */
  cancelAll(): void {
    for (const job of this.waiting.splice(0)) job.reject(new Interrupted());
    this.interrupt();
  }

  private replaceWorker(reason: Error): void {
    this.current?.reject(reason);
    if (this.runtime) this.start(this.runtime).catch(console.warn);
  }

  private send(job: Job): void {
    this.current = { ...job, since: performance.now() };
    this.worker?.postMessage(job.message);
  }

  private sendNext(): void {
    if (this.current || !this.waiting[0]) return;
    if (this.ready) this.send(this.waiting.shift()!);
    else if (this.runtime) this.start(this.runtime).catch(console.warn);
  }

  private receive(message: FromWorker): void {
    if (message.kind === "progress") {
      this.current?.progress?.(message.json);
    } else if (message.kind === "answer") {
      this.current?.resolve(message.json);
      this.fresh = !this.ready;
      this.current = undefined;
      this.ready = true;
      this.hasStarted = true;
      this.sendNext();
    } else if (this.ready) {
      // After a fault, and above all after an overflow of the stack, Python's state cannot be trusted.
      // Freeing what an earlier text left behind can overflow it too, so only a fresh worker's failure is believed.
      if (this.current && !this.fresh) {
        this.waiting.unshift(this.current);
        this.current = undefined;
      }
      this.replaceWorker(new Error(message.reason));
    } else {
      for (const job of [this.current, ...this.waiting.splice(0)]) job?.reject(new Error(message.reason));
      this.current = undefined;
    }
  }
}

/** Runs `work` at each call; but calls that come while it is under way become one further run. */
export function oneAtATime(work: () => Promise<void>): () => void {
  let busy = false;
  let again = false;
  const run = (): void => {
    again = busy;
    if (busy) return;
    busy = true;
    void work().finally(() => {
      busy = false;
      if (again) run();
    });
  };
  return run;
}
