// Starts the page, and ties the toolbar to the session.
import { element, make } from "./dom.ts";
import { example, exampleGroups } from "./examples.ts";
import { setUpFiles } from "./files.ts";
import { linkTo, modelIn } from "./link.ts";
import { setUpLook } from "./look.ts";
import { attempt } from "./notice.ts";
import { unpacked } from "./packing.ts";
import { Session, emptyModel } from "./session.ts";

const module = unpacked(element("module", HTMLScriptElement).text).then((bytes) =>
  WebAssembly.compile(bytes),
);
attempt("start the checker in this browser", () => module);

const session = new Session(module);
setUpLook((message) => session.results.tell(message));
setUpFiles(session);

function onClick(id: string, action: () => void): void {
  element(id, HTMLButtonElement).onclick = action;
}

onClick("new", () => {
  session.show(session.drafts.add(emptyModel, true));
  session.editor.focus();
});

onClick("rename", () => {
  const name = prompt("The name of the model. Its extension tells the language.", session.draft.name)?.trim();
  if (name) session.change({ name });
});

onClick("delete", () => {
  const { name, isUntouched } = session.draft;
  if (isUntouched || confirm(`Delete ${name} from this browser? That cannot be undone.`))
    session.removeDraft();
});

const examples = element("examples-dialog", HTMLDialogElement);
onClick("examples", () => examples.showModal());
for (const { language, models } of exampleGroups()) {
  const buttons = models.map(({ name, path }) => {
    const onclick = () => {
      examples.close();
      session.show(session.drafts.add(example(path), true));
    };
    return make("button", { onclick, title: `protocols/${path}` }, name);
  });
  element("example-list", HTMLElement).append(make("h3", {}, language), make("div", {}, ...buttons));
}

onClick("help", () => element("help-dialog", HTMLDialogElement).showModal());

const address = element("address", HTMLInputElement);
onClick("link", () =>
  attempt("make a link", async () => {
    address.value = await linkTo(session.draft);
    element("link-from-disk", HTMLElement).hidden = location.protocol !== "file:";
    element("link-dialog", HTMLDialogElement).showModal();
    address.select();
  }),
);
onClick("copy", () => attempt("copy the link", () => navigator.clipboard.writeText(address.value)));

// The fragment then goes, so that a reload shows the draft as it has been edited since.
function followLink(): void {
  attempt("open the link", async () => {
    const model = await modelIn(location.hash);
    if (!model) return;
    history.replaceState(null, "", location.href.replace(/#.*/s, ""));
    session.show(session.drafts.add(model, false));
  });
}
addEventListener("hashchange", followLink);
followLink();
