// Opens build/web/sate.html in Chromium, from disk, and reads it as a user does. ../bench.js uses this too.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const root = resolve(import.meta.dirname, "../..");
export const pageFile = resolve(root, "build/web/sate.html");
export const pageAddress = pathToFileURL(pageFile).href;
export const program = resolve(root, "build/bin/sate");
export const model = (path) => readFileSync(resolve(root, "protocols", path), "utf8");

/** No test is decided by the clock. This only ends one that hangs. */
export const patience = Number(process.env.PATIENCE ?? 120_000);

export const launch = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });

export class Visit {
  /** With a storage of its own, unless `context` is given. */
  static async begin(browser, { address = pageAddress, context, prepare, ...options } = {}) {
    context ??= await browser.newContext({ viewport: { width: 1366, height: 660 }, ...options });
    context.setDefaultTimeout(patience);
    const visit = new Visit(context, await context.newPage());
    if (prepare) await visit.page.addInitScript(prepare);
    await visit.page.goto(address);
    await visit.settled();
    return visit;
  }

  constructor(context, page) {
    this.context = context;
    this.page = page;
    this.report = page.frameLocator("#report");
    this.faults = [];
    this.requests = [];
    page.on("pageerror", (error) => this.faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith("blob:") || this.requests.push(request.url()));
  }

  async end() {
    await this.context.close();
    assert.deepEqual(this.faults, []);
  }

  /** Waits until all that is shown is about the present text. */
  settled() {
    return this.page.waitForFunction(
      () => document.body.dataset.state !== "waiting" && !document.body.classList.contains("is-checking"),
    );
  }

  async click(name, role = "button") {
    await this.page.getByRole(role, { name, exact: true }).click();
  }

  async openExample(path) {
    await this.click("Examples");
    await this.page.getByTitle(`protocols/${path}`, { exact: true }).click();
    await this.settled();
  }

  async openFile(name, content, { waits = true } = {}) {
    await this.page
      .locator("#picker")
      .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
    await this.page.waitForFunction((title) => document.title === title, `${name} · sate`);
    if (waits) await this.settled();
  }

  async setOptions(line) {
    await this.page.getByLabel("Further options").fill(line);
    await this.page.keyboard.press("Enter");
    await this.page.getByLabel("Further options").blur();
  }

  /** The name and the text of the file that a button gives. */
  async download(button) {
    await this.page.waitForTimeout(110); // Chromium drops any download beyond ten in a second
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.click(button)]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
  }

  async text() {
    return (await this.download("Save")).text;
  }

  verdicts() {
    return this.page.locator("#editor .verdict").allTextContents();
  }

  drafts() {
    return this.page.locator("#drafts option").allTextContents();
  }

  /** Waits until the page, or the report in it, shows a text. */
  sees(text, within = this.page) {
    return within.getByText(text).filter({ visible: true }).first().waitFor();
  }
}
