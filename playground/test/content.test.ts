import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import { colouredPart, TOKEN } from "../src/editor/tokens";
import { manualPage, readExample, readTour } from "../tools/content";
import { REPOSITORY } from "../tools/paths";

const fence = (language: string, text: string) => `\`\`\`${language}\n${text}\n\`\`\`\n`;
const TUTORIAL = `# Tutorial\n\n## Words\n\nOnly words.\n\n## The \`first\` lesson\n
${fence("lingua", "x := 1")}${fence("lingua", "begin-program skip end-program")}${fence("console", "## no heading")}`;
const step = (title: string, anchor: string, text = "") =>
  `## ${title}\n\nProgram: [it](../docs/tutorial.md#${anchor})\n\n${text}\n\n`;
const LINKS = "See [the language](../docs/language.md#meaning), [examples](../examples) and [a lost page](lost.md).";
const [first, second] = readTour(
  `# Tour\n\n${step("The `first` step", "the-first-lesson", LINKS)}${step("Again", "the-first-lesson")}`,
  TUTORIAL,
  ["language.md"],
);

test("each heading is a step, whose program is the first whole one of the tutorial's section that it names", () => {
  assert.deepEqual([first?.title, first?.slug, second?.title], ["The first step", "the-first-step", "Again"]);
  assert.equal(first?.program, "begin-program skip end-program\n");
  assert.equal(second?.program, first?.program);
  assert.equal(second?.html, "");
});

test("a step whose program the tutorial lacks fails the build", () => {
  for (const anchor of ["words", "gone"]) {
    assert.throws(() => readTour(step("Lost", anchor), TUTORIAL, []), /“Lost” links to no program/);
  }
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
