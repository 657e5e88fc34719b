import * as assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { command, goTo, inWorkbench, screenshot } from "./harness";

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
const SQUIGGLE = ".monaco-editor .squiggly-error";

void test("the bundled server gives diagnostics, hover, completion, fixes, the concrete view and Run", () =>
  inWorkbench({ files: { "pay.lingua": PROGRAM }, trusted: true, python: true }, async (page) => {
    const sees = (selector: string, hasText: string | RegExp) => page.locator(selector, { hasText }).first().waitFor();
    await page.locator(SQUIGGLE).waitFor();
    await sees(".statusbar-item", "Lingua");
    await command(page, "View: Toggle Primary Side Bar Visibility");
    await page.locator(".view-line", { hasText: "end-program" }).click();

    await goTo(page, 11, 14);
    await command(page, "Show or Focus Hover");
    await sees(".monaco-hover:visible", /add-to-arr\sarray\s1\see\snew\s2\see.*DatExpDen/s);
    await screenshot(page, "hover");
    await page.keyboard.press("Escape");

    await goTo(page, 10, 19);
    await page.locator(".codicon-lightbulb-autofix, .codicon-gutter-lightbulb-auto-fix").first().waitFor();
    await page.keyboard.press("Control+.");
    await sees(".action-widget .monaco-list-row", /Change to .?salary/);
    await screenshot(page, "quick-fix");
    await page.keyboard.press("Enter");
    await page.locator(SQUIGGLE).waitFor({ state: "detached" });

    await command(page, "Lingua: Show Concrete Syntax");
    await sees(".view-line", /rec\sada\sat\ssalary\see/);
    await goTo(page, 10, 32);
    await page.keyboard.type(" + ada.(b", { delay: 50 });
    await sees(".suggest-widget .monaco-list-row", "bonus");
    await screenshot(page, "completion");
    await page.keyboard.press("Enter");
    await sees(".view-line", /rec\sada\sat\sbonus\see/);

    await page.locator(".codelens-decoration a", { hasText: "Run" }).first().click();
    await sees(".output-view .view-line", /total\s=\s8506/);
    await screenshot(page, "run");
    await goTo(page, 11, 14);
    await command(page, "Show or Focus Hover");
    await sees(".monaco-hover:visible", "DatExpDen");
    await screenshot(page, "overview");
    await page.keyboard.press("Escape");

    await command(page, "Lingua: Restart Server");
    await command(page, "Lingua: Show Log");
    await page.locator(".output-view .view-line", { hasText: /Starting\sthe\sserver/ }).nth(1).waitFor();
    await command(page, "View: Toggle Panel Visibility");
    await page.locator(".view-line", { hasText: "end-program" }).first().click();
    await goTo(page, 9, 27);
    await page.keyboard.press("Delete");
    await page.keyboard.type("9");
    await page.locator(SQUIGGLE).waitFor();
    await goTo(page, 9, 12);
    await command(page, "Show or Focus Hover");
    await sees(".monaco-hover:visible", "salary + bonus is 10500, not < 10000");
    await screenshot(page, "yoke");
  }));

void test("an untrusted workspace cannot name the server", () => {
  const files = {
    "pay.lingua": PROGRAM,
    ".vscode/settings.json": '{"lingua.server.path": "$FOLDER/own-server"}',
    "own-server": '#!/bin/sh\n: > "$FOLDER/was-run"\n',
  };
  return inWorkbench({ files, trusted: false, python: true }, async (page, folder) => {
    await page.locator(SQUIGGLE).waitFor();
    assert.equal(existsSync(`${folder}/was-run`), false);
  });
});

void test("without Python one message says what to do", () =>
  inWorkbench({ files: { "pay.lingua": PROGRAM }, trusted: true, python: false }, async (page) => {
    const messages = page.locator(".notification-toast", { hasText: "Lingua" });
    await messages.first().waitFor();
    await screenshot(page, "no-python");
    assert.deepEqual((await messages.allTextContents()).map((text) => text.includes("needs Python 3.11")), [true]);
  }));
