/** Prints the figures of docs/playground.md. */

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { gzipSync } from "node:zlib";
import type { Page, Request } from "playwright-core";
import { checked, paste, press, program, shows } from "../test/actions";
import { openSite } from "../test/browser";
import { DIST, REPOSITORY } from "./paths";

const VISITS = 5;
const TYPED = "    spare := spare + days * 2;";
const BETWEEN_KEYS_MS = 150;

function quantile(values: number[], share: number): string {
  return values.toSorted((one, other) => one - other)[Math.floor(values.length * share)]!.toFixed(0);
}

/** In the page: when the editor was drawn, and when each key was pressed and its problems were shown. */
function watch(): void {
  addEventListener("keydown", (event) => performance.mark("key", { startTime: event.timeStamp }), true);
  new MutationObserver((changes) => {
    if (!performance.getEntriesByName("editor").length && document.querySelector(".cm-line"))
      performance.mark("editor");
    const problems = document.getElementById("problems");
    if (problems?.ariaBusy === "false" && changes.some(({ target }) => target === problems))
      performance.mark("checked");
  }).observe(document, { subtree: true, childList: true, attributeFilter: ["aria-busy"] });
}

function marks(page: Page, name: string): Promise<number[]> {
  return page.evaluate((wanted) => performance.getEntriesByName(wanted).map((mark) => mark.startTime), name);
}

/** Each key is timed to the end of its own check. */
async function timedKeys(page: Page, keys: string): Promise<number[]> {
  const times = [];
  for (const key of keys) {
    await page.keyboard.type(key);
    await page.waitForTimeout(BETWEEN_KEYS_MS);
    await checked(page);
    times.push((await marks(page, "checked")).at(-1)! - (await marks(page, "key")).at(-1)!);
  }
  return times;
}

const site = await openSite();
const editorTimes: number[] = [];
const checkTimes: number[] = [];
const proofTimes: number[] = [];
const fetched = new Set<string>();
for (let visit = 0; visit < VISITS; visit++) {
  const page = await site.newPage();
  const note = (request: Request) => {
    if (request.url().startsWith(site.url)) fetched.add(request.url().slice(site.url.length));
  };
  page.on("request", note);
  await page.addInitScript(watch);
  await page.goto(`${site.url}#example=mistakes`);
  await shows(page, "#problem-count", /error/);
  editorTimes.push((await marks(page, "editor"))[0]!);
  checkTimes.push((await marks(page, "checked"))[0]!);
  page.off("request", note);
  await paste(page, program("fun size (n as number) abs(n) endfun"));
  const pressed = performance.now();
  await press(page, "Prove");
  await page.locator(".verdict.proved").waitFor();
  proofTimes.push(performance.now() - pressed);
  await page.context().close();
}
const files = [...fetched].map((file) => fs.readFileSync(path.join(DIST, file || "index.html")));
const megabytes = (all: Buffer[]) => (all.reduce((sum, file) => sum + file.length, 0) / 1e6).toFixed(1);
console.log(`download: ${megabytes(files)} MB, or ${megabytes(files.map((file) => gzipSync(file)))} MB with gzip`);
console.log(`editor takes keys: ${quantile(editorTimes, 0.5)} ms (median of ${VISITS} first visits)`);
console.log(`first diagnostic: ${quantile(checkTimes, 0.5)} ms`);
const prover = fs.readdirSync(path.join(DIST, "assets")).find((file) => file.startsWith("prover-"))!;
console.log(`the first Prove downloads ${megabytes([fs.readFileSync(path.join(DIST, "assets", prover))])} MB`);
console.log(`its first answer: ${quantile(proofTimes, 0.5)} ms`);

const script = "from workload import workload; print(workload('lingua', 200), end='')";
const workload = execFileSync("python3", ["-B", "-c", script], {
  cwd: path.join(REPOSITORY, "benchmarks"),
  encoding: "utf8",
});
const lines = workload.split("\n");
const line = lines.findIndex((text, number) => number > lines.length / 2 && text.includes("days := 3;")) + 2;
const page = await site.newPage();
await page.addInitScript(watch);
await page.goto(site.url);
await paste(page, lines.toSpliced(line, 0, "").join("\n"));
// A run has ended only once both of the first workers have started.
await page.keyboard.press("Control+Enter");
await shows(page, "#run-state", "Finished");
await page.keyboard.press("Control+Home");
for (let down = 0; down < line; down++) {
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowRight");
}
const times = await timedKeys(page, TYPED.repeat(2));
console.log(
  `a key at ${lines.length} lines: ${quantile(times, 0.5)} ms (median of ${times.length}), ${quantile(times, 0.95)} ms (95th percentile)`,
);
await site.close();
