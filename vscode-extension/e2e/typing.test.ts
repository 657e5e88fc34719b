import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inWorkbench } from "./harness";

const PROGRAM = readFileSync("../tests/editors/typed.lingua", "utf8");
const UNUSUAL = readFileSync("../tests/editors/unusual.lingua", "utf8");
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

    await step("and one whose phrases take several lines, in brackets and quotes that close themselves", async () => {
      await bench.open("unusual.lingua", "");
      await bench.type(unindented(UNUSUAL), 10);
      await bench.holds("unusual.lingua", UNUSUAL);
    });

    await step("Enter breaks the line under open suggestions, and Tab accepts one", async () => {
      await bench.open("enter.lingua", "");
      await bench.type("begin-program");
      await bench.suggests("begin-program");
      await bench.type("\nlet n, next be number tel;\nwhile true do\nnext := n");
      await bench.suggests(/^n/);
      await bench.type("\no");
      await bench.suggests(/^od/);
      await bench.press("Tab");
      await bench.holds("enter.lingua", "begin-program\n  let n, next be number tel;\n  while true do\n    next := n\n  od");
    });

    await step("a call is completed with its arguments, and its signature follows them", async () => {
      const head = "begin-program\n  proc add (val a as number ref b as number) b := a + b end proc;\n  let n, total be number tel;\n";
      await bench.open("call.lingua", `${head}  call `);
      await bench.press("Control+End");
      await bench.type("ad");
      await bench.suggests("add");
      await bench.press("Tab", "n", "Escape");
      await bench.holds("call.lingua", `${head}  call add (val n ref b)`);
      await bench.goTo(4, 24);
      await bench.command("Trigger Parameter Hints");
      await bench.sees(".parameter-hints-widget.visible .parameter.active", "b as number");
    });
  }));
