// The page as a student uses it.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { Visit, launch, model, pageAddress, pageFile } from "./browser.js";

const browser = await launch();
after(() => browser.close());

test("from an empty editor to the attack and its repair, by keyboard alone", async () => {
  const visit = await Visit.begin(browser);
  const { keyboard } = visit.page;
  const tabTo = async (target, key = "Tab") => {
    for (let presses = 0; !(await target.evaluate((element) => element.matches(":focus"))); ++presses) {
      assert.ok(presses < 60, "Tab does not lead there");
      await keyboard.press(key);
    }
  };
  await tabTo(visit.page.locator("#new"));
  await keyboard.press("Enter");
  await visit.sees("Each goal's verdict appears as you type");

  await keyboard.type(
    "Protocol: NSPK\nTypes: Agent A, B; Number NA, NB; Function pk\n" +
      "Knowledge: A: A, B, pk, inv(pk(A)); B: B, pk, inv(pk(B))\n" +
      "Actions:\nA -> B: {NA, A}pk(B)\nB -> A: {NA, NB}pk(A)\nA -> B: {NB}_pk(B)\nGoals:\nNB secret betw",
  );
  await visit.page.locator(".cm-tooltip-autocomplete").waitFor();
  await visit.page.waitForTimeout(200); // the list ignores keys for a moment after it opens
  await keyboard.press("Enter");
  await keyboard.type(" A, B");
  await visit.settled();
  await visit.sees("'_' does not stand before a key");
  assert.deepEqual(await visit.page.locator(".cm-lintRange-error").allTextContents(), ["_"]);
  await keyboard.press("Control+.");
  await visit.sees("Attack on 1 of 1 goal", visit.report);
  assert.deepEqual(await visit.verdicts(), ["attack"]);
  assert.equal(await visit.page.locator(".token-keyword").first().textContent(), "Protocol");

  await keyboard.press("ArrowUp");
  await keyboard.press("Control+i");
  await visit.sees(/checks\s+NA\s+learns\s+NB/, visit.page.locator(".cm-tooltip"));

  await tabTo(visit.report.locator(".next"));
  for (let moves = 0; moves < 2; ++moves) await keyboard.press("ArrowRight");
  await visit.sees("The intruder, posing as a, sends to b", visit.report);
  await visit.sees("A -> B: {NA, A}pk(B)", visit.page.locator(".current-move"));

  await tabTo(visit.page.locator(".cm-content"), "Shift+Tab");
  await keyboard.press("End");
  for (const key of Array("}pk(A)".length).fill("ArrowLeft")) await keyboard.press(key);
  await keyboard.type(", B");
  await visit.sees("No attack in any number of sessions", visit.report);
  await visit.settled();
  assert.deepEqual(await visit.verdicts(), ["proved"]);
  await visit.sees("Without the intruder", visit.report);
  assert.deepEqual(visit.requests, [pageAddress]);
  await visit.end();
});

test("the page is one small file, which asks a static host for nothing else", async () => {
  assert.ok(statSync(pageFile).size <= 5_000_000);
  const asked = [];
  const host = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("Content-Type", "text/html").end(readFileSync(pageFile));
  });
  await new Promise((listening) => host.listen(0, "127.0.0.1", listening));
  const visit = await Visit.begin(browser, {
    address: `http://127.0.0.1:${host.address().port}/lab/sate.html`,
  });
  assert.deepEqual(await visit.verdicts(), ["attack", "attack"]);
  await visit.end();
  host.close();
  assert.deepEqual(asked, ["/lab/sate.html"]);
});

test("the honest run and each attack can be chosen, and the chart and the report download", async () => {
  const visit = await Visit.begin(browser);
  await visit.page.locator(".token-operator").first().hover();
  await visit.sees(/On receiving this message, B/);
  await visit.page.locator("#editor .verdict").last().click();
  await visit.report.locator("select:has(option:checked:text('NB secret'))").waitFor();
  await visit.report.getByRole("button", { name: "Honest run" }).click();
  await visit.report.getByRole("button", { name: "Next" }).click();
  await visit.sees("a sends to b", visit.report);

  const chart = await visit.download("Chart");
  assert.equal(chart.name, "nspk.svg");
  assert.match(chart.text, /^<svg[^]*nspk\.AnB: attack/m);
  assert.match((await visit.download("Report")).text, /^<!DOCTYPE html>[^]*Attack on NB secret/);
  await visit.end();
});

