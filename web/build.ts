// Makes build/web/sate.html and build/web/sate.vsix of the WebAssembly module, which scripts/web has built.
import { createVSIX } from "@vscode/vsce";
import { type BuildOptions, build } from "esbuild";
import { createHash } from "node:crypto";
import { globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { deflateSync } from "node:zlib";
import { manifestFiles } from "./extension/manifest.ts";

const root = resolve(import.meta.dirname, "..");
const output = join(root, "build/web");
const read = (path: string) => readFileSync(resolve(root, path), "utf8");
const version = /^project\(sate VERSION (\S+)/m.exec(read("CMakeLists.txt"))?.[1] ?? "";
const module = readFileSync(join(output, "work/module/bin/module.wasm"));

/** The text of one bundle, and the folders of the npm packages in it. */
async function bundle(
  entry: string,
  options: BuildOptions = {},
): Promise<{ text: string; packages: string[] }> {
  const { outputFiles, metafile } = await build({
    ...options,
    absWorkingDir: import.meta.dirname,
    entryPoints: [entry],
    alias: { "sate:module": join(output, "work/module/bin/module.mjs") },
    // Emscripten's script asks where it is, in order to fetch the module. We hand it the module.
    define: { ...options.define, "import.meta.url": '""' },
    bundle: true,
    minify: true,
    legalComments: "none",
    target: "es2022",
    write: false,
    metafile: true,
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  return { text: outputFiles.map(({ text }) => text).join(""), packages };
}

function notices(packages: string[]): string {
  const runtime = globSync("work/emscripten/lib/emscripten-*/{LICENSE,system/lib/libc/musl/COPYRIGHT}", {
    cwd: output,
  });
  const licences = [...new Set(packages)].sort().map((folder) => {
    const [file] = globSync(join(import.meta.dirname, folder, "[Ll][Ii][Cc][Ee][Nn]*"));
    if (!file) throw new Error(`${folder} has no licence to pass on`);
    return `${folder.replace(/.*node_modules\//, "")}:\n\n${read(file)}`;
  });
  return [
    read("LICENSE"),
    read("NOTICES.md"),
    ...runtime.sort().map((file) => read(join(output, file))),
    ...licences,
  ].join("\n\n");
}

async function buildPage(): Promise<void> {
  const inScript = (code: string) => code.replaceAll(/<(\/script|!--)/gi, "\\x3c$1");
  const frameScript = inScript(read("report/pages/assets/player.js") + (await bundle("page/frame.ts")).text);
  const frame = `<!doctype html><html lang="en"><title>Report</title><style id="report-style"></style>
<style>${(await bundle("page/frame.css")).text}</style><script>${frameScript}</script>`;
  const paths = globSync("**/*.*", { cwd: join(root, "protocols") }).filter((path) => !path.endsWith(".md"));
  const examples = Object.fromEntries(paths.sort().map((path) => [path, read(`protocols/${path}`)]));
  const worker = (await bundle("page/worker.ts")).text;
  const main = await bundle("page/main.ts");
  const script = inScript(`const built = ${JSON.stringify({ worker, frame, examples })};\n${main.text}`);

  // Only these two scripts may run, and nothing may be fetched.
  const hashes = [script, frameScript].map(
    (code) => `'sha256-${createHash("sha256").update(code).digest("base64")}'`,
  );
  const parts: Record<string, string> = {
    "{{policy}}": `default-src 'none'; script-src ${hashes.join(" ")} 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:; form-action 'none'; base-uri 'none'`,
    "{{version}}": version,
    "{{notices}}": notices(main.packages).replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
    "<!-- style -->": `<style>${(await bundle("page/page.css")).text}</style>`,
    "<!-- scripts -->": `<script id="module" type="text/plain">${deflateSync(module, { level: 9 }).toString("base64")}</script>
<script>${script}</script>`,
  };
  const page = read("web/page/index.html").replaceAll(
    /\{\{\w+\}\}|<!-- \w+ -->/g,
    (mark) => parts[mark] ?? mark,
  );
  writeFileSync(join(output, "sate.html"), page);
}

async function buildExtension(): Promise<void> {
  const folder = join(output, "work/extension");
  const forNode: BuildOptions = { platform: "node", external: ["vscode"] };
  const main = await bundle("extension/extension.ts", forNode);
  const files: Record<string, string | Buffer> = {
    "extension.cjs": main.text,
    // Emscripten's script is made for a worker of the browser, which calls its globals `self`.
    "worker.cjs": (
      await bundle("extension/worker.ts", { ...forNode, define: { "self.location.href": '""' } })
    ).text,
    "module.wasm": module,
    "README.md": read("web/extension/README.md"),
    "LICENSE.txt": notices(main.packages),
  };
  for (const [name, content] of Object.entries(manifestFiles(version)))
    files[name] = JSON.stringify(content, null, 2);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  await createVSIX({
    cwd: folder,
    packagePath: join(output, "sate.vsix"),
    dependencies: false,
    allowMissingRepository: true,
  });
}

await buildPage();
await buildExtension();
