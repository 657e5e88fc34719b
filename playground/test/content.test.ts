import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import { colouredPart, TOKEN } from "../src/editor/tokens";
import { manualPage, readExample, readTour } from "../tools/content";
import { REPOSITORY } from "../tools/paths";

const fence = (language: string, text: string) => `\`\`\`${language}\n${text}\n\`\`\`\n`;
const [first, second] = readTour(
  `# Tutorial\n\nBefore any step.\n\n## The \`first\` step\n
${fence("lingua", "x := 1")}${fence("lingua", "begin-program skip end-program")}${fence("console", "## no heading <b>")}
See [the language](language.md#meaning), [examples](../examples) and [a lost page](lost.md).\n
## Proving\n\n${fence("console", "$ lingua prove")}`,
  ["language.md"],
);

test("each heading is a step, whose program is its first whole one, or that of the step before", () => {
  assert.deepEqual([first?.title, first?.slug, second?.title], ["The first step", "the-first-step", "Proving"]);
  assert.equal(first?.program, "begin-program skip end-program\n");
  assert.equal(second?.program, first?.program);
});

test("other fences are shown as text", () => {
  assert.match(first!.html, /x := 1[^]*## no heading &lt;b&gt;/);
  assert.doesNotMatch(first!.html, /begin-program/);
});

test("a relative link leads to the manual's copy, or becomes text", () => {
  assert.match(
    first!.html,
    /<a href="docs\/language.html#meaning" target="_blank">the language<\/a>, examples and a lost page\./,
  );
  assert.equal(
    manualPage("# A <b>\n[b](b.md#c)", ["b.md"]).body,
    `<h1 id="a-b">A &lt;b&gt;</h1>\n<p><a href="b.html#c">b</a></p>\n`,
  );
});

test("only the step on proving says that it needs the installed tools", () => {
  assert.deepEqual(
    [first, second].map((step) => step!.html.includes("needs the installed tools")),
    [false, true],
  );
});

test("an example is described by its first comment", () => {
  assert.equal(readExample("sum.lingua", "\n# Adds.\n# More.\nbegin-program").description, "Adds.");
});

test("a name in any script is one token", () => {
  const tokens = "żółć-if x-1 2.5 'a # b' # c".match(TOKEN);
  assert.deepEqual(tokens, ["żółć-if", "x", "-", "1", "2.5", "'a # b'", "# c"]);
});

test("a word that is not reserved is coloured by its place", () => {
  const types: Record<string, string> = { keyword: "keyword", type: "keyword", "built-in": "function" };
  for (const line of fs.readFileSync(`${REPOSITORY}/tests/editors/unreserved.txt`, "utf8").trimEnd().split("\n")) {
    const [, kind = "", text = ""] = /^(\S+) +(.*)$/.exec(line) ?? [];
    const matches = [...text.replace("‸", "").matchAll(TOKEN)];
    const match = matches.find((each) => each.index + each[0].length > text.indexOf("‸"));
    assert.equal(match && colouredPart(match)?.type, types[kind], line);
  }
});
