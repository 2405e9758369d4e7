// The extension for VS Code: a client for the language server, which runs as WebAssembly in workers.
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { MessageChannel, Worker } from "node:worker_threads";
import { type ExtensionContext, type Uri, ViewColumn, commands, window, workspace } from "vscode";
import {
  LanguageClient,
  type MessageTransports,
  PortMessageReader,
  PortMessageWriter,
} from "vscode-languageclient/node";
import type { Run, Spawn } from "../host/messages.ts";
import { LanguageServer } from "../host/server.ts";

let client: LanguageClient | undefined;

const options = () => workspace.getConfiguration("sate").get<string[]>("options", []);

async function startServer(context: ExtensionContext): Promise<MessageTransports> {
  const module = await WebAssembly.compile(await readFile(context.asAbsolutePath("module.wasm")));
  const spawn: Spawn = (listen) =>
    new Worker(context.asAbsolutePath("worker.cjs"))
      .on("message", listen)
      .on("error", (error) => listen({ kind: "crash", reason: String(error) }));
  const { port1: ours, port2: its } = new MessageChannel();
  const server = new LanguageServer({
    module,
    spawn,
    files: () => new Map(),
    send: (message) => its.postMessage(message),
    crashed(reason) {
      void window.showErrorMessage(`sate: ${reason}`);
      void client?.restart();
    },
  });
  its.on("message", (message: { method?: string }) => {
    if (message.method === "exit") server.close();
    else server.receive(message);
  });
  return { reader: new PortMessageReader(ours), writer: new PortMessageWriter(ours) };
}

/** Opens the page of --report beside the editor, and renews it whenever the model is saved. */
function showReport(uri: Uri, server: LanguageClient): void {
  const title = `Report on ${basename(uri.path)}`;
  const panel = window.createWebviewPanel("sate.report", title, ViewColumn.Beside, {
    enableScripts: true,
    localResourceRoots: [],
  });
  let isOpen = true;
  async function renew(): Promise<void> {
    const words = ["check", "--timeout", "30", ...options(), "--report", "report.html"];
    const run = await commands.executeCommand<Run | null>(
      "sate.run",
      server.code2ProtocolConverter.asUri(uri),
      ...words,
    );
    if (!isOpen) return;
    panel.webview.html = run?.files["report.html"] ?? "<p>There is no report. The editor shows why.</p>";
  }
  const saving = workspace.onDidSaveTextDocument((saved) => {
    if (saved.uri.toString() === uri.toString()) void renew();
  });
  panel.onDidDispose(() => {
    isOpen = false;
    saving.dispose();
  });
  void renew();
}

export async function activate(context: ExtensionContext): Promise<void> {
  const manifest = context.extension.packageJSON as { contributes: { languages: { id: string }[] } };
  const started = new LanguageClient("sate", "sate", () => startServer(context), {
    documentSelector: manifest.contributes.languages.flatMap(({ id }) =>
      ["file", "untitled"].map((scheme) => ({ language: id, scheme })),
    ),
    initializationOptions: () => ({ options: options() }),
  });
  client = started;
  context.subscriptions.push(
    commands.registerCommand("sate.showReport", () => {
      const uri = window.activeTextEditor?.document.uri;
      if (uri) showReport(uri, started);
    }),
    workspace.onDidChangeConfiguration((change) => {
      if (!change.affectsConfiguration("sate")) return;
      void started.sendNotification("workspace/didChangeConfiguration", {
        settings: { sate: { options: options() } },
      });
    }),
  );
  await started.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
