// The page is the real checker: it gives the JSON that the program gives.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { globSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { after, test } from "node:test";
import { Visit, launch, model, program, root } from "./browser.js";

const browser = await launch();
const visit = await Visit.begin(browser);
after(async () => {
  await visit.end();
  await browser.close();
});

const withoutTimes = (json) =>
  JSON.parse(json, (key, value) => (key.endsWith("seconds") ? undefined : value));

/** With the command line that the page shows. */
async function compare(path) {
  const [, ...words] = (await visit.page.locator("#command").textContent()).split(" ");
  assert.equal(words.at(-1), basename(path));
  const cwd = join(root, "protocols", dirname(path));
  const native = spawnSync(program, [...words, "--format", "json"], {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const ours = withoutTimes((await visit.download("JSON")).text);
  assert.deepEqual(ours, withoutTimes(native.stdout));
  return ours;
}

const paths = globSync("**/*.*", { cwd: join(root, "protocols") }).filter((path) => !path.endsWith(".md"));
assert.ok(paths.length > 40);
for (const path of paths.sort()) {
  test(`protocols/${path} gives the same JSON as natively`, async () => {
    await visit.openExample(path);
    const { verdict } = await compare(path);
    const [, stated = verdict] = /^\W+verdict: (attack|no-attack)$/m.exec(model(path)) ?? [];
    assert.equal(verdict, stated);
  });
}

test("so do --compromise each and compare", async () => {
  await visit.openExample("anb/signed-dh.AnB");
  await visit.click("Leaks", "tab");
  assert.equal((await compare("anb/signed-dh.AnB")).each.length, 7);
  await visit.click("Encodings", "tab");
  await visit.page.getByLabel("Seconds for a row").fill("600");
  await visit.page.getByLabel("Solver").selectOption("both");
  await visit.openExample("sate/nspk.sate");
  assert.equal((await compare("sate/nspk.sate")).rows.length, 8);
});
