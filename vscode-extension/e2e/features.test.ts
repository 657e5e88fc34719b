import * as assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { inWorkbench } from "./harness";
import { SQUIGGLE } from "./user";

const PROGRAM = `begin-program
  # Nobody earns 10,000 or more.
  set employee as record-type salary as number, bonus as number ee
    with record.salary + record.bonus < 10000 tes;
  let ada be employee tel;
  let months be array-of number ee tel;
  let total be number tel;

  ada := record salary <= 7000, bonus <= 1500 ee;
  total := ada.(salery) + 2 * 3;
  months := array [1, 2]
end-program
`;

void test("the bundled server gives diagnostics, hover, completion, fixes, the concrete view and Run", (context) =>
  inWorkbench(context, { files: { "pay.lingua": PROGRAM } }, async (bench) => {
    const { page } = bench;
    await page.locator(SQUIGGLE).waitFor();
    await bench.sees(".statusbar-item", "Lingua");
    await bench.command("View: Toggle Primary Side Bar Visibility");
    await page.locator(".view-line", { hasText: "end-program" }).click();

    await bench.goTo(11, 14);
    await bench.command("Show or Focus Hover");
    await bench.sees(".monaco-hover:visible", /add-to-arr\sarray\s1\see\snew\s2\see.*DatExpDen/s);
    await bench.screenshot("hover");
    await bench.press("Escape");

    await bench.goTo(10, 19);
    await page.locator(".codicon-lightbulb-autofix, .codicon-gutter-lightbulb-auto-fix").first().waitFor();
    await bench.press("Control+.");
    await bench.sees(".action-widget .monaco-list-row", /Change to .?salary/);
    await bench.screenshot("quick-fix");
    await bench.press("Enter");
    await page.locator(SQUIGGLE).waitFor({ state: "detached" });

    await bench.command("Lingua: Show Concrete Syntax");
    await bench.sees(".view-line", /rec\sada\sat\ssalary\see/);
    await bench.goTo(10, 32);
    await page.keyboard.type(" + ada.(b", { delay: 50 });
    await bench.sees(".suggest-widget .monaco-list-row", "bonus");
    await bench.screenshot("completion");
    await bench.press("Tab");
    await bench.sees(".view-line", /rec\sada\sat\sbonus\see/);

    await page.locator(".codelens-decoration a", { hasText: "Run" }).first().click();
    await bench.sees(".output-view .view-line", /total\s=\s8506/);
    await bench.screenshot("run");
    await bench.goTo(11, 14);
    await bench.command("Show or Focus Hover");
    await bench.sees(".monaco-hover:visible", "DatExpDen");
    await bench.screenshot("overview");
    await bench.press("Escape");

    await bench.command("Lingua: Restart Server");
    await bench.command("Lingua: Show Log");
    await page.locator(".output-view .view-line", { hasText: /Starting\sthe\sserver/ }).nth(1).waitFor();
    await bench.command("View: Toggle Panel Visibility");
    await page.locator(".view-line", { hasText: "end-program" }).first().click();
    await bench.goTo(9, 27);
    await bench.press("Delete");
    await page.keyboard.type("9");
    await page.locator(SQUIGGLE).waitFor();
    await bench.goTo(9, 12);
    await bench.command("Show or Focus Hover");
    await bench.sees(".monaco-hover:visible", "salary + bonus is 10500, not < 10000");
    await bench.screenshot("yoke");
  }));

void test("an untrusted workspace cannot name the server", (context) => {
  const files = {
    "pay.lingua": PROGRAM,
    ".vscode/settings.json": '{"lingua.server.path": "$FOLDER/own-server"}',
    "own-server": '#!/bin/sh\n: > "$FOLDER/was-run"\n',
  };
  return inWorkbench(context, { files, trusted: false }, async ({ page, folder }) => {
    await page.locator(SQUIGGLE).waitFor();
    assert.equal(existsSync(`${folder}/was-run`), false);
  });
});

void test("without Python one message says what to do", (context) =>
  inWorkbench(context, { files: { "pay.lingua": PROGRAM }, python: false }, async (bench) => {
    const messages = bench.page.locator(".notification-toast", { hasText: "Lingua" });
    await messages.first().waitFor();
    await bench.screenshot("no-python");
    assert.deepEqual((await messages.allTextContents()).map((text) => text.includes("needs Python 3.11")), [true]);
  }));
