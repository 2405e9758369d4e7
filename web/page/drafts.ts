// The user's models, kept in the browser's storage. Whatever is opened becomes a draft of its own, so nothing is ever
// overwritten. Each draft has its own key, so that two tabs do not undo each other's work.
import { notify } from "./notice.ts";

export interface Model {
  name: string;
  text: string;
  /** As on the command line. */
  options: string;
}

export interface Draft extends Model {
  readonly id: string;
  /** It is an example or an empty page that has not been edited, and goes when another draft is shown. */
  isUntouched: boolean;
}

/** Of a file or a link. */
export const mostBytes = 16 << 20;

const draftKey = "sate.1.draft.";
const settingKey = "sate.1.setting.";

/** Nothing if the text is not the JSON of a model. */
export function asModel(json: string): Model | undefined {
  try {
    const { name, text, options } = JSON.parse(json) as Record<string, unknown>;
    const isModel = typeof name === "string" && typeof text === "string" && typeof options === "string";
    return isModel ? { name, text, options } : undefined;
  } catch {
    return undefined;
  }
}

/** A browser may deny a page its storage, or have no room left in it. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export const setting = (name: string) =>
  withStorage((storage) => storage.getItem(settingKey + name)) ?? undefined;

export function keepSetting(name: string, value: string): void {
  withStorage((storage) => storage.setItem(settingKey + name, value));
}

export class Drafts {
  readonly #byId = new Map<string, Draft>();
  /** Those whose text the storage has not taken. */
  readonly #unstored = new Set<Draft>();

  /** `changed` is told of a draft that another tab has changed, or else of one that it has added or removed. */
  constructor(changed: (draft?: Draft) => void) {
    for (const key of withStorage((storage) => Object.keys(storage).sort()) ?? []) {
      this.#load(key, localStorage.getItem(key));
    }
    addEventListener("storage", ({ key, newValue }) => {
      if (key?.startsWith(draftKey)) changed(this.#load(key, newValue));
    });
    addEventListener("beforeunload", (event) => {
      if (this.#unstored.size > 0) event.preventDefault();
    });
  }

  /** The oldest first. */
  get all(): Draft[] {
    return [...this.#byId.values()];
  }

  find(id: string | undefined): Draft | undefined {
    return this.#byId.get(id ?? "");
  }

  /** A model that is there already is not added twice. */
  add({ name, text, options }: Model, isUntouched: boolean): Draft {
    text = text.replaceAll(/\r\n?/g, "\n");
    const same = this.all.find(
      (other) => other.name === name && other.text === text && other.options === options,
    );
    const id = `${Date.now()}-${Math.random().toString(36).slice(2, 8)}`;
    const draft = same ?? { id, name, text, options, isUntouched };
    draft.isUntouched &&= isUntouched;
    this.#store(draft);
    return draft;
  }

  change(draft: Draft, change: Partial<Model>): void {
    this.#store(Object.assign(draft, change, { isUntouched: false }));
  }

  remove(draft: Draft): void {
    this.#byId.delete(draft.id);
    this.#unstored.delete(draft);
    withStorage((storage) => storage.removeItem(draftKey + draft.id));
  }

  /** The user has a file with this text. */
  noteSaved(draft: Draft): void {
    this.#unstored.delete(draft);
  }

  #store(draft: Draft): void {
    this.#byId.set(draft.id, draft);
    const { id, ...content } = draft;
    const isStored = withStorage((storage) => {
      storage.setItem(draftKey + id, JSON.stringify(content));
      return true;
    });
    if (isStored) this.#unstored.delete(draft);
    if (isStored || draft.isUntouched || this.#unstored.has(draft)) return;
    this.#unstored.add(draft);
    notify(`The browser has no storage for ${draft.name}, so a reload would lose it. Save it as a file.`);
  }

  #load(key: string, json: string | null): Draft | undefined {
    if (!key.startsWith(draftKey)) return undefined;
    const id = key.slice(draftKey.length);
    const model = asModel(json ?? "");
    if (json === null || !model) {
      this.#byId.delete(id);
      return undefined;
    }
    const isUntouched = (JSON.parse(json) as Partial<Draft>).isUntouched === true;
    const draft = Object.assign(this.#byId.get(id) ?? { id }, model, { isUntouched });
    this.#byId.set(id, draft);
    return draft;
  }
}
