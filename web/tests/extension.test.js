// The extension in a real VS Code: code-server, on this machine's loopback address, seen through Chromium.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { launch, model, patience, root } from "./browser.js";

const scratch = mkdtempSync(join(tmpdir(), "sate-"));
const lab = join(scratch, "lab");
const settings = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
};
mkdirSync(lab);
mkdirSync(join(scratch, "data/User"), { recursive: true });
writeFileSync(join(scratch, "data/User/settings.json"), JSON.stringify(settings));
writeFileSync(join(lab, "nspk.AnB"), model("anb/nspk.AnB").replace("{NB}pk", "{NB}_pk"));
writeFileSync(join(lab, "outer.spdl"), 'include "inner.spdl";\n');
writeFileSync(join(lab, "inner.spdl"), model("spdl/nspk.spdl"));

// It has no gallery of extensions and looks for no update, so it speaks to no other machine.
const tools = join(root, "build/web/work/code-server/bin");
const env = { PATH: `${tools}:/usr/bin:/bin`, HOME: scratch, EXTENSIONS_GALLERY: "{}" };
const common = ["--user-data-dir", join(scratch, "data"), "--disable-telemetry", "--disable-update-check"];
execFileSync("code-server", [...common, "--install-extension", join(root, "build/web/sate.vsix")], { env });
const serving = ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-workspace-trust"];
const server = spawn("code-server", [...common, ...serving], { env, detached: true });
const browser = await launch();
after(async () => {
  await browser.close();
  process.kill(-server.pid, "SIGKILL");
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});

const address = await new Promise((listening, failed) => {
  server.on("exit", failed);
  server.stdout.on("data", (news) => {
    const [found] = /http:\/\/127\.0\.0\.1:\d+/.exec(String(news)) ?? [];
    if (found) listening(found);
  });
});

test("VS Code shows a mistake, its fix, the verdicts and the report, without any binary", async () => {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(patience);
  await page.route(
    (url) => url.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  await page.goto(`${address}/?folder=${lab}`);
  const open = (name) => page.getByRole("treeitem", { name }).dblclick();
  const sees = (text) => page.locator(".view-lines").getByText(text).first().waitFor();

  await open("nspk.AnB");
  await page.locator(".squiggly-error").waitFor();
  await page.locator(".view-lines").getByText("Goals").click();
  await page.keyboard.press("F8");
  await page.getByText("does not stand before a key").first().waitFor();
  await page.keyboard.press("Escape");
  await page.locator(".lightBulbWidget, [class*=gutter-lightbulb]").first().waitFor();
  await page.keyboard.press("Control+.");
  await page.getByText("Remove '_'").waitFor();
  await page.keyboard.press("Enter");
  await sees(/^attack$/);
  const colourOf = (word) =>
    page
      .locator(".view-lines")
      .getByText(word, { exact: true })
      .first()
      .evaluate((span) => getComputedStyle(span).color);
  assert.notEqual(await colourOf("Goals"), await colourOf("Agent"));

  await page.getByRole("button", { name: "Show Report" }).click();
  const report = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await report.getByText("attack on 2 of 2 goals").waitFor();
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  await open("outer.spdl");
  await sees("inner.spdl");
  await sees(/^proved$/);
});
