// The controls under the editor. Each is named for an option of the command line, and the last takes any others.
import { element } from "./dom.ts";

const form = element("options", HTMLFormElement);
const further = element("further-options", HTMLInputElement);

export const wordsOf = (line: string): string[] =>
  [...line.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)].map((found) => found[1] ?? found[2] ?? found[0]);

export const lineOf = (words: string[]): string =>
  words
    .map((word) => (/^[^\s"']+$/.test(word) ? word : word.includes('"') ? `'${word}'` : `"${word}"`))
    .join(" ");

/** The options that the controls of a form stand for, without those that are `omitted`. */
export function wordsIn(controls: HTMLFormElement, omitted: string[] = []): string[] {
  return [...new FormData(controls)].flatMap(([name, value]) => {
    if (typeof value !== "string" || value === "" || omitted.includes(name)) return [];
    return value === "on" ? [name] : [name, value];
  });
}

/** An option with a control may stand in the last field too, and is omitted there as well. */
export function chosenOptions(...omitted: string[]): string[] {
  const hasValue = (name = "") => form.elements.namedItem(name) instanceof HTMLSelectElement;
  const others = wordsOf(further.value).filter((word, index, words) => {
    const before = words[index - 1] ?? "";
    return !omitted.includes(word.replace(/=.*/, "")) && !(omitted.includes(before) && hasValue(before));
  });
  return [...wordsIn(form, omitted), ...others];
}

export function showOptions(line: string): void {
  form.reset();
  const others: string[] = [];
  const seen = new Set<string>();
  const words = wordsOf(line);
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    // An option may be repeated, and only the first goes to its control.
    const control = word.startsWith("--") && !seen.has(word) ? form.elements.namedItem(word) : null;
    seen.add(word);
    if (control instanceof HTMLInputElement && control.type === "checkbox") {
      control.checked = true;
      continue;
    }
    const takesValue = control instanceof HTMLInputElement || control instanceof HTMLSelectElement;
    if (takesValue) control.value = words[0] ?? "";
    // A control keeps only a value that it can show.
    if (takesValue && control.value === words[0]) words.shift();
    else others.push(word);
  }
  further.value = lineOf(others);
}

export function onOptionsChanged(changed: (line: string) => void): void {
  form.onchange = () => changed(lineOf(chosenOptions()));
  form.onsubmit = (event) => event.preventDefault();
}
