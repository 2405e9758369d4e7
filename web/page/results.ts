// The right half of the page: the verdict as the text is typed, and the other commands, each under a tab.
import { CancellationTokenSource } from "vscode-languageserver-protocol/browser";
import type { Client, Findings } from "./client.ts";
import { element, make } from "./dom.ts";
import type { Editor } from "./editor.ts";
import type { FromFrame, ToFrame } from "./frame-messages.ts";
import { chosenOptions, lineOf, wordsIn } from "./options.ts";

const formOf = (view: string) => element(`${view}-options`, HTMLFormElement);

/** The command line of each tab. That of the first is what the server runs after every edit anyway. */
const commands = {
  check: () => ["check", ...chosenOptions()],
  each: () => ["check", "--compromise", "each", ...chosenOptions("--compromise")],
  compare: () => ["compare", ...wordsIn(formOf("compare")), ...chosenOptions("--prove")],
  clauses: () => ["translate", "--to", "clauses", ...wordsIn(formOf("clauses")), ...chosenOptions("--prove")],
};
type View = keyof typeof commands;

/** A browser is slow to lay out more text than this. */
const mostShownCharacters = 300_000;

export class Results {
  readonly #frame = element("report", HTMLIFrameElement);
  readonly #text = element("output", HTMLPreElement);
  readonly #problems = element("problems", HTMLElement);
  readonly #tabs = [...document.querySelectorAll<HTMLButtonElement>("[role=tab]")];
  readonly #frameReady = new Promise((resolve) => (this.#frame.onload = resolve));
  readonly #editor: Editor;
  readonly #client: () => Client | undefined;
  #view: View = "check";
  #model = { id: "", name: "" };
  #checked: { findings: Findings; pane: string } | undefined;
  #running: CancellationTokenSource | undefined;

  constructor(editor: Editor, client: () => Client | undefined) {
    this.#editor = editor;
    this.#client = client;
    this.#frame.srcdoc = built.frame;
    addEventListener("message", ({ source, data }: MessageEvent<FromFrame>) => {
      if (source !== this.#frame.contentWindow) return;
      if (data.kind === "moved") editor.markMove(data.line, data.byUser);
      else editor.goTo({ line: data.line - 1, character: 0 });
    });
    for (const [index, tab] of this.#tabs.entries()) {
      tab.onclick = () => this.#select(tab.value as View);
      tab.onkeydown = ({ key }) => {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
        const next = step === undefined ? undefined : this.#tabs.at((index + step) % this.#tabs.length);
        next?.focus();
        next?.click();
      };
    }
    for (const view of ["compare", "clauses"]) {
      formOf(view).onchange = () => this.#refresh();
      formOf(view).onsubmit = (event) => event.preventDefault();
    }
  }

  get view(): View {
    return this.#view;
  }

  get command(): string[] {
    return commands[this.#view]();
  }

  tell(message: ToFrame): void {
    void this.#frameReady.then(() => this.#frame.contentWindow?.postMessage(message, "*"));
  }

  showGoal(goal: number): void {
    if (this.#view !== "check") this.#select("check");
    this.tell({ kind: "goal", goal });
  }

  /** The text, its options or the model itself have changed, and the server has been told. */
  outdate(id: string, name: string): void {
    if (id !== this.#model.id) this.#clear();
    this.#model = { id, name };
    this.#checked = undefined;
    this.#refresh();
  }

  showCheck(findings: Findings, pane: string): void {
    this.#checked = { findings, pane };
    this.#refresh();
  }

  #select(view: View): void {
    this.#view = view;
    for (const tab of this.#tabs) {
      tab.ariaSelected = String(tab.value === view);
      tab.tabIndex = tab.value === view ? 0 : -1;
    }
    element("results", HTMLElement).dataset.view = view;
    this.#clear();
    this.#refresh();
  }

  #clear(): void {
    this.#frame.hidden = this.#text.hidden = true;
    this.#problems.replaceChildren();
    this.#editor.markMove(0, false);
  }

  // Another command waits for the check, which tells at once if the text has an error.
  #refresh(): void {
    this.#running?.cancel();
    this.#running = undefined;
    element("command", HTMLElement).textContent = lineOf(["sate", ...this.command, this.#model.name]);
    this.#setState("waiting");
    if (!this.#checked) return;
    const { findings, pane } = this.#checked;
    const hasErrors = findings.diagnostics.some(({ severity }) => severity === 1);
    if (!pane && (hasErrors || this.#view === "check")) this.#showProblems(findings);
    else if (this.#view === "check") this.#show(pane, "", "");
    else void this.#run();
  }

  async #run(): Promise<void> {
    const running = (this.#running = new CancellationTokenSource());
    const words = this.#view === "clauses" ? this.command : [...this.command, "--report", "report.html"];
    const run = await this.#client()
      ?.run(words, running.token)
      .catch(() => undefined);
    if (!run || running !== this.#running) return;
    const page = run.files["report.html"];
    this.#show(page ?? "", page ? "" : run.output, page ? "" : run.errors);
  }

  #show(html: string, text: string, errors: string): void {
    this.#problems.replaceChildren(
      ...(errors ? [make("pre", { className: "remark caution" }, errors.trim())] : []),
    );
    this.#frame.hidden = !html;
    if (html) this.tell({ kind: "report", html, view: `${this.#model.id} ${this.#view}` });
    this.#text.hidden = !text;
    const rest = text.length > mostShownCharacters ? "\n… Download has all of it." : "";
    this.#text.textContent = text.slice(0, mostShownCharacters) + rest;
    this.#setState("current");
  }

  #showProblems({ diagnostics, fixes }: Findings): void {
    const entries = diagnostics.map(({ range: { start, end }, severity, message }, index) => {
      const isPlaced = end.line > 0 || end.character > 0;
      const goThere = make("button", { className: "place", onclick: () => this.#editor.goTo(start) });
      goThere.append(`line ${start.line + 1}`);
      const mends = fixes
        .filter((fix) => fix.diagnostic === index)
        .map((fix) => make("button", { onclick: () => this.#editor.mend(fix) }, fix.title));
      const className = `remark ${severity === 1 ? "bad" : "caution"}`;
      return make("div", { className }, ...(isPlaced ? [goThere] : []), make("p", {}, message), ...mends);
    });
    this.#problems.replaceChildren(...entries);
    this.#setState("failed");
  }

  // A report about an earlier text stays, faded, so that the page does not jump while a line is half typed.
  #setState(state: "waiting" | "current" | "failed"): void {
    document.body.dataset.state = state;
    element("shown", HTMLElement).inert = state === "failed";
  }
}
