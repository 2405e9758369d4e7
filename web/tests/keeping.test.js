// The page loses nothing, and the user's text stays text.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { Visit, launch, model, pageAddress } from "./browser.js";

const browser = await launch();
after(() => browser.close());

const nspk = model("anb/nspk.AnB");
const sample = JSON.parse(readFileSync(new URL("samples/format-1.json", import.meta.url), "utf8"));

async function append(visit, text) {
  await visit.page.locator(".cm-content").click();
  await visit.page.keyboard.press("Control+End");
  await visit.page.keyboard.insertText(text);
  await visit.settled();
}

async function linkOf(visit) {
  await visit.click("Link");
  await visit.page.getByLabel("The link").waitFor();
  const link = await visit.page.getByLabel("The link").inputValue();
  await visit.page.keyboard.press("Escape");
  return link;
}

test("the text and its options survive a reload, an example and a link", async () => {
  const visit = await Visit.begin(browser);
  await append(visit, "# mine");
  await visit.page.getByLabel("Untyped").check();
  const link = await linkOf(visit);
  await append(visit, ", and more");
  await visit.page.reload();
  assert.equal(await visit.text(), `${nspk}# mine, and more`);
  assert.ok(await visit.page.getByLabel("Untyped").isChecked());

  await visit.openExample("anb/nspk.AnB");
  assert.equal(await visit.text(), nspk);
  await visit.page.goto(link);
  await visit.sees("sate check --untyped nspk.AnB");
  assert.equal(await visit.text(), `${nspk}# mine`);
  assert.equal(visit.page.url(), pageAddress);
  assert.deepEqual(await visit.drafts(), ["nspk.AnB", "nspk.AnB (2)"]);

  await visit.page.getByLabel("Your models").selectOption("nspk.AnB");
  assert.equal(await visit.text(), `${nspk}# mine, and more`);
  visit.page.once("dialog", (dialog) => dialog.dismiss());
  await visit.click("Delete");
  assert.equal((await visit.drafts()).length, 2);
  await visit.end();
});

test("a reload keeps an option that is given twice", async () => {
  const visit = await Visit.begin(browser);
  await visit.page.getByLabel("Leaks").selectOption("after");
  await visit.setOptions("--compromise ephemeral");
  await visit.page.reload();
  await visit.sees("sate check --compromise after --compromise ephemeral nspk.AnB");
  await visit.click("Leaks", "tab");
  await visit.sees("sate check --compromise each nspk.AnB");
  await visit.end();
});

test("two tabs do not undo each other's work", async () => {
  const first = await Visit.begin(browser);
  const second = await Visit.begin(browser, { context: first.context });
  await append(first, "# one");
  await second.sees("# one");
  await append(second, " two");
  await first.sees("# one two");
  await second.click("New");
  await second.page.keyboard.insertText("Protocol: Other");
  await first.page.reload();
  assert.equal(await first.text(), `${nspk}# one two`);
  assert.deepEqual(await first.drafts(), ["nspk.AnB", "protocol.AnB"]);
  await first.end();
});

test("without storage the page works, and says that a reload would lose the text", async () => {
  const prepare = () => Object.defineProperty(window, "localStorage", { get: () => JSON.parse("denied") });
  const visit = await Visit.begin(browser, { prepare });
  await append(visit, "# mine");
  await visit.sees("a reload would lose it");
  assert.deepEqual(await visit.verdicts(), ["attack", "attack"]);
  await visit.end();
});

test("a file opens in any encoding, beside the files that it includes, and saves as it was typed", async () => {
  const visit = await Visit.begin(browser);
  const text = `# Müller’s café\n${nspk.replaceAll("->", "→")}`;
  await visit.openFile("windows.AnB", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"));
  assert.deepEqual(await visit.verdicts(), ["attack", "attack"]);
  assert.deepEqual(await visit.download("Save"), { name: "windows.AnB", text });
  await visit.openFile("latin.AnB", Buffer.from(`# café\n${nspk}`, "latin1"));
  assert.equal(await visit.text(), `# café\n${nspk}`);

  await visit.openFile("outer.spdl", 'include "inner.spdl";');
  await visit.sees("no model of this name is open");
  await visit.openFile("inner.spdl", model("spdl/nsl.spdl"));
  await visit.page.getByLabel("Your models").selectOption("outer.spdl");
  await visit.settled();
  assert.equal((await visit.verdicts()).join(), "proved,proved,proved,proved,proved");
  const other = await Visit.begin(browser, { context: visit.context });
  await other.openFile("inner.spdl", model("spdl/nspk.spdl"));
  await visit.sees("several models have this name");

  await visit.page
    .locator("#picker")
    .setInputFiles({ name: "a.pdf", mimeType: "", buffer: Buffer.from("%PDF-1.4") });
  await visit.sees("Cannot open a.pdf: this file is a PDF document");
  await visit.end();
});

test("links and stored drafts of format 1 open, and a damaged link says so", async () => {
  const visit = await Visit.begin(browser, { address: pageAddress + sample.fragment });
  await visit.sees("sate check --sessions 1 hello.AnB");
  assert.equal(await visit.text(), sample.text);
  await visit.page.goto(pageAddress + sample.fragment.slice(0, -20));
  await visit.sees("Cannot open the link: it is damaged");
  await visit.page.goto(`${pageAddress}#model=2.AAAA`);
  await visit.sees("made by a later release");

  await visit.page.evaluate((stored) => {
    localStorage.clear();
    Object.assign(localStorage, stored, { "sate.1.draft.0": "{damaged" });
  }, sample.storage);
  await visit.page.goto("about:blank");
  await visit.page.goto(pageAddress);
  assert.deepEqual(await visit.drafts(), ["stored.AnB"]);
  assert.equal(await visit.text(), sample.text);
  await visit.end();
});

test("text from a model or a link stays text", async () => {
  const markup = '</script></title><img src=x onerror="alert(1)"><b id=ours>';
  const author = await Visit.begin(browser);
  await author.openFile(`${markup}.sate`, model("sate/old-key.sate").replaceAll(/\bna\b/g, `'${markup}'`));
  await author.setOptions(`--goal '${markup}'`);
  const visit = await Visit.begin(browser, { address: await linkOf(author) });
  await visit.sees(markup, visit.page.locator("#problems"));
  await visit.setOptions("");
  for (const tab of ["Verdict", "Encodings", "Clauses"]) {
    await visit.click(tab, "tab");
    await visit.settled();
    if (tab === "Verdict") await visit.sees("onerror", visit.report);
    for (const frame of visit.page.frames()) assert.equal(await frame.locator("img[src], #ours").count(), 0);
  }
  await author.end();
  await visit.end();
});
