/** Writes dist/. Every address in it is relative, and every file but the pages has its content's hash in its name. */

import { build, type BuildOptions, type Metafile } from "esbuild";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import * as path from "node:path";
import type { Asset, Built } from "../src/built";
import { manualPage, readExample, readTour } from "./content";
import { buildLibraries, PYODIDE } from "./library";
import { DIST, PLAYGROUND, REPOSITORY } from "./paths";
import { Z3_LICENCE } from "./z3";

const BUNDLING = {
  absWorkingDir: PLAYGROUND,
  bundle: true,
  minify: true,
  target: "es2024",
  metafile: true,
} satisfies BuildOptions;

const read = (...parts: string[]) => fs.readFileSync(path.join(...parts), "utf8").replaceAll("\r\n", "\n");
const filesIn = (folder: string, ending: RegExp) =>
  fs
    .readdirSync(path.join(REPOSITORY, folder))
    .filter((file) => ending.test(file))
    .sort();

function write(file: string, content: string | Uint8Array): void {
  fs.mkdirSync(path.dirname(path.join(DIST, file)), { recursive: true });
  fs.writeFileSync(path.join(DIST, file), content);
}

function asset(name: string, content: Uint8Array): Asset {
  const url = `assets/${name.replace(".", `-${createHash("sha256").update(content).digest("hex").slice(0, 8)}.`)}`;
  write(url, content);
  return { url, bytes: content.length };
}

/** A `{{name}}` that stands for an element is written as a comment, so that the template is valid HTML. */
function filled(template: string, values: Record<string, string>): string {
  return read(PLAYGROUND, "src", template).replace(
    /(?:<!-- )?\{\{(\w+)\}\}(?: -->)?/g,
    (_, name: string) => values[name]!,
  );
}

function outputOf(metafile: Metafile, entry: string): string {
  return Object.entries(metafile.outputs)
    .find(([, { entryPoint }]) => entryPoint === entry)![0]
    .replace("dist/", "");
}

/** The licences of the packages that the page carries. */
function licences(metafiles: Metafile[]): string {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const packages = new Set(inputs.flatMap((input) => /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[1] ?? []));
  const entries = [...packages].sort().map((name) => {
    const folder = path.join(PLAYGROUND, "node_modules", name);
    const about = JSON.parse(read(folder, "package.json")) as Record<string, string>;
    const text = fs.existsSync(path.join(folder, "LICENSE"))
      ? read(folder, "LICENSE")
      : `Source and licences: ${about.homepage}\n`;
    return `== ${name} ${about.version} (${about.license})\n\n${text}`;
  });
  return [...entries, Z3_LICENCE].join("\n");
}

fs.rmSync(DIST, { recursive: true, force: true });

const { info } = JSON.parse(read(PYODIDE, "pyodide-lock.json")) as { info: unknown };
const worker = await build({
  ...BUNDLING,
  entryPoints: ["src/python/worker.ts"],
  format: "esm",
  write: false,
  external: ["node:*", "ws"], // Pyodide imports these only in Node
  define: { LOCK_FILE: JSON.stringify({ info, packages: {} }) },
});
const { library, core, prover, runMegabytes } = await buildLibraries().catch((error: Error) => {
  // Left uncaught, Node would first quote Pyodide's source, which is one line of a megabyte.
  console.error(error.message);
  process.exit(1);
});
const pages = filesIn("docs", /\.md$/);
const built: Built = {
  tour: readTour(read(PLAYGROUND, "tour.md"), read(REPOSITORY, "docs/tutorial.md"), pages),
  examples: filesIn("examples", /\.lingua$/).map((file) => readExample(file, read(REPOSITORY, "examples", file))),
  runtime: {
    worker: asset("worker.js", worker.outputFiles[0]!.contents),
    wasm: asset("python.wasm", fs.readFileSync(path.join(PYODIDE, "pyodide.asm.wasm"))),
    library: asset("library.zip", library),
    core: asset("core.zip", core),
  },
  prover: asset("prover.zip", prover),
  runMegabytes,
};
const page = await build({
  ...BUNDLING,
  entryPoints: ["src/main.ts", "src/styles/playground.css", "src/styles/manual.css"],
  outdir: "dist/assets",
  entryNames: "[name]-[hash]",
  loader: { ".woff2": "file" },
  define: { BUILT: JSON.stringify(built) },
});

const earlyScript = await build({ ...BUNDLING, entryPoints: ["src/early.ts"], write: false });
const early = earlyScript.outputFiles[0]!.text.trim();
const earlyHash = createHash("sha256").update(early).digest("base64");
const icon = asset("icon.svg", fs.readFileSync(path.join(REPOSITORY, "vscode-extension/icon.svg"))).url;
const style = outputOf(page.metafile, "src/styles/playground.css");
const script = outputOf(page.metafile, "src/main.ts");
write("index.html", filled("index.html", { icon, style, script, early: `<script>${early}</script>`, earlyHash }));
for (const file of pages) {
  const values = {
    icon,
    early: `<script>${early}</script>`,
    style: outputOf(page.metafile, "src/styles/manual.css"),
    ...manualPage(read(REPOSITORY, "docs", file), pages),
  };
  write(`docs/${file.replace(/\.md$/, ".html")}`, filled("manual.html", values));
}
for (const file of filesIn("docs", /\.(png|svg)$/))
  write(`docs/${file}`, fs.readFileSync(path.join(REPOSITORY, "docs", file)));
write("licences.txt", licences([worker.metafile, page.metafile]));
write(".nojekyll", "");
console.log(
  `Built ${path.relative(REPOSITORY, DIST)}: ${built.tour.length} steps of the tour, ${built.examples.length} examples.`,
);
