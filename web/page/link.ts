// A link carries a model in its fragment, which a browser sends to no server. docs/browser.md has the format.
import { asModel, mostBytes, type Model } from "./drafts.ts";
import { packed, unpacked } from "./packing.ts";

const version = "1";

export async function linkTo({ name, text, options }: Model): Promise<string> {
  const link = new URL(location.href);
  link.hash = `model=${version}.${await packed(JSON.stringify({ name, text, options }))}`;
  return link.href;
}

/** Nothing if the fragment is no such link. Throws if it is one that cannot be read. */
export async function modelIn(fragment: string): Promise<Model | undefined> {
  const [, itsVersion, data] = /^#model=([^.]*)\.?(.*)$/.exec(fragment) ?? [];
  if (data === undefined) return undefined;
  if (Number(itsVersion) > Number(version)) throw new Error("it was made by a later release of sate");
  const model = await unpacked(data, mostBytes).then(
    (bytes) => asModel(new TextDecoder().decode(bytes)),
    () => undefined,
  );
  if (!model) throw new Error("it is damaged or too large; mail programs often cut a long link short");
  return model;
}
