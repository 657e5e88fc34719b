import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inWorkbench } from "./harness";

const PROGRAM = readFileSync("../tests/editors/typed.lingua", "utf8");
const SUGGESTION = ".suggest-widget.visible .monaco-list-row";
const unindented = (text: string) => text.replace(/^ +/gm, "");

void test("typing, with default settings", (context) =>
  inWorkbench(context, { files: { "start.lingua": "" } }, async (bench, step) => {
    await bench.serverIsUp();

    await step("a program typed at human speed comes out as typed, and indented", async () => {
      await bench.open("typed.lingua", "");
      await bench.type(unindented(PROGRAM));
      await bench.holds("typed.lingua", PROGRAM);
    });

    await step("so does one typed faster than the extension can answer", async () => {
      await bench.open("fast.lingua", "");
      await bench.type(unindented(PROGRAM), 0);
      await bench.holds("fast.lingua", PROGRAM);
    });

    await step("Enter breaks the line under open suggestions, and Tab accepts one", async () => {
      await bench.open("enter.lingua", "");
      await bench.type("begin-program");
      await bench.sees(SUGGESTION, "begin-program");
      await bench.type("\nlet n, next be number tel;\nwhile true do\nnext := n");
      await bench.sees(SUGGESTION, "next");
      await bench.type("\no");
      await bench.sees(`${SUGGESTION}.focused`, /^od/);
      await bench.press("Tab");
      await bench.holds("enter.lingua", "begin-program\n  let n, next be number tel;\n  while true do\n    next := n\n  od");
    });
  }));
