// The page's end of the Language Server Protocol. It has one document open, which is the one in the editor.
import {
  BrowserMessageReader,
  BrowserMessageWriter,
  CancellationToken,
  type Diagnostic,
  type InitializeResult,
  type MessageConnection,
  type Position,
  type Range,
  createMessageConnection,
} from "vscode-languageserver-protocol/browser";
import type { Files, FromWorker, Run, Spawn } from "../host/messages.ts";
import { LanguageServer } from "../host/server.ts";

/** As server/findings.hpp has them. */
export interface Findings {
  diagnostics: (Diagnostic & { message: string })[];
  fates: { range: Range; position: Position; label: string; tone: string; summary: string }[];
  fixes: { diagnostic: number; title: string; range: Range; text: string }[];
}

export interface Listener {
  /** Always about the present text and options. `pane` is empty if the check has no result. */
  checked: (findings: Findings, pane: string) => void;
  /** What a long job is doing, or nothing once none is at work. */
  progress: (stage: string | undefined) => void;
  crashed: (reason: string) => void;
  files: () => Files;
}

const workerScript = URL.createObjectURL(new Blob([built.worker], { type: "text/javascript" }));

const spawn: Spawn = (listen) => {
  const worker = new Worker(workerScript);
  worker.onmessage = ({ data }: MessageEvent<FromWorker>) => listen(data);
  worker.onerror = (event) => listen({ kind: "crash", reason: event.message || "a worker could not start" });
  return worker;
};

export class Client {
  /** The names of the kinds of semantic token. */
  readonly tokenTypes: Promise<string[]>;
  readonly #connection: MessageConnection;
  readonly #stages = new Map<number, string>();
  #uri = "";
  #version = 0;

  constructor(module: WebAssembly.Module, listener: Listener) {
    const { port1: ours, port2: its } = new MessageChannel();
    const connection = createMessageConnection(
      new BrowserMessageReader(ours),
      new BrowserMessageWriter(ours),
    );
    const server = new LanguageServer({
      module,
      spawn,
      files: listener.files,
      send: (message) => its.postMessage(message),
      crashed(reason) {
        connection.dispose();
        listener.crashed(reason);
      },
    });
    its.onmessage = ({ data }: MessageEvent<object>) => server.receive(data);

    connection.onNotification(
      "sate/checked",
      (news: { version: number; findings: Findings; pane: string }) => {
        if (news.version === this.#version) listener.checked(news.findings, news.pane);
      },
    );
    connection.onRequest("window/workDoneProgress/create", () => null);
    connection.onUnhandledProgress(({ token, value }) => {
      const { kind, message } = value as { kind: string; message: string };
      if (kind === "end") this.#stages.delete(Number(token));
      else this.#stages.set(Number(token), message);
      listener.progress([...this.#stages.values()].at(-1));
    });
    connection.listen();
    this.#connection = connection;

    // The server takes messages in their order, so those that follow need not wait for this answer.
    this.tokenTypes = connection
      .sendRequest<InitializeResult>("initialize", {
        capabilities: { window: { workDoneProgress: true } },
        initializationOptions: { pane: true },
      })
      .then(({ capabilities }) => capabilities.semanticTokensProvider?.legend.tokenTypes ?? []);
  }

  /** The name tells the language, unless the text is plainly in another. */
  open(name: string, text: string, options: string[]): void {
    if (this.#uri) this.#notify("textDocument/didClose", { textDocument: { uri: this.#uri } });
    this.#uri = `model:/${encodeURIComponent(name.toWellFormed())}`;
    this.#notify("workspace/didChangeConfiguration", { settings: { sate: { options } } });
    this.#notify("textDocument/didOpen", {
      textDocument: { uri: this.#uri, version: ++this.#version, text },
    });
  }

  change(text: string): void {
    this.#notify("textDocument/didChange", {
      textDocument: { uri: this.#uri, version: ++this.#version },
      contentChanges: [{ text }],
    });
  }

  /** A request about the document. Null if it has no answer, or the text has changed meanwhile. */
  async ask<Result>(method: string, position?: Position): Promise<Result | null> {
    const version = this.#version;
    const params = { textDocument: { uri: this.#uri }, position };
    const result = await this.#connection
      .sendRequest<Result>(`textDocument/${method}`, params)
      .catch(() => null);
    return version === this.#version ? result : null;
  }

  /** Runs a command line on the document. Fails if that is cancelled, or the text changes. */
  run(words: string[], cancellation: CancellationToken = CancellationToken.None): Promise<Run> {
    const params = { command: "sate.run", arguments: [this.#uri, ...words] };
    return this.#connection.sendRequest<Run>("workspace/executeCommand", params, cancellation);
  }

  /** The text of a file, read as the command line reads it. */
  decode(bytes: Uint8Array): Promise<string> {
    return this.#connection.sendRequest<string>("sate/decode", { bytes: [...bytes] });
  }

  stopLongJobs(): void {
    for (const token of this.#stages.keys()) this.#notify("window/workDoneProgress/cancel", { token });
  }

  #notify(method: string, params: object): void {
    void this.#connection.sendNotification(method, params);
  }
}
