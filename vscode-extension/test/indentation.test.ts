import * as assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { indentationRules } from "../language-configuration.json";
import { indentationOf, mayBeMisplaced } from "../src/indentation";

const under = (above: string, line: string) => indentationOf(1, (number) => (number ? line : above), "\t");

function reindented(program: string): string {
  const lines = program.split("\n").map((line) => line.trimStart());
  lines.forEach((line, number) => (lines[number] = line && indentationOf(number, (each) => lines[each]!, "  ") + line));
  return lines.join("\n");
}

void test("the rules give a formatted program its own indentation", () => {
  for (const file of ["../examples/payroll.lingua", "../tests/editors/typed.lingua", "../tests/editors/unusual.lingua"]) {
    const program = readFileSync(file, "utf8");
    assert.equal(reindented(program), program);
  }
});

void test("only a construct that is left open indents the next line", () => {
  const opening = ["while x do  # why", "if w = '#' then", "if x then y := 1", "x := array [", "fun f (n as t) n +"];
  const others = ["x := to-do", "# then", "w := 'do'", "fun f () g() endfun;", "if x then y := 1 else skip fi;", "done := 1"];
  assert.deepEqual([...opening, ...others].filter((above) => under(above, "skip")), opening);
  const guess = new RegExp(indentationRules.increaseIndentPattern.pattern, "u");
  assert.deepEqual([...opening, ...others].filter((above) => guess.test(above)), opening);
});

void test("a name that starts like a closer is no closer", () => {
  const closers = ["fi", "od;", "ee)", "else", "end proc", "end-program", "return (x)", "]"];
  const names = ["first", "od-count", "eel", "elsewhere", "end-time", "ending", "returned", "fię"];
  assert.deepEqual([...closers, ...names].filter((line) => !under("while p do", line)), closers);
});

void test("a line is looked at again only where VS Code may have misplaced it", () => {
  assert.ok(mayBeMisplaced("  fir", 4, "r"));
  assert.ok(mayBeMisplaced("    end proc", 4, "end proc"));
  assert.ok(mayBeMisplaced("  while x do", 12, "\n  "));
  assert.ok(mayBeMisplaced("  v)", 2, "v"));
  assert.ok(!mayBeMisplaced("  firs", 5, "s"));
  assert.ok(!mayBeMisplaced("  fi;", 4, ";"));
  assert.ok(!mayBeMisplaced("      first + 1", 6, "first"));
});
