import * as assert from "node:assert/strict";
import { test } from "node:test";
import { inWorkbench } from "./harness";
import { eventually } from "./user";

const PROGRAM = `begin-program
  fun twice (n as number) n * 2 endfun;
  let n, sum-so-far be number tel;
  let point be record-type x as number ee tel;
  point := record x <= 41 ee;
  n := 0;
  sum-so-far := 0;
  while n < 3 do
    n := n + 1;
    sum-so-far := sum-so-far + twice(n)
  od;
  n := point.(x)
end-program
`;
const CONSOLE = ".repl .monaco-list-row";

void test("watching a run", (context) =>
  inWorkbench(context, { files: { "start.lingua": "" } }, async (bench, step) => {
    const { page } = bench;
    const variable = (name: string, value: string) => bench.sees(".debug-variables .monaco-list-row", new RegExp(`^${name}\\s*=\\s*${value}$`));
    const ended = () => page.locator(".debug-toolbar").waitFor({ state: "hidden" });
    await bench.serverIsUp();

    await step("the title bar's button shows live values, which follow an edit", async () => {
      await bench.open("live.lingua", PROGRAM);
      await page.getByRole("button", { name: "Show Live Values" }).click();
      await bench.sees(".view-line", /sum-so-far\s=\s2,\s6,\s12/);
      await bench.screenshot("live-values");
      await bench.goTo(2, 31);
      await bench.type("1");
      await bench.sees(".view-line", /sum-so-far\s=\s12,\s36,\s72/);
      await page.getByRole("button", { name: "Hide Live Values" }).click();
      await bench.find(".view-line", /sum-so-far\s=\s/).waitFor({ state: "detached" });
    });

    await step("F9 and F5 need no launch.json; values are inline, and a step can be taken back", async () => {
      await bench.open("loop.lingua", PROGRAM);
      await bench.goTo(10, 5);
      await bench.press("F9", "F5");
      await variable("n", "1");
      await bench.press("F5");
      await variable("sum-so-far", "2");
      await bench.sees(".view-line", /twice\(n\).*sum-so-far\s=\s2.*n\s=\s2/);
      assert.doesNotMatch(await bench.find(".view-line", /fun\stwice/).innerText(), /n\s=/);
      await page.locator(".view-line", { hasText: /point\.\(x\)/ }).getByText("x", { exact: true }).hover();
      await bench.sees(".debug-hover-widget", "41");
      await bench.screenshot("debugging");
      await page.getByRole("button", { name: "Step Back" }).click();
      await variable("n", "1");
      await bench.command("Remove All Breakpoints");
      await bench.press("F5");
      await bench.sees(CONSOLE, "sum-so-far = 12");
      await ended();
    });

    await step("an untitled file is debugged as it stands, also after a restart", async () => {
      await bench.closeAll();
      await bench.command("File: New Untitled Text File");
      await bench.command("Change Language Mode");
      await page.locator(".quick-input-box input").fill("Lingua");
      await bench.find(".quick-input-list .monaco-list-row", "Lingua").click();
      await bench.type("begin-program\nlet x be number tel;\nx := 5;\nx := 0\nend-program", 20);
      await bench.press("ArrowUp", "F9", "F5");
      await variable("x", "5");
      await bench.find(".view-line", /x\s:=\s5/).click();
      await bench.goTo(3, 9);
      await bench.type("7");
      await bench.press("Control+Shift+F5");
      await variable("x", "57");
      await bench.press("Shift+F5");
      await ended();
    });

    await step("Debug, beside Run, runs an unsaved edit and stops where it fails", async () => {
      await bench.open("edited.lingua", PROGRAM);
      await bench.goTo(2, 32);
      await bench.type(" / (n - 2)");
      await bench.lens("Debug").click();
      await bench.sees(".exception-widget", "division-by-zero");
      await eventually(async () => {
        assert.deepEqual(await page.locator(".debug-call-stack .stack-frame .label").allInnerTexts(), ["twice", "main program"]);
      });
      await bench.screenshot("exception");
      await bench.press("Shift+F5");
      await ended();
    });

    await step("a syntax error is named", async () => {
      await bench.open("broken.lingua", "begin-program\n  x := \nend-program\n");
      await bench.press("F5");
      await bench.sees(".notification-toast", /cannot start.*expression/);
      await ended();
      assert.equal(await page.locator(".monaco-dialog-box").count(), 0);
      await bench.screenshot("debugging-broken");
    });
  }));