test("the options, the table of leaks, the encodings and the clauses need no installation", async () => {
  const visit = await Visit.begin(browser);
  await visit.openExample("anb/rsa-transport.AnB");
  assert.deepEqual(await visit.verdicts(), ["proved", "proved", "proved"]);
  await visit.page.getByLabel("Leaks").selectOption("after");
  await visit.settled();
  assert.deepEqual(await visit.verdicts(), ["attack", "proved", "proved"]);
  await visit.sees("sate check --compromise after rsa-transport.AnB");

  await visit.click("Leaks", "tab");
  await visit.report.locator(".kinds a").last().click();
  await visit.report.locator("select:has(option:checked:text('randomness'))").waitFor();
  assert.match((await visit.download("CSV")).text, /^goal,none,after,/);

  await visit.openExample("sate/old-key.sate");
  await visit.click("Encodings", "tab");
  await visit.sees("explanatory", visit.report);
  await visit.click("Clauses", "tab");
  await visit.page.getByLabel("Encoding").selectOption("classical");
  await visit.sees("% frame, 12 clauses", visit.page.locator("#output"));
  await visit.end();
});

test("a long check shows its progress, and ends with Stop or with an edit", async () => {
  // Thirteen pigeons do not fit into twelve holes, and a solver takes hours to see that.
  const holes = [...Array(12).keys()];
  const pigeons = [...Array(13).keys()].map((pigeon) => holes.map((hole) => 12 * pigeon + hole + 1));
  const apart = holes.flatMap((hole) =>
    pigeons.flatMap((one, index) => pigeons.slice(index + 1).map((other) => [-one[hole], -other[hole]])),
  );
  const clauses = [...pigeons, ...apart].map((clause) => `${clause.join(" ")} 0\n`);
  const visit = await Visit.begin(browser);
  await visit.setOptions("--timeout 9999");
  await visit.openFile("p.dimspec", `i cnf 156 ${clauses.length}\n${clauses.join("")}`, { waits: false });
  await visit.setOptions("--timeout 9999");
  await visit.page.getByRole("progressbar").waitFor();
  await visit.click("Stop");
  await visit.sees("no verdict: the check was stopped");

  await visit.page.locator(".cm-content").click();
  await visit.page.keyboard.press("Control+End");
  await visit.page.keyboard.type("c");
  await visit.page.getByRole("progressbar").waitFor();
  await visit.page.keyboard.press("Control+a");
  await visit.page.keyboard.insertText(model("anb/nsl.AnB"));
  await visit.sees("No attack in any number of sessions", visit.report);
  assert.ok(await visit.page.getByRole("progressbar").isHidden());
  await visit.end();
});

test("running out of memory is a message, and the page goes on", async () => {
  const visit = await Visit.begin(browser);
  await visit.openExample("kerberos-fixed.hlpsl");
  await visit.setOptions("--sessions 2000 --no-prover --no-approximation --no-small-first --memory 40");
  await visit.sees("memory limit", visit.report);
  await visit.openExample("anb/nspk.AnB");
  assert.deepEqual(await visit.verdicts(), ["attack", "attack"]);
  await visit.end();
});

test("the deepest term that a file may hold gets an answer", async () => {
  const deep = `${"h(".repeat(490)}N${")".repeat(490)}`;
  const visit = await Visit.begin(browser);
  await visit.openFile(
    "deep.AnB",
    `Protocol: P Types: Agent A, B; Number N; Function h Knowledge: A: A, B, h; B: B, h
     Actions: A -> B: ${deep} Goals: N secret between A`,
  );
  assert.deepEqual(await visit.verdicts(), ["proved"]);
  await visit.end();
});

test("at each size and in both themes, nothing overflows and the controls are in sight", async () => {
  for (const [width, height, colorScheme] of [
    [1280, 600, "light"],
    [1024, 768, "dark"],
    [1920, 1080, "light"],
  ]) {
    const visit = await Visit.begin(browser, { viewport: { width, height }, colorScheme });
    const next = await visit.report.locator(".next").boundingBox();
    assert.ok(next.y + next.height <= height);
    const size = await visit.page.evaluate(() => [document.body.scrollWidth, document.body.scrollHeight]);
    assert.deepEqual(size, [width, height]);

    const other = colorScheme === "dark" ? "light" : "dark";
    const paper = other === "dark" ? "rgb(20, 24, 29)" : "rgb(255, 255, 255)";
    await visit.page.getByLabel("Colours").selectOption(other);
    for (const frame of visit.page.frames()) {
      await frame.waitForFunction(
        (colour) => getComputedStyle(document.body).backgroundColor === colour,
        paper,
      );
    }
    await visit.end();
  }
});
