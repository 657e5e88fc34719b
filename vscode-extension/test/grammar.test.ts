import * as assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";
import { wordPattern } from "../language-configuration.json";

const FILES: Record<string, string> = { "source.lingua": "lingua", "markdown.lingua.codeblock": "markdown" };
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm")).then(() => oniguruma),
  loadGrammar: (scope) =>
    Promise.resolve(textmate.parseRawGrammar(readFileSync(`syntaxes/${FILES[scope]}.json`, "utf8"), "grammar.json")),
});

/** Each token as `text:kind`, by its innermost scope. */
async function kinds(scope: string, lines: string[]): Promise<string> {
  const grammar = await registry.loadGrammar(scope);
  assert.ok(grammar);
  let state = textmate.INITIAL;
  return lines
    .flatMap((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens.map((token) => `${line.slice(token.startIndex, token.endIndex).trim()}:${token.scopes.at(-1)?.split(".")[0]}`);
    })
    .filter((token) => !token.startsWith(":"))
    .join(" ");
}

void test("hyphens continue a name only before a letter", async () => {
  assert.equal(
    await kinds("source.lingua", ["if-error top-score top-1 łąka-if x2 'a # b' # c"]),
    "if-error:keyword top-score:variable top:keyword -:keyword 1:constant łąka-if:variable x2:variable 'a # b':string # c:comment",
  );
});

void test("a word that is not reserved is coloured by its place", async () => {
  const scopes: Record<string, RegExp> = { keyword: /^keyword/, type: /^support.type/, "built-in": /^support.function/, name: /^(variable|entity)/ };
  const grammar = await registry.loadGrammar("source.lingua");
  for (const line of readFileSync("../tests/editors/unreserved.txt", "utf8").trimEnd().split("\n")) {
    const [, kind = "", text = ""] = /^(\S+) +(.*)$/.exec(line) ?? [];
    const tokens = grammar?.tokenizeLine(text.replace("‸", ""), textmate.INITIAL).tokens;
    assert.match(tokens?.find((token) => token.startIndex === text.indexOf("‸"))?.scopes.at(-1) ?? "", scopes[kind]!, line);
  }
});

void test("a Lingua block in Markdown is coloured, up to its fence", async () => {
  assert.equal(
    await kinds("markdown.lingua.codeblock", ["```lingua", "skip", "```", "skip"]),
    "```:punctuation lingua:fenced_code skip:keyword ```:punctuation skip:markdown",
  );
});

void test("the word pattern", () => {
  assert.deepEqual("żółw-a x-1.5".match(new RegExp(wordPattern.pattern, "gu")), ["żółw-a", "x", "1.5"]);
});
