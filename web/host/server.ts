// The language server in workers, for the page and for the extension.
import type { Files, Spawn, Thread } from "./messages.ts";
import { Pool } from "./pool.ts";

export interface Surroundings {
  module: WebAssembly.Module;
  spawn: Spawn;
  /** Takes a message of the server. */
  send: (message: unknown) => void;
  /** The server has ended for this reason, and has to be started again. */
  crashed: (reason: string) => void;
  files: () => Files;
}

export class LanguageServer {
  readonly #thread: Thread;
  readonly #pool: Pool;

  constructor({ module, spawn, send, crashed, files }: Surroundings) {
    const spawnWithModule: Spawn = (listen) => {
      const thread = spawn(listen);
      thread.postMessage({ kind: "module", module });
      return thread;
    };
    this.#thread = spawnWithModule((message) => {
      if (message.kind === "send") send(JSON.parse(message.message));
      if (message.kind === "start") this.#pool.start(message.id, message.job, files());
      if (message.kind === "stop") this.#pool.stop(message.id);
      if (message.kind === "crash") {
        this.close();
        crashed(message.reason);
      }
    });
    this.#pool = new Pool(spawnWithModule, (news) => this.#thread.postMessage(news));
  }

  receive(message: { method?: string }): void {
    if (message.method === "textDocument/didOpen") this.#pool.hurry();
    // An edit can leave half of a character behind, which UTF-8 cannot hold.
    const whole = (_: string, value: unknown) => (typeof value === "string" ? value.toWellFormed() : value);
    this.#thread.postMessage({ kind: "receive", message: JSON.stringify(message, whole) });
  }

  close(): void {
    this.#thread.terminate();
    this.#pool.close();
  }
}
