// Files in and out: opening and saving a model, and downloading what a command writes.
import { element } from "./dom.ts";
import { mostBytes } from "./drafts.ts";
import { attempt } from "./notice.ts";
import type { Session } from "./session.ts";

// With the type of a text, a browser would add .txt to the name.
function download(name: string, content: string): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function openFiles(session: Session, files: File[]): void {
  for (const file of files) {
    attempt(`open ${file.name}`, async () => {
      if (file.size > mostBytes) throw new Error(`the page takes at most ${mostBytes >> 20} MB`);
      const text = await (await session.client()).decode(new Uint8Array(await file.arrayBuffer()));
      session.show(session.drafts.add({ name: file.name, text, options: "" }, false));
    });
  }
}

/** The options that make the command write a file of this name, for each button of the download menu. */
const outputs: Record<string, (name: string) => string[]> = {
  svg: (name) => ["--svg", name],
  html: (name) => ["--report", name],
  json: () => ["--format", "json"],
  csv: () => ["--format", "csv"],
  txt: () => [],
};

async function downloadOutput(session: Session, extension: string): Promise<void> {
  const { view, command } = session.results;
  const name = `${session.draft.name.replace(/\.[^.]*$/, "")}${view === "check" ? "" : `-${view}`}.${extension}`;
  const run = await (await session.client()).run([...command, ...(outputs[extension]?.(name) ?? [])]);
  const content = ["svg", "html"].includes(extension) ? run.files[name] : run.output;
  if (!content) throw new Error(run.errors.split("\n")[0]);
  download(name, content);
}

export function setUpFiles(session: Session): void {
  const picker = element("picker", HTMLInputElement);
  picker.onchange = () => {
    openFiles(session, [...(picker.files ?? [])]);
    picker.value = "";
  };
  const open = () => picker.click();
  const save = () => {
    download(session.draft.name, session.draft.text);
    session.drafts.noteSaved(session.draft);
  };
  element("open", HTMLButtonElement).onclick = open;
  element("save", HTMLButtonElement).onclick = save;
  addEventListener("keydown", (event) => {
    const action =
      (event.ctrlKey || event.metaKey) && !event.altKey ? { o: open, s: save }[event.key] : undefined;
    if (action) event.preventDefault();
    action?.();
  });

  // Before the editor gets the file, which would put its text into the present draft.
  const takeDrop = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") openFiles(session, [...event.dataTransfer.files]);
  };
  addEventListener("dragover", takeDrop, true);
  addEventListener("drop", takeDrop, true);

  for (const button of document.querySelectorAll<HTMLButtonElement>("#downloads button")) {
    button.onclick = () => attempt("download this", () => downloadOutput(session, button.value));
  }
}
