// The models of protocols/. One that needs options names them in a comment at its top.
import type { Model } from "./drafts.ts";

const languages: Record<string, string> = {
  AnB: "Alice and Bob (AnB)",
  hlpsl: "HLPSL",
  spdl: "Scyther (SPDL)",
  pv: "ProVerif",
  sate: "SATE",
  if: "AVISS IF",
};

export const firstExample = "anb/nspk.AnB";

const nameOf = (path: string) => path.slice(path.lastIndexOf("/") + 1);
const stemOf = (path: string) => path.slice(0, path.lastIndexOf("."));
const languageOf = (path: string) => path.slice(path.lastIndexOf(".") + 1);

export function example(path: string): Model {
  const text = built.examples[path] ?? "";
  return { name: nameOf(path), text, options: /^\W+options: (.*)$/m.exec(text)?.[1] ?? "" };
}

/** By language. A model comes before its repair. */
export function exampleGroups(): { language: string; models: { name: string; path: string }[] }[] {
  const paths = Object.keys(built.examples).sort((left, right) => stemOf(left).localeCompare(stemOf(right)));
  return [...new Set([...Object.keys(languages), ...paths.map(languageOf)])].map((extension) => ({
    language: languages[extension] ?? extension,
    models: paths
      .filter((path) => languageOf(path) === extension)
      .map((path) => ({ name: nameOf(path), path })),
  }));
}
