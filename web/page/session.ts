// Keeps the draft that is shown, the editor, the language server and the results in step.
import { Client, type Findings } from "./client.ts";
import { element } from "./dom.ts";
import { type Draft, Drafts, type Model, keepSetting, setting } from "./drafts.ts";
import { Editor } from "./editor.ts";
import { example, firstExample } from "./examples.ts";
import { chosenOptions, onOptionsChanged, showOptions } from "./options.ts";
import { showProgress } from "./progress.ts";
import { Results } from "./results.ts";

const noFindings: Findings = { diagnostics: [], fates: [], fixes: [] };
export const emptyModel: Model = { name: "protocol.AnB", text: "", options: "" };

export class Session {
  readonly drafts = new Drafts((draft) => this.#takeFromOtherTab(draft));
  readonly editor = new Editor(element("editor", HTMLElement), {
    client: () => this.#client,
    edited: (text) => this.#edited(text),
    chooseGoal: (goal) => this.results.showGoal(goal),
  });
  readonly results = new Results(this.editor, () => this.#client);
  readonly #list = element("drafts", HTMLSelectElement);
  readonly #module: Promise<WebAssembly.Module>;
  #client: Client | undefined;
  #draft: Draft;

  /** Each tab comes back to its own draft, and a new tab to the one that was shown last. */
  constructor(module: Promise<WebAssembly.Module>) {
    this.#module = module;
    this.#draft =
      this.drafts.find((history.state as { draft?: string } | null)?.draft) ??
      this.drafts.find(setting("draft")) ??
      this.drafts.all.at(-1) ??
      this.drafts.add(example(firstExample), true);
    this.#list.onchange = () => this.show(this.drafts.find(this.#list.value) ?? this.#draft);
    onOptionsChanged((options) => this.change({ options }));
    this.show(this.#draft);
  }

  get draft(): Draft {
    return this.#draft;
  }

  /** Starts the language server, if it is not running. */
  async client(): Promise<Client> {
    const module = await this.#module;
    if (this.#client) return this.#client;
    this.#client = new Client(module, {
      checked: (findings, pane) => this.#checked(findings, pane),
      progress: (stage) => showProgress(stage, () => this.#client?.stopLongJobs()),
      crashed: (reason) => this.#crashed(reason),
      files: () => {
        const byName = [...Map.groupBy(this.drafts.all, ({ name }) => name)];
        return new Map(byName.map(([name, drafts]) => [name, drafts.map(({ text }) => text)]));
      },
    });
    this.#reopen();
    return this.#client;
  }

  show(draft: Draft): void {
    if (draft !== this.#draft && this.#draft.isUntouched) this.drafts.remove(this.#draft);
    this.#draft = draft;
    history.replaceState({ draft: draft.id }, "");
    keepSetting("draft", draft.id);
    showOptions(draft.options);
    this.editor.show(draft.id, draft.text);
    this.#reopen();
  }

  change(change: Partial<Model>): void {
    this.drafts.change(this.#draft, change);
    this.#reopen();
  }

  removeDraft(): void {
    this.drafts.remove(this.#draft);
    this.show(this.drafts.all.at(-1) ?? this.drafts.add(emptyModel, true));
  }

  #reopen(): void {
    const { name, text } = this.#draft;
    document.title = `${name} · sate`;
    this.#listDrafts();
    this.#client?.open(name, text, chosenOptions());
    this.#outdate();
  }

  #edited(text: string): void {
    if (text !== this.#draft.text) this.drafts.change(this.#draft, { text });
    this.#client?.change(text);
    this.#outdate();
  }

  #outdate(): void {
    this.results.outdate(this.#draft.id, this.#draft.name);
    document.body.classList.add("is-checking");
    if (this.#client) void this.editor.colour(this.#client).catch(() => undefined);
    else this.client().catch(() => undefined);
  }

  // An empty editor is no mistake.
  #checked(findings: Findings, pane: string): void {
    const isEmpty = this.#draft.text.trim() === "";
    document.body.classList.remove("is-checking");
    document.body.classList.toggle("is-empty", isEmpty);
    this.editor.showFindings(isEmpty ? noFindings : findings);
    this.results.showCheck(isEmpty ? noFindings : findings, pane);
    const fates = [...Map.groupBy(findings.fates, ({ label }) => label)];
    element("announcement", HTMLElement).textContent = pane
      ? `Goals: ${fates.map(([label, alike]) => `${alike.length} ${label}`).join(", ")}`
      : "";
  }

  // The next edit starts the server again. To do so at once would meet the same text.
  #crashed(reason: string): void {
    this.#client = undefined;
    showProgress(undefined);
    const start = { line: 0, character: 0 };
    const failure = { range: { start, end: start }, code: "inconclusive", message: `no verdict: ${reason}` };
    this.#checked({ ...noFindings, diagnostics: [failure] }, "");
  }

  // A draft that another tab has removed stays in this one, and is stored again if it is edited.
  #takeFromOtherTab(draft: Draft | undefined): void {
    if (draft?.id === this.#draft.id) {
      this.#draft = draft;
      showOptions(draft.options);
      this.editor.replaceText(draft.text);
    }
    if (draft === this.#draft || this.#draft.text.includes("include")) this.#reopen();
    this.#listDrafts();
  }

  #listDrafts(): void {
    const seen = new Map<string, number>();
    const options = [...new Set([...this.drafts.all, this.#draft])].map(({ id, name }) => {
      const number = (seen.get(name) ?? 0) + 1;
      seen.set(name, number);
      return new Option(number > 1 ? `${name} (${number})` : name, id, false, id === this.#draft.id);
    });
    this.#list.replaceChildren(...options);
  }
}
