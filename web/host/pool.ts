// The workers that do the server's jobs. WebAssembly cannot be interrupted, so a job is stopped by ending its worker.
import type { Files, FromWorker, Spawn, Thread, ToWorker } from "./messages.ts";

/** A job that is stopped gets this long to end by itself, which saves starting another worker. */
const graceMilliseconds = 150;
/** A job that takes longer has its progress shown. */
const patienceMilliseconds = 400;
/** A browser takes seconds to end a busy worker. So after a slow job, the next waits for a pause in typing. */
const pauseMilliseconds = 300;
/** A module never gives memory back, so a worker that has grown beyond this is replaced. */
const mostIdleBytes = 128 << 20;

interface Job {
  id: number;
  stage: string;
  worker?: Worker;
  began: number;
  isStopped: boolean;
  timer?: ReturnType<typeof setTimeout>;
}

interface Worker {
  thread: Thread;
  job?: Job;
}

export class Pool {
  readonly #spawn: Spawn;
  readonly #tell: (news: ToWorker) => void;
  readonly #workers = new Set<Worker>();
  readonly #jobs = new Map<number, Job>();
  #wasSlow = false;

  /** `tell` passes what becomes of a job to the server. */
  constructor(spawn: Spawn, tell: (news: ToWorker) => void) {
    this.#spawn = spawn;
    this.#tell = tell;
    this.#idleWorker();
  }

  start(id: number, text: string, files: Files): void {
    const job: Job = { id, stage: "checking", began: 0, isStopped: false };
    this.#jobs.set(id, job);
    const begin = () => {
      job.began = performance.now();
      job.worker = this.#idleWorker();
      job.worker.job = job;
      job.worker.thread.postMessage({ kind: "work", job: text, files });
      job.timer = setTimeout(() => this.#showProgress(job), patienceMilliseconds);
    };
    if (this.#wasSlow) job.timer = setTimeout(begin, pauseMilliseconds);
    else begin();
  }

  stop(id: number): void {
    const job = this.#jobs.get(id);
    if (!job) return;
    clearTimeout(job.timer);
    job.isStopped = true;
    job.timer = setTimeout(() => this.#end(job, false), graceMilliseconds);
  }

  /** The next job is not one of a burst of edits, and need not wait. */
  hurry(): void {
    this.#wasSlow = false;
  }

  close(): void {
    for (const job of this.#jobs.values()) clearTimeout(job.timer);
    for (const { thread } of this.#workers) thread.terminate();
  }

  #idleWorker(): Worker {
    const idle = [...this.#workers].find((worker) => !worker.job);
    if (idle) return idle;
    const worker: Worker = { thread: this.#spawn((message) => this.#hear(worker, message)) };
    this.#workers.add(worker);
    return worker;
  }

  #showProgress(job: Job): void {
    job.timer = undefined;
    this.#tell({ kind: "progress", id: job.id, text: job.stage });
  }

  #hear(worker: Worker, message: FromWorker): void {
    const { job } = worker;
    if (!job) {
      this.#dismiss(worker);
    } else if (message.kind === "stage") {
      job.stage = message.stage;
      if (job.timer === undefined) this.#showProgress(job);
    } else if (message.kind === "answer") {
      if (!job.isStopped) this.#tell({ kind: "finish", id: job.id, text: message.answer });
      this.#end(job, message.bytes <= mostIdleBytes);
    } else if (message.kind === "crash") {
      this.#tell({ kind: "fail", id: job.id, text: message.reason });
      this.#end(job, false);
    }
  }

  #end(job: Job, keepsWorker: boolean): void {
    clearTimeout(job.timer);
    this.#jobs.delete(job.id);
    if (!job.worker) return;
    this.#wasSlow = performance.now() - job.began > graceMilliseconds;
    job.worker.job = undefined;
    if (keepsWorker) return;
    this.#dismiss(job.worker);
    this.#idleWorker();
  }

  #dismiss(worker: Worker): void {
    this.#workers.delete(worker);
    worker.thread.terminate();
  }
}
