// Measures the page beside the program, in one run. bench/README.md says what each figure means.
// usage: bench/page [FOLDER]...
import { spawnSync } from "node:child_process";
import { globSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { Visit, launch, pageAddress, program, root } from "./tests/browser.js";

const repeats = 5;
const median = (values) => values.toSorted((left, right) => left - right)[values.length >> 1];
const summary = (values) =>
  `median ${median(values).toFixed(0)} ms, at most ${Math.max(...values).toFixed(0)} ms`;

/** In the page: notes when a new verdict stands beside a goal, and when the last key was pressed. */
function watch() {
  addEventListener("keydown", () => (window.typed = performance.now()), true);
  new MutationObserver(() => {
    const isChecking = document.body?.classList.contains("is-checking");
    if (isChecking) window.answered = undefined;
    else if (document.querySelector("#editor .verdict")) window.answered ??= performance.now();
  }).observe(document, { subtree: true, childList: true, attributeFilter: ["class"] });
}

async function firstVerdict() {
  const browser = await launch();
  const { page } = await Visit.begin(browser, { address: pageAddress, prepare: watch });
  const milliseconds = await page.evaluate(() => window.answered);
  await browser.close();
  return milliseconds;
}

/** Turns NSPK into its repair and back, and times the last key of each change. */
async function verdictsAfterTyping(visit) {
  const { page } = visit;
  await page.getByText("B -> A").click();
  await page.keyboard.press("End");
  for (const key of Array("}pk(A)".length).fill("ArrowLeft")) await page.keyboard.press(key);
  const times = [];
  for (let round = 0; round < 20; ++round) {
    const keys = round % 2 === 0 ? [",", "B"] : ["Backspace", "Backspace"];
    for (const key of keys) await page.keyboard.press(key, { delay: 60 });
    await page.waitForTimeout(400);
    await visit.settled();
    times.push(await page.evaluate(() => window.answered - window.typed));
  }
  return times;
}

/** By the checker's own clock, on both sides, so without the start of a process or a worker. */
async function secondsOn(visit, file) {
  const secondsIn = (json) => JSON.parse(json).statistics?.total.wall_seconds ?? 0;
  await visit.openFile(basename(file), readFileSync(file));
  const native = [];
  const inPage = [];
  for (let round = 0; round < repeats; ++round) {
    native.push(secondsIn(spawnSync(program, [file, "--format", "json"], { maxBuffer: 1 << 28 }).stdout));
    inPage.push(secondsIn((await visit.download("JSON")).text));
  }
  return { file: basename(file), native: median(native), inPage: median(inPage) };
}

const firsts = [];
for (let round = 0; round < repeats; ++round) firsts.push(await firstVerdict());
console.log(`First verdict after opening the file: ${summary(firsts)}`);

const browser = await launch();
const visit = await Visit.begin(browser, { prepare: watch });
console.log(`New verdict on NSPK after the last key: ${summary(await verdictsAfterTyping(visit))}`);

for (const folder of process.argv.length > 2 ? process.argv.slice(2) : [`${root}/protocols`]) {
  const rows = [];
  for (const file of globSync(`${folder}/**/*.{hlpsl,AnB,spdl,pv,if,sate}`).sort())
    rows.push(await secondsOn(visit, file));
  const [native, inPage] = ["native", "inPage"].map((side) => rows.reduce((sum, row) => sum + row[side], 0));
  const slowest = rows.toSorted((left, right) => right.inPage - left.inPage)[0];
  console.log(
    `${basename(folder)}, ${rows.length} files: ${inPage.toFixed(2)} s in the page, ${native.toFixed(2)} s natively, ` +
      `${(inPage / native).toFixed(2)} times; slowest ${slowest.file}, ${slowest.inPage.toFixed(3)} s for ${slowest.native.toFixed(3)} s`,
  );
}
await browser.close();
