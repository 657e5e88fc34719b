/**
 * Proves every program of some `.cases` files both in Chromium and with the `lingua` on the PATH, and prints where the
 * answers differ. A case starts at `=== name`, and its program ends at the first `--- section`.
 */

import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import type { Page } from "playwright-core";
import { paste, press } from "../test/actions";
import { openSite } from "../test/browser";
import { REPOSITORY } from "./paths";

const CORPUS = path.join(REPOSITORY, "tests/prover/corpus");

interface Row {
  name: string | null;
  verdict: string;
  ends: string;
}

function casesIn(file: string): { name: string; text: string }[] {
  const [, ...cases] = fs.readFileSync(file, "utf8").split(/^=== /m);
  return cases.map((each) => {
    const endOfName = each.indexOf("\n");
    return { name: each.slice(0, endOfName), text: each.slice(endOfName + 1).split(/^--- /m)[0]! };
  });
}

function byTheCommand(text: string, file: string): { name: string; answer: string }[] {
  fs.writeFileSync(file, text);
  const { stdout, error } = spawnSync("lingua", ["prove", "--jobs", "1", "--format", "json", file], {
    encoding: "utf8",
  });
  if (error) throw error;
  return (JSON.parse(stdout) as Row[]).map(({ name, verdict, ends }) => ({
    name: name ?? "the main program",
    answer: ["fails", "unknown"].find((worst) => verdict === worst || ends === worst) ?? "proved",
  }));
}

async function byThePage(page: Page, text: string): Promise<string[]> {
  await paste(page, text);
  await press(page, "Prove");
  await page.locator("#stop[aria-disabled=true]").waitFor({ timeout: 0 });
  const classes = await page.locator(".answer").evaluateAll((all) => all.map((each) => each.classList[1]!));
  return classes.map((answer) => (answer === "vacuous" ? "proved" : answer));
}

const named = process.argv.slice(2);
const files = named.length ? named : fs.readdirSync(CORPUS).map((file) => path.join(CORPUS, file));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "lingua-compare-"));
const site = await openSite();
const page = await site.newPage();
await page.goto(site.url);
for (const file of files) {
  let all = 0;
  let same = 0;
  for (const { name, text } of casesIn(file)) {
    const expected = byTheCommand(text, path.join(scratch, "case.lingua"));
    const found = await byThePage(page, text);
    for (const [index, subject] of expected.entries()) {
      all += 1;
      if (found[index] === subject.answer) same += 1;
      else console.log(`${name}, ${subject.name}: ${subject.answer} by the command, ${found[index]} in the page`);
    }
  }
  console.log(`${file}: ${same} of ${all} answers are the same`);
}
await site.close();
fs.rmSync(scratch, { recursive: true });
